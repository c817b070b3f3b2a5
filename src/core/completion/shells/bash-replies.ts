import { splitWords } from "../../text/words.ts";
import type { Fold } from "../matching.ts";
import { type Completion, isUnfinished, type Offer } from "../offer.ts";

/** What readline will do with the replies. */
export type Action =
  /** Inserts their common prefix. */
  | "insert"
  /** Only shows them. */
  | "list"
  /** Inserts their common prefix, and shows them. */
  | "insert and list"
  /** Inserts one after another. */
  | "cycle"
  | "unknown";

/** The state of readline at a Tab. */
export interface Readline {
  readonly action: Action;
  /** The end of the line that a reply replaces, as typed. */
  readonly replaced: string;
  /** The quote that is open, or `""`. */
  readonly quote: string;
  readonly fold: Fold;
  readonly marksFolders: boolean;
}

/** The records that fill `COMPREPLY`. */
export function replies(offer: Offer, offered: readonly Completion[], readline: Readline): string {
  const { action, quote, fold } = readline;
  if (action === "list") return listing(offer, offered);

  // Readline cannot change the part of the word before `replaced`, so a candidate must match that part exactly.
  const unreplaced = offer.prefix.slice(
    0,
    Math.max(0, offer.prefix.length - unquoted(readline.replaced, quote).length),
  );
  const candidates = offered.filter(({ value }) => value.startsWith(unreplaced));
  const first = candidates[0]?.value;
  if (first === undefined) return "";
  const typed = replacer(offer, candidates, readline);
  // Readline merges a quote at the start of a reply with the open one, so double it.
  const reply = (text: string): string => `word\t${text[0] === quote ? quote : ""}${text}\n`;

  if (candidates.length === 1) {
    const value = offer.paths && !readline.marksFolders && first.endsWith("/") ? first.slice(0, -1) : first;
    return reply(typed(value) + quote) + (isUnfinished(first) ? "nospace\n" : "");
  }
  if (action === "cycle" || action === "unknown") {
    const records = candidates.map(({ value }) => reply(typed(value) + quote)).join("");
    return action === "cycle" && candidates.some(({ value }) => isUnfinished(value)) ? `${records}nospace\n` : records;
  }
  // Compute the common prefix here. Readline would do it on the escaped text, and could stop after a backslash.
  const shared = commonPrefix(offer.prefix, candidates, fold);
  const start = typed(shared);
  if (action === "insert") return reply(start) + reply(`${start} `);
  const width = describedWidth(candidates) - shared.length;
  return candidates
    .map(({ value, description }) => reply(start + described(value.slice(shared.length), description, width)))
    .join("");
}

/** Text without its quoting, where `quote` was open before it. */
export function unquoted(text: string, quote: string): string {
  return splitWords(quote + text).words.join(" ");
}

/**
 * Returns a function that gives a candidate as the text to put in place of `replaced`. What was typed is kept as far as
 * all candidates agree with it, so it does not matter where bash split the word, and `~` or `$HOME` stays unescaped.
 */
function replacer(offer: Offer, candidates: readonly Completion[], readline: Readline): (value: string) => string {
  const { lead, prefix } = offer;
  const { replaced, quote } = readline;
  let agreed = prefix;
  for (const { value } of candidates) while (!value.startsWith(agreed)) agreed = agreed.slice(0, -1);

  const length = unquoted(replaced, quote).length;
  const dropped = (kept: string): number => length - unquoted(kept, quote).length;
  const canEnd = (kept: string): boolean =>
    dropped(kept) >= prefix.length - agreed.length &&
    (splitWords(quote + kept).unclosed ?? "") === quote &&
    !(quote === '"' && endsInEscape(kept));
  let kept = replaced;
  while (kept && !canEnd(kept)) kept = kept.slice(0, -1);

  const from = lead.length + prefix.length - dropped(kept);
  return (value) => kept + escaped((lead + value).slice(from), quote);
}

function endsInEscape(text: string): boolean {
  let count = 0;
  while (text[text.length - 1 - count] === "\\") count++;
  return count % 2 === 1;
}

/** The longest prefix of all candidates, in the letter case that was typed if a candidate has that case. */
function commonPrefix(prefix: string, candidates: readonly Completion[], fold: Fold): string {
  let shared = ((candidates.find(({ value }) => value.startsWith(prefix)) ?? candidates[0]) as Completion).value;
  for (const { value } of candidates) while (!fold(value).startsWith(fold(shared))) shared = shared.slice(0, -1);
  return shared.isWellFormed() ? shared : shared.slice(0, -1);
}

/** Text as it must be typed inside the given quote, or outside any. */
function escaped(text: string, quote: string): string {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  // History expansion cannot be escaped inside double quotes, so close them around each `!`.
  if (quote) return text.replace(/["$`\\]/g, "\\$&").replaceAll("!", '"\\!"');
  let result = "";
  for (let at = 0; at < text.length; at++) {
    const character = text[at] as string;
    result += " !\"#$&'()*;<>?[\\]^`{|}~".includes(character) ? `\\${character}` : character;
  }
  return result;
}

/** Replies that are only displayed: with descriptions, and paths by their last part. */
function listing({ prefix, paths }: Offer, candidates: readonly Completion[]): string {
  const start = paths ? prefix.lastIndexOf("/") + 1 : 0;
  const width = describedWidth(candidates);
  let records = "";
  for (const { value, description } of candidates) {
    records += `word\t${description ? described(value, description, width) : value.slice(start)}\n`;
  }
  return records;
}

function describedWidth(candidates: readonly Completion[]): number {
  let width = 0;
  for (const { value, description } of candidates) if (description) width = Math.max(width, value.length);
  return width;
}

function described(text: string, description: string | undefined, width: number): string {
  return description ? `${text.padEnd(width)}  (${description})` : text;
}
