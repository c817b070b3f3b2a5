// Every entry point imports this file, so the sources compile in an app whose own `lib` is older.
/// <reference lib="esnext" />

/** What was wrong with a command line. */
export type UsageErrorKind =
  | "unknown-option"
  | "unknown-command"
  | "ambiguous-command"
  | "missing-command"
  | "missing-value"
  | "invalid-value"
  | "wrong-value-count"
  | "unexpected-argument"
  | "missing-required"
  | "conflict"
  | "validation"
  | "invalid-config";

/** The details of a {@link UsageError}. */
export interface UsageErrorOptions {
  /** Defaults to `"validation"`. */
  readonly kind?: UsageErrorKind | undefined;
  /** What to do about it, printed under the message. */
  readonly hint?: string | undefined;
  /** The error behind this one. */
  readonly cause?: unknown;
}

/**
 * A mistake by the person who typed the command. It prints with the usage line and exits 2.
 * A hook or handler may throw one too.
 */
export class UsageError extends Error {
  override readonly name: string = "UsageError";
  /** What was wrong, for programs and tests. */
  readonly kind: UsageErrorKind;
  /** What to do about it. */
  readonly hint: string | undefined;
  /** Always 2. */
  readonly exitCode: number = 2;

  constructor(message: string, options: UsageErrorOptions = {}) {
    super(message, options);
    this.kind = options.kind ?? "validation";
    this.hint = options.hint;
  }
}

/** The details of a {@link CliError}. */
export interface CliErrorOptions {
  /** The process's exit code, 0 to 255. Defaults to 1. */
  readonly exitCode?: number | undefined;
  /** What to do about it, printed under the message. */
  readonly hint?: string | undefined;
  /** The error behind this one, shown with `CHEER_DEBUG=1`. */
  readonly cause?: unknown;
}

/**
 * A failure the author foresaw. It prints its message and hint, with no usage text, and exits with its code.
 * With an empty message it only sets the code, as `grep` does when nothing matches.
 */
export class CliError extends Error {
  override readonly name: string = "CliError";
  /** The process's exit code. */
  readonly exitCode: number;
  /** What to do about it. */
  readonly hint: string | undefined;

  constructor(message: string, options: CliErrorOptions = {}) {
    super(message, options);
    const { exitCode = 1 } = options;
    // The system keeps only the low eight bits, which would turn 256 into success.
    this.exitCode = Number.isInteger(exitCode) && exitCode >= 0 && exitCode <= 255 ? exitCode : 1;
    this.hint = options.hint;
  }
}

/** One or more mistakes in how the author declared the commands. */
export class DefinitionError extends Error {
  override readonly name: string = "DefinitionError";
  /** Each mistake, starting with the path of its command. */
  readonly mistakes: readonly string[];

  constructor(mistakes: string | readonly string[], options?: ErrorOptions) {
    const all = typeof mistakes === "string" ? [mistakes] : mistakes;
    super(all.length === 1 ? all[0] : `${all.length} mistakes in the commands:\n  ${all.join("\n  ")}`, options);
    this.mistakes = all;
  }
}

/** Ends a run with a code and no message, as a closed pipe or a cancelled prompt does. */
export class QuietExit extends CliError {}
