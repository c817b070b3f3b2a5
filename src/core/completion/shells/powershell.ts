import { type Completion, isUnfinished, type Offer } from "../offer.ts";
import type { Request } from "../request.ts";

/**
 * The one field is the base64 of the unquoted words, each after a NUL: before 7.3 PowerShell drops empty arguments and
 * mangles quotes. The answer is percent-encoded, since it is read in the console's code page.
 */
export function readPowerShell1(fields: readonly string[]): Request {
  return {
    words: decoded(fields),
    answer: ({ lead }, candidates) => records(candidates, (value) => quoted(lead + value)),
  };
}

/** The words come as typed, up to the cursor, since their quotes decide what PowerShell replaces and what it expands. */
export function readPowerShell2(fields: readonly string[]): Request {
  const words: string[] = [];
  let token = "";
  /** The length of the last word before `token`, which is the only part that PowerShell replaces. */
  let kept = 0;
  for (const element of decoded(fields)) {
    let word = "";
    for (const [index, item] of listItems(element).entries()) {
      if (index) word += ",";
      token = item.trimStart();
      // A program gets `a, b` as two words.
      if (token !== item) {
        words.push(word);
        word = "";
      }
      kept = word.length;
      word += unquoted(token);
    }
    words.push(word);
  }

  function answer({ lead, prefix, paths, extensions }: Offer, candidates: readonly Completion[]): string {
    const found = records(candidates, (value) => replacement(token, (lead + value).slice(kept), paths !== undefined));
    // PowerShell knows its own variables and drives, but lists every kind of file.
    const mayList = paths && ((paths === "file" && !extensions) || prefix.startsWith("$"));
    return found || (mayList ? `paths\t${paths}\n` : "");
  }
  return { words, answer };
}

function decoded([field = ""]: readonly string[]): string[] {
  return Buffer.from(field, "base64").toString().split("\0").slice(1);
}

// Typographic quotes count as quotes.
const SINGLE = "'\u2018-\u201b";
const DOUBLE = '"\u201c-\u201e';
const IN_SINGLE = `[${SINGLE}]((?:[^${SINGLE}]|[${SINGLE}]{2})*)[${SINGLE}]?`;
const IN_DOUBLE = `[${DOUBLE}]((?:[^${DOUBLE}\`]|[${DOUBLE}]{2}|\`.)*)[${DOUBLE}]?`;
/** Quoted text, whose quote may still be open, an escaped character, or a comma. */
const SYNTAX = new RegExp(`${IN_SINGLE}|${IN_DOUBLE}|\`(.)|,`, "gs");

/** Splits at each comma outside quotes, as PowerShell does to make an array. */
function listItems(element: string): string[] {
  const items: string[] = [];
  let start = 0;
  for (const { 0: found, index } of element.matchAll(SYNTAX)) {
    if (found !== ",") continue;
    items.push(element.slice(start, index));
    start = index + 1;
  }
  return [...items, element.slice(start)];
}

function unquoted(token: string): string {
  return token.replace(SYNTAX, (_, single?: string, double?: string, escaped?: string) => {
    return (
      single?.replace(/['\u2018-\u201b](.)/g, "$1") ?? double?.replace(/["\u201c-\u201e`](.)/gs, "$1") ?? escaped ?? ","
    );
  });
}

function records(candidates: readonly Completion[], textOf: (value: string) => string): string {
  let all = "";
  for (const { value, description } of candidates) {
    // An empty tooltip is an error.
    const fields = [textOf(value), value, description || value];
    const encoded = fields.map((field) => encodeURIComponent(field.toWellFormed()));
    all += `${isUnfinished(value) ? "part" : "word"}\t${encoded.join("\t")}\n`;
  }
  return all;
}

/** Quotes the text that replaces a token, so that a variable or a `~` which the user typed for a folder still expands. */
function replacement(token: string, text: string, isPath: boolean): string {
  if (isPath && /^~[\\/]/.test(token) && !isBare(text)) return expanding("$HOME", text.slice(1));
  const start = /^[\w=./\\-]*\$(?:\{[\w:]+\}|[\w:]+)(?=[\\/])/.exec(token.replaceAll('"', ""))?.[0];
  if (!start || !text.startsWith(start)) return quoted(text);
  const rest = text.slice(start.length);
  // Nothing expands in a bare word with one dash in front.
  return isBare(rest) && !/^-[^-]/.test(start) ? text : expanding(start, rest);
}

function expanding(start: string, rest: string): string {
  return `"${start}${rest.replace(/[$`"\u201c-\u201e]/g, "`$&")}"`;
}

function isBare(text: string): boolean {
  // A bare word with one dash in front is split at a dot or colon.
  return /^[\w=:./\\~+-]+$/.test(text) && !/^-[^-].*[.:]/.test(text);
}

function quoted(text: string): string {
  return isBare(text) ? text : `'${text.replace(/['\u2018-\u201b]/g, "$&$&")}'`;
}
