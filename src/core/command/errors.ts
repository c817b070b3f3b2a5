// Every entry point imports this file, so the sources compile in an app whose own `lib` is older.
/// <reference lib="esnext" />
// biome-ignore-all lint/complexity/noThisInStatic: `this` is the class on the right of `instanceof`, maybe a subclass

/**
 * Whether a value is an error of one of these classes from any copy of Cheer, as a library may bring its own.
 * The first release marked none, so its errors go by their name and fields.
 */
function isFromAnyCopy(value: unknown, name: string, ...fields: string[]): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (Symbol.for(`cheer.${name}`) in value) return true;
  return value instanceof Error && value.name === name && fields.every((field) => field in value);
}

function mark(error: Error, name: string): void {
  Object.defineProperty(error, Symbol.for(`cheer.${name}`), { value: true });
}

/** What `instanceof` does by default, which a subclass still needs. */
function inherits(value: unknown, { prototype }: { prototype: object }): boolean {
  return Object.prototype.isPrototypeOf.call(prototype, value as object);
}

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
  /** The category of the mistake, which tests and `--json` errors show. Defaults to `"validation"`. */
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
  /** The category of the mistake, such as `"unknown-option"`, for code and tests to check. */
  readonly kind: UsageErrorKind;
  /** What to do about it. */
  readonly hint: string | undefined;
  /** Always 2, even if the root's `usageExitCode` makes the program exit with another code. */
  readonly exitCode: number = 2;

  constructor(message: string, options: UsageErrorOptions = {}) {
    super(message, options);
    this.kind = options.kind ?? "validation";
    this.hint = options.hint;
    mark(this, "UsageError");
  }

  /** Makes `instanceof` true for the errors of another copy of Cheer too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === UsageError ? isFromAnyCopy(value, "UsageError", "kind", "hint", "exitCode") : inherits(value, this);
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
 * Throw it for an expected failure, such as a missing file. Cheer prints its message and hint, with no stack or usage
 * text, and exits with its `exitCode`.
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
    mark(this, "CliError");
  }

  /** Makes `instanceof` true for the errors of another copy of Cheer too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === CliError ? isFromAnyCopy(value, "CliError", "hint", "exitCode") : inherits(value, this);
  }
}

/** One or more mistakes in how the author declared the commands. */
export class DefinitionError extends Error {
  override readonly name: string = "DefinitionError";
  /** Each mistake, starting with the path of its command. */
  readonly mistakes: readonly string[];

  constructor(mistakes: string | readonly string[], options?: { cause?: unknown }) {
    const all = typeof mistakes === "string" ? [mistakes] : mistakes;
    super(all.length === 1 ? all[0] : `${all.length} mistakes in the commands:\n  ${all.join("\n  ")}`, options);
    this.mistakes = all;
    mark(this, "DefinitionError");
  }

  /** Makes `instanceof` true for the errors of another copy of Cheer too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === DefinitionError ? isFromAnyCopy(value, "DefinitionError", "mistakes") : inherits(value, this);
  }
}

/** Ends a run with a code and no message, as a closed pipe or a cancelled prompt does. */
export class QuietExit extends CliError {
  constructor(message: string, options: CliErrorOptions) {
    super(message, options);
    mark(this, "QuietExit");
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isFromAnyCopy(value, "QuietExit");
  }
}
