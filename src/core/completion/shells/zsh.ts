import { splitWords } from "../../text/words.ts";
import { type Completion, isUnfinished, type Offer } from "../offer.ts";
import { pathsRecord, type Request } from "../request.ts";

/** The fields are the earlier words, unquoted, and then the word under the cursor with its quoting. */
export function readZsh1(fields: readonly string[]): Request {
  const word = splitWords(fields[fields.length - 1] ?? "").words.join(" ");
  return { words: [...fields.slice(0, -1), word], listsPaths, answer };
}

/** The same fields. Zsh gets every candidate, since its styles can match in any way, and even correct a typo. */
export function readZsh2(fields: readonly string[]): Request {
  return { ...readZsh1(fields), matches: () => true };
}

/** Zsh's `_files` follows the user's styles, but it would run a substitution in the name of a folder. */
function listsPaths({ lead, prefix }: Offer): boolean {
  return isPlain(lead) && !(prefix.includes("`") || (prefix.includes("$") && /\$[([{]/.test(prefix)));
}

/** Whether text needs no quoting, so that its length here is its length on the command line. */
function isPlain(lead: string): boolean {
  return lead === "" || /^[\w=,:./+-]+$/.test(lead);
}

function answer(offer: Offer, candidates: readonly Completion[]): string {
  const kept = isPlain(offer.lead) ? "" : offer.lead;
  let records = offer.lead && !kept ? `skip\t${offer.lead.length}\n` : "";
  for (const { value, description } of candidates) {
    const entry = escaped(kept + value) + (description ? `:${escaped(description)}` : "");
    records += `${isUnfinished(value) ? "part" : "word"}\t${entry}\n`;
  }
  return listsPaths(offer) ? records + pathsRecord(offer) : records;
}

/** Text as `_describe` reads it. */
function escaped(text: string): string {
  return text.replaceAll("\\", "\\\\").replaceAll(":", "\\:");
}
