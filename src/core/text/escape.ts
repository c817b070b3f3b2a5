// biome-ignore-all lint/suspicious/noControlCharactersInRegex: finding them is this module's job

/** Control characters, and the marks that reorder or break a line. */
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const COLOUR_OR_UNSAFE = /(\x1b\[[\d;]*m)|[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const NAMES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** The longest text of a user's that a message repeats. */
const ECHO_LIMIT = 120;

function escapeCharacter(character: string): string {
  const code = character.charCodeAt(0).toString(16);
  return NAMES[character] ?? (code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, "0")}`);
}

/** Escapes control characters, so that text stays on one line and cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escapeCharacter);
}

/** Cuts text to a length, and says how long it was. */
export function shorten(text: string, limit: number = ECHO_LIMIT): string {
  return text.length > limit ? `${text.slice(0, limit).toWellFormed()}... (${text.length} characters)` : text;
}

/** A user's value as a message repeats it. */
export function quote(value: unknown): string {
  return `'${printable(shorten(String(value)))}'`;
}

/** An author's text made safe to show. It keeps its lines and tabs, and its colours if they are wanted. */
export function prose(text: string, keepColour = false): string {
  return text
    .replaceAll("\r\n", "\n")
    .replace(COLOUR_OR_UNSAFE, (match, colour) => (colour ? (keepColour ? match : "") : escapeCharacter(match)));
}

/** A pattern that matches just this text. Node 20 has no `RegExp.escape`. */
export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** `a`, `a or b`, `a, b or c`. */
export function series(items: readonly string[], conjunction: "and" | "or"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}
