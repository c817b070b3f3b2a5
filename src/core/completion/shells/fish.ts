import { matchesLoosely } from "../matching.ts";
import type { Completion, Offer } from "../offer.ts";
import { pathsRecord, type Request } from "../request.ts";

/** The fields are the words, unquoted. Fish also does the quoting of what it inserts. */
export function readFish1(words: readonly string[]): Request {
  return { words, answer };
}

/** The same fields. Fish ranks the candidates, and keeps those that match best. */
export function readFish2(words: readonly string[]): Request {
  return {
    words,
    matches: matchesLoosely,
    listsPaths,
    answer: (offer, candidates) => answer(offer, candidates) + (listsPaths(offer) ? pathsRecord(offer) : ""),
  };
}

/** Fish completes a path at the start of a word and after `--name=`, but not in `-ipath` or `a,path`. */
function listsPaths({ lead }: Offer): boolean {
  return lead === "" || (lead[0] === "-" && lead.indexOf("=") === lead.length - 1);
}

function answer({ lead }: Offer, candidates: readonly Completion[]): string {
  let records = "";
  for (const { value, description } of candidates) records += `word\t${lead}${value}\t${description}\n`;
  return records;
}
