/** What the work of `progress` reports to. Its functions work when destructured. */
export interface Task {
  /**
   * Adds to how much is done, 1 by default. It is cheap enough for any loop. In a synchronous loop it throws once the
   * run has been told to stop, as by Ctrl-C.
   */
  readonly advance: (amount?: number) => void;
  /** Changes the title or the total. With `total: undefined`, a bar becomes a spinner. */
  readonly update: (changes: { readonly title?: string | undefined; readonly total?: number | undefined }) => void;
}

/** What `progress` takes. */
export interface ProgressOptions {
  /** How much there is to do. With it the task is a bar, and without it a spinner. */
  readonly total?: number | undefined;
  /** What is counted, such as `"files"`. `"bytes"` are scaled to kB, MB and so on. */
  readonly unit?: "bytes" | (string & {}) | undefined;
}
