import type { Context } from "../../core/command/context.ts";
import { colours } from "../../core/text/colour.ts";
import { hasColour } from "./surroundings.ts";

type Colour = "black" | "red" | "green" | "yellow" | "blue" | "magenta" | "cyan" | "white";
type Effect = "reset" | "bold" | "dim" | "italic" | "underline" | "inverse" | "hidden" | "strikethrough";
type StyleName = Effect | "gray" | `${Colour | `bg${Capitalize<Colour>}`}${"" | "Bright"}`;

/** What {@link style} gives: the functions of picocolors, one for each colour and effect. */
export type Style = { readonly [Name in StyleName]: (text: string | number | null | undefined) => string } & {
  /** Whether the stream takes colour. If not, each function returns its text unchanged. */
  readonly isColorSupported: boolean;
};

/**
 * Colours and effects for text that goes to a stream. They do nothing where that stream has no colour.
 *
 * @example
 * context.print(style(context).green("passed"));
 */
export function style(context: Context, stream: "stdout" | "stderr" = "stdout"): Style {
  return colours(hasColour(stream === "stdout" ? context.stdout : context.stderr, context.env));
}
