import { byPrefix, bySubsequence, bySubstring, ignoreCase, keepCase } from "../matching.ts";
import { type Completion, isUnfinished, type Offer } from "../offer.ts";
import { pathsRecord, type Request } from "../request.ts";

/** The fields are the words as typed. Nushell inserts a candidate as it stands, with no space after it. */
export function readNushell1(fields: readonly string[]): Request {
  const words: string[] = [];
  for (const field of fields) words.push(unquoted(field));
  return { words, answer };
}

/** The settings `algorithm` and `case_sensitive` come before the words: Nushell does not filter what it is given. */
export function readNushell2([algorithm, caseSensitive, ...fields]: readonly string[]): Request {
  const by = algorithm === "fuzzy" ? bySubsequence : algorithm === "substring" ? bySubstring : byPrefix;
  return {
    ...readNushell1(fields),
    matches: by(caseSensitive === "true" ? keepCase : ignoreCase),
    showsHidden: true,
    answer: (offer, candidates) => answer(offer, candidates) || pathsRecord(offer),
  };
}

function unquoted(typed: string): string {
  let word = "";
  let quote = "";
  for (let at = 0; at < typed.length; at++) {
    const character = typed[at] as string;
    if (character === quote) quote = "";
    else if (!quote && "\"'`".includes(character)) quote = character;
    else word += quote === '"' && character === "\\" ? (typed[++at] ?? "") : character;
  }
  return word;
}

function answer({ lead, paths }: Offer, candidates: readonly Completion[]): string {
  // A quote may open after `--name=`, but nowhere else inside a word.
  const flag = lead.startsWith("--") ? lead.slice(0, lead.indexOf("=") + 1) : "";
  let records = "";
  for (const { value, description } of candidates) {
    const text = flag + quoted(lead.slice(flag.length) + value, paths !== undefined);
    records += `word\t${text}${isUnfinished(value) ? "" : " "}\t${description}\n`;
  }
  return records;
}

function quoted(text: string, isPath: boolean): string {
  const isHome = isPath && text.startsWith("~/");
  if (!/[ "#$'()*;<>?[\\\]^`{|}~&]|\.\.\./.test(isHome ? text.slice(1) : text)) return text;
  // Nushell expands `~` inside backticks, but not inside other quotes.
  return isHome && !text.includes("`") ? `\`${text}\`` : `"${text.replace(/["\\]/g, "\\$&")}"`;
}
