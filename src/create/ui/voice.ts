/** How a command ended. Every text is escaped already. */
export interface Summary {
  /** All that a pipe gets, on stdout. */
  readonly plain: readonly string[];
  /** For a terminal: what was done, the commands to run next, advice, and the last line. */
  readonly done?: readonly string[];
  readonly next?: readonly string[];
  readonly tips?: readonly string[];
  readonly last: string;
  /** Whether a pipe gets the last line too, on stderr. */
  readonly isLogged?: boolean;
}

/** How `new`, `init`, `add` and `upgrade` tell what they do: on clack's rail on a terminal, and else in plain lines. */
export interface Voice {
  info(message: string): void;
  success(message: string): void;
  warn(message: string): void;
  /** Part of the result, for stdout. The lines are escaped already. */
  print(lines: readonly string[]): void;
  /** As `print`, for lines that each tell of a step that is done. */
  did(lines: readonly string[]): void;
  /** Shows that work is going on. */
  task<Result>(title: string, work: () => Result): Promise<Awaited<Result>>;
  /** Call it before a question. */
  open(): void;
  finish(summary: Summary): void;
  /** Ends the output of a command that did not finish. */
  abandon(reason: "cancelled" | "failed"): void;
}
