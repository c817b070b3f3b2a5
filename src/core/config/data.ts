// What the parser of each format gives.

/** An unquoted value with the way it is written, since `1.10` is one thing to a number option and another to text. */
export class Literal {
  readonly value: string | number | boolean | null;
  readonly written: string;
  /** The offset of a YAML value whose start was taken for an anchor that nothing uses, or for a comment. */
  readonly cutAt: number | undefined;

  constructor(value: Literal["value"], written: string, cutAt?: number) {
    this.value = value;
    this.written = written;
    this.cutAt = cutAt;
  }
}

/** Any value in a config file. */
export type Data = string | null | Literal | Data[] | Table;

/** Keys with their values. It has no prototype, so `__proto__` is a key like any other. */
export interface Table {
  [key: string]: Data;
}

export function isTable(value: Data | undefined): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Literal);
}

/** The offset of each key of a table, with those of the keys under it. */
export type KeyPlaces = Map<string, { readonly offset: number; readonly below: KeyPlaces }>;

/** Why a parser refuses a text. Neither the message nor the hint holds any of its values, which may be secrets. */
export class ParseError extends Error {
  /** The position in the text, or `undefined` for an error about the whole file, such as a size limit. */
  readonly offset: number | undefined;
  readonly hint: string | undefined;

  constructor(message: string, offset?: number, hint?: string) {
    super(message);
    this.offset = offset;
    this.hint = hint;
  }
}

/** The text is valid, but a value in it would not come out as it was meant. */
export class LostValue extends ParseError {
  constructor(offset: number) {
    super("would be lost as a YAML tag or anchor", offset, QUOTE_IT);
  }
}

export const QUOTE_IT = "put the value in quotes";

/** The line that an offset is on. The end of the text counts as its last line with anything on it. */
export function lineAt(text: string, offset: number): { number: number; text: string } {
  const at = Math.min(offset, text.trimEnd().length);
  const before = text.slice(0, at).split("\n");
  return { number: before.length, text: `${before.at(-1)}${text.slice(at).split("\n", 1)[0]}` };
}
