// biome-ignore-all lint/suspicious/noControlCharactersInRegex: it sorts escape codes
import type { Context } from "../../core/command/context.ts";
import { printable } from "../../core/text/escape.ts";
import { maskSecrets } from "./surroundings.ts";

/** What becomes of the codes that style text. Any other code is always escaped. */
export type Styles = "keep" | "drop" | "escape";

/** A colour from the table of 256, or by red, green and blue. */
const LONG_COLOUR = /^[34]8(;5;\d{1,3}|;2(;\d{1,3}){3}|:5:\d{1,3}|:2:?(:\d{1,3}){3})(;|$)/;
/** Reset, bold, dim, italic, underline, inverse, strikethrough, their ends, and the named colours. */
const SHORT_STYLE = /^(0?[0-479]?|2[2-479]|[34][0-79]|9[0-7]|10[0-7])(;|$)/;

/** Whether all that a code's parameters do is to style text. Hiding it and blinking do not count. */
function isStyle(parameters: string): boolean {
  for (let rest = parameters; rest; ) {
    const known = LONG_COLOUR.exec(rest) ?? SHORT_STYLE.exec(rest);
    if (!known) return false;
    rest = rest.slice(known[0].length);
  }
  return true;
}

/** Alternating text and style codes. The first and last parts are text. */
function splitAtStyles(text: string): string[] {
  const parts: string[] = [];
  let done = 0;
  for (const { 0: code, 1: parameters = "", index } of text.matchAll(/\x1b\[([\d;:]{0,64})m/g)) {
    if (!isStyle(parameters)) continue;
    parts.push(text.slice(done, index), code);
    done = index + code.length;
  }
  parts.push(text.slice(done));
  return parts;
}

/** Text as one line, with secrets masked and control characters escaped. Styles that are kept end with the line. */
export function safeLine(
  context: Context,
  text: string,
  styles: Styles,
  escaped: (text: string) => string = printable,
): string {
  if (!text.includes("\x1b")) return escaped(maskSecrets(context, text));
  const parts = splitAtStyles(text);
  const plain = parts.filter((_, index) => index % 2 === 0).join("");
  const masked = maskSecrets(context, plain);
  // A code in the middle of a secret must not hide it from the mask.
  if (styles === "drop" || parts.length === 1 || masked !== plain) return escaped(masked);
  if (styles === "escape") return escaped(text);
  return `${parts.map((part, index) => (index % 2 ? part : escaped(part))).join("")}\x1b[0m`;
}
