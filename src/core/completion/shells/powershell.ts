import { type Completion, isUnfinished, type Offer } from "../offer.ts";
import type { Request } from "../request.ts";

/**
 * The one field is the base64 of the unquoted words, each after a NUL: before 7.3 PowerShell drops empty arguments and
 * mangles quotes. The answer is percent-encoded, since it is read in the console's code page.
 */
export function readPowerShell(fields: readonly string[]): Request {
  const text = Buffer.from(fields[0] ?? "", "base64").toString();
  return { words: text.split("\0").slice(1), answer };
}

function answer({ lead }: Offer, candidates: readonly Completion[]): string {
  let records = "";
  for (const { value, description } of candidates) {
    // An empty tooltip is an error.
    const fields = [quoted(lead + value), value, description || value];
    const encoded = fields.map((field) => encodeURIComponent(field.toWellFormed()));
    records += `${isUnfinished(value) ? "part" : "word"}\t${encoded.join("\t")}\n`;
  }
  return records;
}

function quoted(text: string): string {
  // A bare word with one dash in front is split at a dot or colon, and typographic quotes count as quotes.
  const isBare = /^[\w=:./\\~+-]+$/.test(text) && !/^-[^-].*[.:]/.test(text);
  return isBare ? text : `'${text.replace(/['\u2018-\u201b]/g, "$&$&")}'`;
}
