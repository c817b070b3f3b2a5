import { parse as parseJson, type Token, tokenize, type ValueNode } from "@humanwhocodes/momoa";
import { type Data, type KeyPlaces, Literal, ParseError, type Table } from "../data.ts";
import { MAX_DEPTH, tooDeep } from "../limits.ts";

// Single quotes, hexadecimal numbers and the like are JSON5's. What else that allows is refused below.
const OPTIONS = { mode: "json5" } as const;
const USE_QUOTES = "put keys and text in double quotes";

/** Parses JSON with comments and trailing commas. */
export function parse(text: string): Data {
  try {
    const code = checkTokens(text);
    return code.trim() ? toData(parseJson(code, OPTIONS).body, text) : null;
  } catch (error) {
    if (error instanceof ParseError) throw error;
    const stop = explain(error as Error, text);
    throw faultBefore(text.slice(0, stop.offset)) ?? stop;
  }
}

/** Where the keys are in a text that `parse` accepts. */
export function placesOfKeys(text: string): KeyPlaces {
  const placesIn = (node: ValueNode): KeyPlaces =>
    new Map(
      (node.type === "Object" ? node.members : []).map(({ name, value }) => [
        name.type === "String" ? name.value : name.name,
        { offset: name.loc.start.offset, below: placesIn(value) },
      ]),
    );
  return placesIn(parseJson(checkTokens(text), OPTIONS).body);
}

/** Looks for an earlier mistake: an unclosed string runs to the next quote, so the parser stops some lines later. */
function faultBefore(start: string): ParseError | undefined {
  for (const ending of ["", '"']) {
    try {
      checkTokens(start.trimEnd() + ending);
      return undefined;
    } catch (error) {
      if (error instanceof ParseError) return error;
    }
  }
  return undefined;
}

/** Gives the text with spaces for its comments. The parser recurses for each of those, and for each bracket. */
function checkTokens(text: string): string {
  let code = "";
  const blank = (start: number, end: number): void => {
    code += text.slice(code.length, start).padEnd(end - code.length);
  };
  let depth = 0;
  // The parser does not know `-.5`, so `toData` reads that sign. It never returns if a text ends in a backslash.
  for (const token of tokenize(`${text.replaceAll("-.", " .")}\n`, OPTIONS)) {
    const { type, loc } = token;
    if (type === "LBrace" || type === "LBracket") depth++;
    else if (type === "RBrace" || type === "RBracket") depth--;
    else if (type.endsWith("Comment")) blank(loc.start.offset, loc.end.offset);
    else if (text.startsWith("-.", loc.start.offset - 1)) blank(loc.start.offset - 1, loc.start.offset);
    else checkToken(token, text);
    if (depth > MAX_DEPTH) throw tooDeep();
  }
  return code + text.slice(code.length);
}

function checkToken({ type, loc }: Token, text: string): void {
  const { offset } = loc.start;
  const written = text.slice(offset, loc.end.offset);
  if (type === "Identifier" || (type === "Number" && /^\+|Infinity|NaN/.test(written))) {
    if (/^(true|false|null)$/i.test(written)) {
      throw new ParseError("a keyword has a capital letter", offset, "write true, false or null");
    }
    throw new ParseError("text needs quotes", offset, USE_QUOTES);
  }
  if (type !== "String") return;
  for (let at = 0; at < written.length; at++) {
    const character = written[at] as string;
    if (character === "\n") throw notClosed(offset);
    if (character < " ") throw new ParseError("text has a control character", offset, "write a tab as \\t");
    // JSON5 would drop the backslashes of C:\Users\me.
    if (character === "\\" && !"\"'\\/bfnrtuvx".includes(written[++at] as string)) throw badEscape(offset);
  }
}

function notClosed(offset: number): ParseError {
  return new ParseError("a quote is not closed", offset, "close it on the same line; write a line break as \\n");
}

function badEscape(offset: number): ParseError {
  return new ParseError("a backslash starts an escape that JSON does not have", offset, "write each backslash twice");
}

function toData(node: ValueNode, text: string): Data {
  if (node.type === "String") return node.value;
  if (node.type === "Null") return null;
  if (node.type === "Array") return node.elements.map((element) => toData(element.value, text));
  if (node.type === "Object") {
    const table: Table = Object.create(null);
    for (const { name, value } of node.members)
      table[name.type === "String" ? name.value : name.name] = toData(value, text);
    return table;
  }
  const { start, end } = node.loc;
  const written = text.slice(start.offset - (text[start.offset - 1] === "-" ? 1 : 0), end.offset);
  if (node.type === "Boolean") return new Literal(node.value, written);
  return new Literal(written[0] === "-" ? -Number(written.slice(1)) : Number(written), written);
}

function explain({ message, offset = 0 }: Error & { offset?: number }, text: string): ParseError {
  if (message.includes("end of input") || offset >= text.length) {
    return new ParseError("a quote, a bracket or a comment is not closed", text.length, "close it");
  }
  if (message.startsWith("Unexpected token")) {
    return new ParseError(
      "a comma, a colon or a bracket is missing or out of place",
      offset,
      "check what comes just before",
    );
  }
  if (/\\(?:[xu][\da-fA-F]*)?.?$/.test(text.slice(Math.max(0, offset - 6), offset))) return badEscape(offset);
  if (text[offset] === "\n") return notClosed(offset);
  if (text[offset] === "#") return new ParseError("this is no comment", offset, "start a comment with //");
  return new ParseError("it has text that is neither a key nor a value", offset, USE_QUOTES);
}
