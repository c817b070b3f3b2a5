import { quote, series } from "./escape.ts";

/** How many letters must be added, dropped, changed or swapped to turn one word into the other. */
function distance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        (above[j] as number) + 1,
        (row[j - 1] as number) + 1,
        (above[j - 1] as number) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? (twoAbove[j - 2] as number) + 1 : Infinity,
      );
    }
    twoAbove = above;
    above = row;
  }
  return above[b.length] as number;
}

/** Letter case, dashes and underscores are the easiest things to get wrong, so they do not count. */
function normalize(word: string): string {
  return word.toLowerCase().replace(/[-_]/g, "");
}

/** The parts by which a word differs from its opposite. `un/` pairs `unlock` with `lock`. */
const OPPOSITES = `in/ex in/out in/de im/ex en/de en/dis as/des up/down min/max on/off get/set push/pull pre/post
  start/stop src/dst read/write add/del add/rm un/ no/ non/ dis/ de/`;

/** Whether two names look alike only because one undoes the other, as `exclude` and `include` do. */
function areOpposite(a: string, b: string): boolean {
  const becomes = (word: string, from: string, to: string): string[] =>
    to === ""
      ? [word.startsWith(from) && word.length - from.length > 2 ? to + word.slice(from.length) : ""]
      : [...word.matchAll(new RegExp(from, "g"))].map(
          ({ index }) => word.slice(0, index) + to + word.slice(index + from.length),
        );
  return OPPOSITES.split(/\s+/).some((pair) => {
    const [one = "", other = ""] = pair.split("/");
    return becomes(a, one, other).includes(b) || becomes(b, one, other).includes(a);
  });
}

/** Longer than any name: a word this long is no slip of the hand, and comparing it would take time. */
const LONGEST = 200;

/** The candidates that a word is most likely a misspelling of: at most three, and none if none is close. */
export function misspellings(word: string, candidates: Iterable<string>): string[] {
  if (word.length > LONGEST) return [];
  const typed = normalize(word);
  let best = typed.length < 3 ? 0 : typed.length < 6 ? 1 : 2;
  let found: string[] = [];
  for (const candidate of new Set(candidates)) {
    const name = normalize(candidate);
    const edits = Math.abs(name.length - typed.length) > best ? Infinity : distance(typed, name);
    if (edits > best || areOpposite(typed, name)) continue;
    if (edits < best) found = [];
    best = edits;
    found.push(candidate);
  }
  return found.slice(0, 3);
}

/** What a word may have meant: the candidates it is a misspelling of, or else those it is the start of. */
function nearMisses(word: string, candidates: Iterable<string>): string[] {
  const all = [...new Set(candidates)];
  const misspelt = misspellings(word, all);
  const typed = normalize(word.slice(0, LONGEST));
  if (misspelt.length || typed.length < 2) return misspelt;
  return all.filter((candidate) => normalize(candidate).startsWith(typed)).slice(0, 3);
}

/** A hint that names the near misses of a word, if it has any. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const near = nearMisses(word, candidates);
  return near.length ? `did you mean ${series(near.map(quote), "or")}?` : undefined;
}
