import type { Context } from "../../core/command/context.ts";
import { runOf } from "../../core/run/context.ts";
import { hasStandardFlag } from "../../core/run/standard-flags.ts";
import { type Colours, colours, hasUnicode } from "../../core/text/colour.ts";
import { safeLine } from "./safe-line.ts";
import { hasColour, isInteractive } from "./surroundings.ts";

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
 * Writes messages for the user to stderr, with secrets masked and control characters escaped. Colours are kept.
 *
 * @example
 * logger(context).warn("the cache is stale");
 */
export function logger(context: Context): Logger {
  const has = (flag: "verbose" | "quiet"): boolean => hasStandardFlag(runOf(context), flag);
  const write = (
    label: string,
    styles: readonly Exclude<keyof Colours, "isColorSupported">[],
    message: string,
  ): void => {
    const colour = hasColour(context.stderr, context.env);
    const lead = colour && label ? styles.reduce((text, name) => colours(true)[name](text), label) : label;
    context.stderr.write(`${lead && `${lead} `}${safeLine(context, String(message), colour ? "keep" : "drop")}\n`);
  };
  const tick = (): string => (isInteractive(context.stderr, context.env) && hasUnicode(context.env) ? "✓" : "");
  return {
    debug: (message) => void (has("verbose") && !has("quiet") && write("debug:", ["dim"], message)),
    info: (message) => void (has("quiet") || write("", [], message)),
    success: (message) => void (has("quiet") || write(tick(), ["green"], message)),
    warn: (message) => write("warning:", ["yellow", "bold"], message),
    error: (message) => write("error:", ["red", "bold"], message),
  };
}
