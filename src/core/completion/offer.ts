import { byPrefix, ignoreCase, type Matcher, matchesExactly } from "./matching.ts";

/** One word that Tab can offer. */
export interface Completion {
  /** The whole word, with no quoting. A folder ends in `/`. */
  readonly value: string;
  /** What it means, for shells that show that. */
  readonly description?: string;
}

/** The completions for the word under the cursor. */
export interface Offer {
  /** The start of the word that completion leaves alone: `--format=`, or `a,` in a list. Candidates come after it. */
  lead: string;
  /** The rest of the word, which the candidates are matched against. */
  prefix: string;
  readonly matches: Matcher;
  readonly candidates: Completion[];
  /** The kind of path that is also valid here. The caller lists them, since the shell may do that better. */
  paths: "file" | "directory" | undefined;
  /** The extensions that a file may have, each with its dot. The program lists such files itself. */
  extensions?: string[] | undefined;
  /** Whether the candidates are choices that the program takes in any letter case. */
  isAnyCase?: true;
}

export function emptyOffer(prefix: string, matches: Matcher = matchesExactly): Offer {
  return { lead: "", prefix, matches, candidates: [], paths: undefined };
}

/** Adds a candidate if it matches what was typed. */
export function add(offer: Offer, value: string, description?: string): void {
  if (offer.matches(value, offer.prefix)) offer.candidates.push(description ? { value, description } : { value });
}

/** Whether a candidate starts with what was typed. The shell may drop those that match only loosely. */
export function hasPrefixMatch({ candidates, prefix }: Offer): boolean {
  const matches = byPrefix(ignoreCase);
  return candidates.some(({ value }) => matches(value, prefix));
}

/** Whether the user will go on typing in this word, so that no space may follow it. */
export function isUnfinished(value: string): boolean {
  return value.endsWith("/") || value.endsWith("=");
}

/** Removes duplicate values, which two sources may offer. The first keeps its description. */
export function dropRepeats(offer: Offer): void {
  const seen = new Set<string>();
  for (const candidate of offer.candidates.splice(0)) {
    if (!seen.has(candidate.value)) offer.candidates.push(candidate);
    seen.add(candidate.value);
  }
}
