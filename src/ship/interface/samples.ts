// Values to try for an input.
import { createInput, type Input, kebabCase } from "../../core/command/input.ts";
import { convert } from "../../core/parse/convert.ts";
import { ARGV } from "../../core/parse/options.ts";
import { attempt } from "../../platform/attempt.ts";
import { factsOf } from "./rebuild.ts";

function converted(input: Input, text: string): unknown {
  return attempt(() => convert(input, ARGV, text));
}

/** One value of an input that is no list and has no `keyValue`. */
function item(input: Input, turn: number): string {
  const { choices, min = -Infinity, max = Infinity, secret } = input.spec;
  if (choices) return `${choices[turn % choices.length]}`;
  if (input.type === "boolean") return turn % 2 ? "false" : "true";
  // In commander, most options with a function take a number.
  if (input.type === "string" && !(factsOf(input).sets && factsOf(input).parse)) {
    const word = secret ? "SECRET" : kebabCase(input.name.replace(/^\d+ |^--/, ""));
    return turn ? `${word}${turn + 1}` : word;
  }
  const [low, high] = input.type === "float" ? [min, max] : [Math.ceil(min), Math.floor(max)];
  const start = Math.min(Math.max(4, low), high);
  return `${[start + turn, start - turn, turn % 2 ? low : high].find((one) => one >= low && one <= high) ?? start}`;
}

/** An ordinary value. Each `turn` gives another, as far as there are any. */
export function sample(input: Input, turn = 0): string {
  return asTyped(input, item(input, turn), turn);
}

export function asTyped({ spec }: Input, value: string, turn = 0): string {
  return spec.keyValue ? `key${turn ? turn + 1 : ""}=${value}` : value;
}

function spellingsOf({ spec }: Input): string[] {
  const words = [...(spec.choices ?? []), ...Object.keys(spec.choiceAliases ?? {})].map((choice) => `${choice}`);
  return spec.ignoreCase ? [...words, ...words.flatMap((word) => [word.toUpperCase(), word.toLowerCase()])] : words;
}

/** The values at which two declarations could disagree, of those that the old one takes. */
export function edgeValues(old: Input, now: Input = createInput("option", "", {})): string[] {
  const limits = [old.spec.min, old.spec.max, now.spec.min, now.spec.max].filter((limit) => limit !== undefined);
  const numbers = [...limits, 0].flatMap((limit) => [0, -1, 1, -0.5, 0.5].map((step) => limit + step));
  const whole = numbers.flatMap((number) => [Math.floor(number), Math.ceil(number)]);
  const pool = [item(old, 0), ...spellingsOf(old), ...whole, ...numbers, ...spellingsOf(now), "true", "other", 2 ** 60];
  const texts = new Set(pool.map((value) => `${value}`));
  return [...texts].filter((text) => converted(old, text) !== undefined);
}

/** A value that the old input takes, and that the new one refuses or reads as another. */
export function tellingValues(old: Input, now: Input | undefined): string[] {
  const found = now && edgeValues(old, now).find((text) => converted(old, text) !== converted(now, text));
  return found === undefined ? [] : [asTyped(old, found)];
}

/** Values that only the scanner or a delimiter could take for something else. */
export function awkwardValues(old: Input, now: Input | undefined): string[] {
  const delimiters = new Set([old.spec.valueDelimiter, now?.spec.valueDelimiter].filter((one) => one !== undefined));
  const joined = [...delimiters].flatMap((delimiter) => [
    sample(old) + delimiter + sample(old, 1),
    [0, 1, 2].map((turn) => sample(old, turn)).join(delimiter),
  ]);
  const pair = now?.spec.keyValue && !old.spec.keyValue ? [sample(now)] : [];
  const hyphen = old.spec.keyValue ? `-${sample(old)}` : "-x";
  const negative = edgeValues(old, now).find((text) => text.startsWith("-"));
  const terminator = now?.spec.valueTerminator ?? [];
  return [...joined, ...pair, hyphen, `-${hyphen}`, ...(negative ? [negative] : []), terminator].flat();
}
