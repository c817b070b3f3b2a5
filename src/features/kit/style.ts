import type { Context } from "../../core/command/context.ts";
import { runOf } from "../../core/run/context.ts";
import { paint } from "../../core/text/colour.ts";
import { printable } from "../../core/text/escape.ts";
import { type Painted, recordPainted, splitPainted } from "./painted.ts";
import { hasColour, maskSecrets } from "./surroundings.ts";

type Colour = "black" | "red" | "green" | "yellow" | "blue" | "magenta" | "cyan" | "white";
type Effect = "reset" | "bold" | "dim" | "italic" | "underline" | "inverse" | "hidden" | "strikethrough";
type StyleName = Effect | "gray" | `${Colour | `bg${Capitalize<Colour>}`}${"" | "Bright"}`;

/** What {@link style} gives: a function for each colour and effect, under the names that picocolors uses. */
export type Style = { readonly [Name in StyleName]: (text: string | number | null | undefined) => string } & {
  /** Whether the stream takes colour. If not, each function returns its text unchanged. */
  readonly isColorSupported: boolean;
};

function allCodes(): [name: string, open: number, close: number][] {
  const colours = ["Black", "Red", "Green", "Yellow", "Blue", "Magenta", "Cyan", "White"];
  return [
    ["reset", 0, 0],
    ["bold", 1, 22],
    ["dim", 2, 22],
    ["italic", 3, 23],
    ["underline", 4, 24],
    ["inverse", 7, 27],
    ["hidden", 8, 28],
    ["strikethrough", 9, 29],
    ["gray", 90, 39],
    ...colours.flatMap((colour, index): [string, number, number][] => [
      [colour.toLowerCase(), 30 + index, 39],
      [`${colour.toLowerCase()}Bright`, 90 + index, 39],
      [`bg${colour}`, 40 + index, 49],
      [`bg${colour}Bright`, 100 + index, 49],
    ]),
  ];
}

/** The styles of one run. They are cached, since a renderer may call `style` for every row. */
interface Styles {
  plain?: Style;
  coloured?: Style;
  readonly painted: Painted;
}

const stylesByRun = new WeakMap<object, Styles>();

function createStyle(painted: Painted | undefined): Style {
  const entries = allCodes().map(([name, open, close]) => {
    const apply = paint(open, close);
    const styled = (value: unknown): string => {
      const text = `${value}`;
      if (!painted) return text;
      const result = apply(text);
      recordPainted(painted, result, text, open, close);
      return result;
    };
    return [name, styled];
  });
  return { ...Object.fromEntries(entries), isColorSupported: !!painted };
}

/**
 * Colours and effects for text that goes to a stream. They do nothing where that stream has no colour.
 *
 * @example
 * context.print(style(context).green("passed"));
 */
export function style(context: Context, stream: "stdout" | "stderr" = "stdout"): Style {
  const key = runOf(context) ?? context;
  const styles: Styles = stylesByRun.get(key) ?? { painted: { recent: new Map(), size: 0, lengths: new Set() } };
  stylesByRun.set(key, styles);
  if (hasColour(stream === "stdout" ? context.stdout : context.stderr, context.env)) {
    styles.coloured ??= createStyle(styles.painted);
    return styles.coloured;
  }
  styles.plain ??= createStyle(undefined);
  return styles.plain;
}

/** Text as one line, with secrets masked and control characters escaped. Codes from `style` are kept or dropped. */
export function safeLine(
  context: Context,
  text: string,
  keepStyle: boolean,
  escaped: (text: string) => string = printable,
): string {
  const parts = splitPainted(stylesByRun.get(runOf(context) ?? context)?.painted, text);
  const plain = parts.filter((_, index) => index % 2 === 0).join("");
  const masked = maskSecrets(context, plain);
  // A code in the middle of a secret must not hide it from the mask.
  if (!keepStyle || parts.length === 1 || masked !== plain) return escaped(masked);
  return `${parts.map((part, index) => (index % 2 ? part : escaped(part))).join("")}\x1b[0m`;
}
