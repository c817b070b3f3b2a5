import { capacity, type Input } from "../command/input.ts";
import type { Line } from "./line.ts";
import { Refusal } from "./problem.ts";

/** Shares out a line's words among its arguments. Gives one list for each, and a last one of the words left over. */
export function shareWords({ level, wordsBeforeEnd }: Line, words: readonly string[]): string[][] {
  const inputs = level.arguments;
  if (!inputs[inputs.length - 1]?.spec.last) return shareInOrder(inputs, words);
  const shares = shareInOrder(inputs.slice(0, -1), words.slice(0, wordsBeforeEnd));
  shares.splice(-1, 0, words.slice(wordsBeforeEnd ?? words.length));
  return shares;
}

function shareInOrder(inputs: readonly Input[], words: readonly string[]): string[][] {
  let reserved = 0;
  for (const input of inputs) reserved += fewestWords(input);

  const shares: string[][] = [];
  let next = 0;
  for (const input of inputs) {
    reserved -= fewestWords(input);
    const spare = words.length - next - reserved;
    // With too few words the earlier arguments are served first, so it is the later ones that are missing.
    const share = words.slice(next, next + Math.min(capacity(input), Math.max(spare, fewestWords(input))));
    shares.push(share);
    next += share.length;
  }
  shares.push(words.slice(next));
  return shares;
}

/** A trailing argument begins only once those before it are full, so nothing is kept back for it. */
function fewestWords({ required, spec, minWords }: Input): number {
  return required && !spec.trailing ? Math.max(minWords, 1) : 0;
}

/** An argument's words as the groups it took them in: with `multi` and `numArgs`, several. */
export function groupWords<Word>(input: Input, words: readonly Word[]): (readonly Word[])[] {
  if (input.depth < 2) return [words];
  const groups: Word[][] = [];
  for (let start = 0; start < words.length; start += input.maxWords) {
    groups.push(words.slice(start, start + input.maxWords));
  }
  return groups;
}

/** Whether the next word might go to an argument with `allowHyphenValues`. `checkHyphenWords` makes sure later. */
export function mayTakeHyphenWord({ level, words }: Line): boolean {
  let earliest = 0;
  let latest = 0;
  for (const input of level.arguments) {
    latest += capacity(input);
    if (input.spec.allowHyphenValues && words.length >= earliest && words.length < latest) return true;
    earliest += capacity(input) === Infinity ? fewestWords(input) : capacity(input);
  }
  return false;
}

/** Refuses a word that looks like an option and has, in the end, fallen to an argument that takes no such words. */
export function checkHyphenWords({ level, argv, hyphenWords }: Line, shares: readonly (readonly string[])[]): void {
  let place = 0;
  for (const [position, share] of shares.entries()) {
    for (const word of share) {
      const index = hyphenWords?.get(place++);
      if (index === undefined || level.arguments[position]?.spec.allowHyphenValues) continue;
      throw new Refusal({
        kind: "unknown-option",
        level,
        flag: word.split("=", 1)[0] as string,
        rest: argv.slice(index),
      });
    }
  }
}
