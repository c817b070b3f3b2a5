import { HELP, negated, VERSION } from "../command/flags.ts";
import { type Input, label } from "../command/input.ts";
import type { Level } from "../command/level.ts";
import type { Scalar } from "../command/spec.ts";
import type { Line, Use } from "./line.ts";
import type { Origin } from "./problem.ts";

/** The origin of all that is typed. */
export const ARGV: Origin = { source: "argv" };

/** Whether a word is an option, a bundle of them or `--`; and so not `-` or a negative number. */
export function looksLikeOption(word: string, level: Level): boolean {
  if (word.length < 2 || word[0] !== "-") return false;
  const digit = word[word[1] === "." ? 2 : 1] ?? "";
  return digit < "0" || digit > "9" || level.flags.has(word.slice(0, 2));
}

/** Reads the word at `index`: a long option, or a bundle of short ones. Gives the use whose value ends the word. */
export function readOption(line: Line, word: string, index: number): Use | undefined {
  const { level } = line;
  if (word[1] !== "-" && !(level.described && level.flags.has(word))) return readBundle(line, word, index);
  const equals = word.indexOf("=");
  const flag = equals < 0 ? word : word.slice(0, equals);
  const attached = equals < 0 ? undefined : word.slice(equals + 1);
  const option = level.flags.get(flag);
  if (option) return use(line, option, flag, attached);
  readNegation(line, flag, attached, index);
  return undefined;
}

/** Whether the rest of a bundle is an option's value, as in `-ofile`. */
function takesRestOfWord({ maxWords, spec }: Input): boolean {
  return maxWords > 0 && (spec.defaultMissingValue === undefined || spec.requireEquals === false);
}

/** Whether a word that looks like an option is wholly made of options that can be typed at a level. */
export function isKnownOption(word: string, level: Level): boolean {
  if (word[1] === "-" || level.flags.has(word)) {
    const flag = word.split("=", 1)[0] as string;
    return level.flags.has(flag) || negated(level, flag) !== undefined;
  }
  for (let at = 1; at < word.length; at++) {
    const option = level.flags.get(`-${word[at]}`);
    if (!option) return false;
    if (word[at + 1] === "=" || takesRestOfWord(option)) break;
  }
  return true;
}

function readBundle(line: Line, word: string, index: number): Use | undefined {
  for (let at = 1; at < word.length; at++) {
    const flag = `-${word[at]}`;
    const option = line.level.flags.get(flag);
    if (!option) {
      refuseOption(line, `-${String.fromCodePoint(word.codePointAt(at) ?? 0)}`, index);
      break;
    }
    const hasEquals = word[at + 1] === "=";
    if (hasEquals || (at + 1 < word.length && takesRestOfWord(option))) {
      return use(line, option, flag, word.slice(at + (hasEquals ? 2 : 1)));
    }
    use(line, option, flag, undefined);
  }
  return undefined;
}

function readNegation(line: Line, flag: string, attached: string | undefined, index: number): void {
  const input = negated(line.level, flag);
  if (input?.spec.deprecatedAliases?.includes(flag.slice(5))) noteRenamed(line, flag, `--no-${input.long}`);
  if (input) turnOff(line, input, flag.slice(2), attached);
  else refuseOption(line, flag, index);
}

function turnOff(line: Line, option: Input, long: string, attached: string | undefined): undefined {
  if (attached === undefined) addUse(line, option).values.push(false);
  else refuseValue(line, { ...option, long }, attached);
}

function noteRenamed(line: Line, typed: string, name: string): void {
  line.renamed ??= new Map();
  line.renamed.set(typed, { kind: "renamed", typed, name });
}

function refuseOption(line: Line, flag: string, index: number): void {
  line.problem ??= { kind: "unknown-option", level: line.level, flag, rest: line.argv.slice(index) };
}

/** Notes a use of an option. Gives it back if it took the attached value. */
function use(line: Line, option: Input, flag: string, attached: string | undefined): Use | undefined {
  if (option === HELP || option === VERSION) return request(line, option, flag);
  if (option.negates) return turnOff(line, option.negates, option.long, attached);
  if (option.spec.deprecatedAliases) noteIfRenamed(line, option, flag);
  const entry = addUse(line, option);
  if (attached !== undefined) return attach(line, entry, attached);
  if (option.spec.defaultMissingValue !== undefined) useBare(line, entry);
  else if (option.maxWords > 0) line.open = entry;
  else if (option.type === "boolean") entry.values.push(true);
  return undefined;
}

function request(line: Line, option: Input, flag: string): undefined {
  line.request ??= option === VERSION ? line.level.version : flag === "-h" ? "short-help" : "long-help";
}

function noteIfRenamed(line: Line, option: Input, flag: string): void {
  if (option.spec.deprecatedAliases?.includes(flag.slice(2))) noteRenamed(line, flag, label(option));
}

export function addUse(line: Line, option: Input): Use {
  const entry: Use = { option, values: [], order: line.useCount++ };
  if (option.readsFile) line.hasFiles = true;
  if (option.spec.action) line.hasAction = true;
  const uses = line.uses.get(option.name);
  if (uses) uses.push(entry);
  else line.uses.set(option.name, [entry]);
  return entry;
}

function useBare(line: Line, entry: Use): void {
  const { defaultMissingValue, requireEquals } = entry.option.spec;
  entry.values.push(defaultMissingValue as Scalar);
  entry.isBare = true;
  if (requireEquals === false) line.open = entry;
}

function attach(line: Line, entry: Use, value: string): Use | undefined {
  if (entry.option.type === "count") return refuseValue(line, entry.option, value);
  entry.values.push(value);
  entry.isAttached = true;
  if (entry.option.spec.valueTerminator === undefined) checkCount(line, entry, undefined);
  else line.open = entry;
  return entry;
}

function refuseValue(line: Line, input: Input, value: string): undefined {
  line.problem ??= { kind: "invalid-value", input, origin: ARGV, value, fault: "takes-no-value" };
}

/** Notes a problem if an option got too few values, or too many before its terminator. `next` is the word that it would not take, if any. */
export function checkCount(line: Line, { option: input, values, isBare }: Use, next: string | undefined): void {
  const isOver = input.spec.valueTerminator !== undefined && values.length > input.maxWords;
  if ((values.length >= input.minWords && !isOver) || isBare) return;
  line.problem ??= values.length
    ? { kind: "wrong-value-count", input, origin: ARGV, count: values.length }
    : { kind: "missing-value", input, next };
}
