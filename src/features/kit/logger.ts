import type { Context } from "../../core/command/context.ts";
import { runOf } from "../../core/run/context.ts";
import { hasStandardFlag } from "../../core/run/standard-flags.ts";
import { safeLine } from "./style.ts";
import { hasColour, hasUnicode, isInteractive } from "./surroundings.ts";

/** What {@link logger} gives. Each function writes one line to stderr, and works when destructured. */
export interface Logger {
  /** Shown only with `-v`. */
  readonly debug: (message: string) => void;
  /** Hidden by `-q`. */
  readonly info: (message: string) => void;
  /** Has a tick on a terminal. Hidden by `-q`. */
  readonly success: (message: string) => void;
  /** Starts with `warning:`. */
  readonly warn: (message: string) => void;
  /** Starts with `error:`. It does not fail the run. */
  readonly error: (message: string) => void;
}

/**
 * Writes messages for the user to stderr, with secrets masked and control characters escaped.
 *
 * @example
 * logger(context).warn("the cache is stale");
 */
export function logger(context: Context): Logger {
  const has = (flag: "verbose" | "quiet"): boolean => hasStandardFlag(runOf(context), flag);
  const write = (label: string, codes: string, message: string): void => {
    const colour = hasColour(context.stderr, context.env);
    const lead = label && (colour ? `\x1b[${codes}m${label}\x1b[0m ` : `${label} `);
    context.stderr.write(`${lead}${safeLine(context, String(message), colour)}\n`);
  };
  const tick = (): string => (isInteractive(context.stderr, context.env) && hasUnicode(context.env) ? "✓" : "");
  return {
    debug: (message) => void (has("verbose") && !has("quiet") && write("debug:", "2", message)),
    info: (message) => void (has("quiet") || write("", "", message)),
    success: (message) => void (has("quiet") || write(tick(), "32", message)),
    warn: (message) => write("warning:", "1;33", message),
    error: (message) => write("error:", "1;31", message),
  };
}
