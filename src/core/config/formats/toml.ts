/// <reference path="./toml-package.d.ts" />
import compiler from "toml/lib/compiler.js";
import parser, { type Node } from "toml/lib/parser.js";
import { type Data, type KeyPlaces, Literal, lineAt, ParseError, QUOTE_IT } from "../data.ts";
import { MAX_DEPTH, tooDeep } from "../limits.ts";

/** The grammar's errors say what it expected; the others have a message and a line. */
interface TomlError extends Error {
  location?: { start: { offset: number } };
  expected?: { text?: string }[];
  line?: number;
}

/** Parses TOML 1.1. */
export function parse(text: string): Data {
  try {
    const nodes = parser.parse(text, { maxDepth: MAX_DEPTH + 1 });
    for (const node of nodes) if (node.type === "Assign") keepSpelling(node, text);
    return compiler.compile(nodes, text) as Data;
  } catch (error) {
    throw explain(error as TomlError, text);
  }
}

/** Where the keys are in a text that `parse` accepts. */
export function placesOfKeys(text: string): KeyPlaces {
  const top: KeyPlaces = new Map();
  let table = top;
  for (const node of parser.parse(text, { maxDepth: MAX_DEPTH + 1 })) {
    if (node.key) placePair(table, node);
    else table = placeKeys(top, node.value as string[], node.offset);
  }
  return top;
}

function placePair(table: KeyPlaces, { key = [], offset, value }: Node): void {
  const below = placeKeys(table, key, offset);
  const { type, value: pairs } = value as Node;
  if (type === "InlineTable") for (const pair of pairs as Node[]) placePair(below, pair);
}

function placeKeys(start: KeyPlaces, keys: readonly string[], offset: number): KeyPlaces {
  return keys.reduce((table, key) => {
    const place = table.get(key) ?? { offset, below: new Map() };
    table.set(key, place);
    return place.below;
  }, start);
}

/** From where the parser found an unquoted value, to its end. Only a date and its time can have a space between. */
const UNQUOTED = /[\w.:+-]+(?: \d[\w.:+-]+)?/y;

/** Puts a `Literal` in place of each unquoted value. The compiler passes on the values of types it does not know. */
function keepSpelling(node: Node, text: string): void {
  const { type, value } = node;
  if (type === "String") return;
  if (type === "Assign" || type === "InlineTableValue") keepSpelling(value as Node, text);
  else if (Array.isArray(value)) for (const inner of value) keepSpelling(inner, text);
  else {
    UNQUOTED.lastIndex = node.offset;
    const written = UNQUOTED.exec(text)?.[0] as string;
    node.type = "Literal";
    node.value = new Literal(toValue(type, value, written), written);
  }
}

function toValue(type: string, value: unknown, written: string): Literal["value"] {
  if (type === "Boolean") return value as boolean;
  if (type === "Integer" || type === "Float") return Number(value);
  // The seconds of a time are a number too: zeros at the end of their fraction mean nothing.
  return written.replace(/\.(\d*[1-9])?0*/, (_, digits) => (digits ? `.${digits}` : ""));
}

const BACKSLASH_HINT = "write each backslash twice, or put the value in single quotes";

function explain({ message, location, expected, line }: TomlError, text: string): ParseError {
  if (location) return explainSyntax(text, location.start.offset, new Set(expected?.map((item) => item.text)));
  if (message.includes("nesting depth")) return tooDeep();
  const offset = text.split("\n", (line ?? 1) - 1).reduce((sum, row) => sum + row.length + 1, 0);
  const refuse = (cause: string, hint: string): ParseError => new ParseError(cause, offset, hint);
  if (message.startsWith("Cannot")) return refuse("a key or a table is defined twice", "keep one of them");
  if (/escape/i.test(message)) return refuse("a backslash starts an escape that TOML does not have", BACKSLASH_HINT);
  if (message.startsWith("Integer")) return refuse("a number is too large", QUOTE_IT);
  return refuse("there is no such date or time", `correct it, or ${QUOTE_IT}`);
}

function explainSyntax(text: string, offset: number, expected: ReadonlySet<string | undefined>): ParseError {
  const refuse = (cause: string, hint: string): ParseError => new ParseError(cause, offset, hint);
  const found = text[offset] ?? "\n";
  if (expected.has("true")) {
    const next = text.slice(offset, offset + 6);
    if (/^(true|false)\b/i.test(next)) return refuse("a boolean has a capital letter", "write true or false");
    if (!expected.has("]") && "\n#".includes(found))
      return refuse("a key has no value", "give one, or remove the line");
    if (offset < text.length) return refuse("text needs quotes", QUOTE_IT);
  }
  if (expected.has("=")) return refuse("a key needs '=' after it", 'write key = "value"');
  if (/\\(?:[xuU][\da-fA-F]*)?$/.test(text.slice(Math.max(0, offset - 10), offset))) {
    return refuse("a backslash starts an escape that TOML does not have", BACKSLASH_HINT);
  }
  if (/^\s*(\/\/|;)/.test(lineAt(text, offset).text)) return refuse("this is no comment", "start a comment with #");
  if (found !== "\n" && (found < " " || found === "\x7f")) return refuse("it has a control character", "remove it");
  if (/^[^="']*= *[-+]?\d/.test(lineAt(text, offset).text) && !expected.has(",")) {
    return refuse("a value without quotes is neither a number nor a date", QUOTE_IT);
  }
  if (found === "\n") return refuse("a quote or a bracket is not closed", "close it");
  if (expected.has(",")) return refuse("a comma or a closing bracket is missing", `add it, or ${QUOTE_IT}`);
  return refuse("it has text that is neither a key nor a value", 'write one key = "value" on each line');
}
