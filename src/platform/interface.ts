// What differs between runtimes. `#platform/NAME` is `bun/NAME.ts` under Bun, and `node/NAME.ts` under Node and Deno.
// It comes in parts so that a run loads only what it uses.

/** `#platform/process`, which every run loads. */
export interface ProcessPlatform {
  readonly IS_DENO: boolean;
  /** Called once by `main`, before anything is written. */
  prepareOutput(): void;
  isTerminal(fd: number): boolean;
  /** Writes all of the data before it returns, in order with `console.log`. Throws the system's error. */
  write(fd: 1 | 2, data: string | Uint8Array): void;
  /** `Promise.withResolvers`, which Node 20 lacks. On Bun it spares a run the first use of `new Promise`. */
  withResolvers<Value>(): { promise: Promise<Value>; resolve(value: Value): void; reject(reason: unknown): void };
  /** Blocks the thread. */
  sleep(milliseconds: number): void;
  /** The size of a regular file in bytes. It is here since a second module with `import.meta` slows the start. */
  fileSize(path: string): number | undefined;
  /** The environment. A byte that is not UTF-8 is read as U+FFFD. */
  processEnv(): Readonly<Record<string, string | undefined>>;
  /** The bytes of a file under `/proc`, on systems that have it. */
  readProcFile(name: string): Uint8Array | undefined;
}

/** `#platform/stdin`. */
export interface StdinPlatform {
  /** The chunks of standard input, until it ends or the signal aborts. A terminal can be read again after Ctrl-D. */
  readStdin(signal: AbortSignal): AsyncIterable<Uint8Array>;
}

/** `#platform/pipe`. */
export interface PipePlatform {
  /** A stream of the non-blocking pipe `fd`. It closes the descriptor when it ends or is destroyed. */
  readPipe(fd: number): import("node:stream").Readable;
}

/** `#platform/text`. */
export interface TextPlatform {
  /** How many columns text takes on a terminal. Escape codes take none. */
  displayWidth(text: string): number;
  /** Breaks text into lines at spaces, or if `hard` also inside a word that is too long. */
  wrapAnsi(text: string, width: number, hard: boolean): string;
  stripAnsi(text: string): string;
  /** Any value as compact text. */
  inspect(value: unknown): string;
}

/** `#platform/files`. None of these throws: what cannot be read counts as absent. */
export interface FilesPlatform {
  isFolder(path: string): Promise<boolean>;
  /** The names in a folder that begin with `start`. Those with a dot in front are listed only if it has one too. */
  namesIn(folder: string, start: string, onlyFiles: boolean): string[];
}

/** `#platform/probe`. */
export interface ProbePlatform {
  /** Whether a path surely leads to a file or folder. */
  exists(path: string): boolean;
  /**
   * A quick look for `folder/stem.extension`, where `stem` may have folders in it. `false` means that nothing is there,
   * not even a broken link, and that every folder on the way can be entered. `true` means that a search is needed.
   */
  mayHold(folder: string, stem: string, extensions: readonly string[]): boolean;
}

/** `#platform/fetch`. */
export interface FetchPlatform {
  /** Whether requests go through the proxy that the environment names. An older Node has no way to do that. */
  readonly FOLLOWS_PROXY: boolean;
  /**
   * A GET request that trusts the authorities in `ca`, if given, and changes nothing for the rest of the program.
   * `proxy` is the address that the environment names, for a runtime whose own `fetch` ignores it.
   */
  fetchWith(url: string, init: RequestInit, route: { ca?: string[]; proxy: string | undefined }): Promise<Response>;
}

/** `#platform/objects` */
export interface ObjectsPlatform {
  /** Whether an object was written as `{ ... }`, and so is no instance of a class. */
  isPlainObject(value: object): boolean;
}
