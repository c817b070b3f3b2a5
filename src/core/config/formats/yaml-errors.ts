import type { YAMLException } from "js-yaml";
import { LostValue, lineAt, ParseError, QUOTE_IT } from "../data.ts";
import { tooDeep } from "../limits.ts";

export function noSpace(offset: number): ParseError {
  return new ParseError("a colon has no space after it", offset, "write key: value");
}

/** Says in plain words what the parser stopped at. Its own reasons are in the grammar's terms, and some quote the text. */
export function explain({ reason = "", mark }: YAMLException, text: string): ParseError {
  if (reason.includes("maxDepth")) return tooDeep();
  const offset = mark?.position ?? 0;
  const refuse = (cause: string, hint: string): ParseError => new ParseError(cause, offset, hint);
  if (reason.startsWith("tab ")) return refuse("it is indented with a tab", "indent with spaces");
  if (/escape|hexadecimal/.test(reason)) {
    const hint = "write each backslash twice, or put the value in single quotes";
    return refuse("a backslash starts an escape that YAML does not have", hint);
  }
  if (/\btag\b|anchor/.test(reason)) return new LostValue(offset);
  if (reason.includes("directive")) return refuse("a line that starts with % is no valid directive", "remove it");
  if (/unexpected end|deficient/.test(reason)) {
    return refuse("a quote or a bracket is not closed, here or above", "close it, and indent any further lines of it");
  }
  if (/[@`%]/.test(text[offset] ?? "")) return refuse("a value starts with a sign that YAML reserves", QUOTE_IT);
  if (reason.includes("comma") || reason.includes("','")) {
    return refuse("a comma is missing or out of place", `correct it, or ${QUOTE_IT}`);
  }
  return explainLine(text, offset);
}

/** The parser reports most other mistakes as bad indentation, so the cause is guessed from the line's text. */
function explainLine(text: string, offset: number): ParseError {
  const refuse = (cause: string, hint: string): ParseError => new ParseError(cause, offset, hint);
  const line = lineAt(text, offset).text;
  // A line with no key runs on into the next, where the parser stops.
  const above = text.slice(0, text.lastIndexOf("\n", offset - 1) + 1).trimEnd().length;
  for (const at of [offset, above]) {
    const suspect = lineAt(text, at).text;
    if (/^ *[\w.-]+:[^ \t\n]/.test(suspect) && !/:( |$)/.test(suspect)) return noSpace(at);
    if (/^ *[\w.-]+ *=/.test(suspect)) return new ParseError("a key needs a colon after it", at, "write key: value");
  }
  if (/^ *\t/.test(line)) return refuse("it is indented with a tab", "indent with spaces");
  const value = /^ *(?:- +|[\w.-]+: +)(.*)/.exec(line)?.[1] ?? "";
  if (/^([@`%*|>,\]}]|[-?](\s|$))/.test(value))
    return refuse("a value starts with a sign that YAML reserves", QUOTE_IT);
  if (/^["'[{]/.test(value) && offset > text.lastIndexOf(value, offset)) {
    return refuse("text follows a closing quote or bracket", "put the whole value in quotes");
  }
  if (/:( |$)/.test(value)) return refuse("a value has a colon and a space in it", QUOTE_IT);
  return refuse(
    "a line is indented wrongly, or has no key",
    "write key: value, with the keys of a table in one column",
  );
}
