// Reads a line as commander does, from version 9 on. The old tree is only data by now, so commander itself cannot.
import type { Input } from "../../core/command/input.ts";
import type { Env } from "../../platform/host.ts";
import { type Failure, PRINTS_BARE_VERSION, PRINTS_HELP, type Reading, RUNS } from "./reading.ts";
import { factsOf, lineage, type Place } from "./rebuild.ts";

/** The values of one command's options by the key that they set, each with the option that set it. */
type Settings = Map<string, { value: unknown; by?: Input; isTyped?: boolean }>;

/** The words that a command's own options have left: those before the first unknown option, and the rest. */
interface Left {
  plain: string[];
  rest: string[];
}

/** Thrown to end the reading early. */
class Ending {
  readonly reading: Reading;
  constructor(place: Place, outcome: Failure | string) {
    this.reading = typeof outcome === "string" ? { place, deed: outcome } : { place, deed: RUNS, failure: outcome };
  }
}

export function childNamed({ children }: Place, word: string | undefined): Place | undefined {
  if (word === undefined) return undefined;
  return children.get(word) ?? [...children.values()].find(({ facts }) => facts.aliases?.includes(word));
}

/** If the line reaches a command that was mounted with Cheer, the reading has only that place and its `words`. */
export function readByCommander(top: Place, argv: readonly string[], env: Env): Reading {
  try {
    return enter(top, { plain: [], rest: [...argv] }, env, new Map());
  } catch (ending) {
    if (ending instanceof Ending) return ending.reading;
    throw ending;
  }
}

function ownOptions({ inputs, parent }: Place): Input[] {
  return [...inputs.values()].filter(({ kind, name }) => kind === "option" && !parent?.inputs.has(name));
}

const keyOf = (option: Input): string => factsOf(option).sets ?? "";

function set(place: Place, settings: Settings, by: Input, text: string | undefined, isTyped: boolean): void {
  const { choices, multi, defaultMissingValue, negates } = factsOf(by);
  let value: unknown = text ?? defaultMissingValue ?? !negates;
  if (choices && (value !== true || !by.maxWords) && !choices.includes(value as string))
    throw new Ending(place, { kind: "value", input: by });
  const earlier = settings.get(keyOf(by))?.value;
  if (multi && value !== true) value = [...(Array.isArray(earlier) ? earlier : []), value];
  settings.set(keyOf(by), { value, by, isTyped });
}

function takeOptions(place: Place, words: string[], settings: Settings): Left {
  const how = place.facts.commander ?? {};
  const options = ownOptions(place);
  const find = (flag: string): Input | undefined => {
    if (how.versionFlags?.includes(flag)) throw new Ending(place, PRINTS_BARE_VERSION);
    return options.find((option) => factsOf(option).flags?.includes(flag));
  };
  const hasDigitFlag = (): boolean =>
    lineage(place).some(({ flags }) => [...flags.keys()].some((f) => /^-\d$/.test(f)));
  const isNumber = (word: string): boolean =>
    !!how.negativeNumbers && /^-\d*\.?\d+(e[+-]?\d+)?$/i.test(word) && !hasDigitFlag();
  const isValue = (word: string | undefined): boolean => word !== undefined && (!/^-./s.test(word) || isNumber(word));
  const left: Left = { plain: [], rest: [] };
  let list: Input | undefined;

  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === "--") {
      if (left.rest.length) left.rest.push(word, ...words);
      else left.plain.push(...words);
      break;
    }
    if (list && isValue(word)) {
      set(place, settings, list, word, true);
      continue;
    }
    list = undefined;
    const whole = /^-./s.test(word) ? find(word) : undefined;
    if (whole) {
      const isOptional = whole.spec.requireEquals === false;
      const text = whole.maxWords && (!isOptional || isValue(words[0])) ? words.shift() : undefined;
      if (whole.maxWords && !isOptional && text === undefined) throw new Ending(place, { kind: "count", input: whole });
      set(place, settings, whole, text, true);
      if (whole.spec.multi) list = whole;
      continue;
    }
    const short = /^-[^-]./s.test(word) ? find(word.slice(0, 2)) : undefined;
    if (short) {
      const joins = short.maxWords > 0 && (short.spec.requireEquals !== false || how.joinsOptionalValue);
      set(place, settings, short, joins ? word.slice(2) : undefined, true);
      if (!joins) words.unshift(`-${word.slice(2)}`);
      continue;
    }
    const [, flag, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? [];
    const long = options.find((option) => option.maxWords && factsOf(option).flags?.includes(flag as string));
    if (long) {
      set(place, settings, long, attached, true);
      continue;
    }
    const isPlain = !left.rest.length && (!/^-./s.test(word) || (!place.children.size && isNumber(word)));
    const isFirst = (how.positionalOptions || how.passThroughOptions) && !left.plain.length && !left.rest.length;
    if (isFirst && childNamed(place, word)) return { plain: [word], rest: words };
    if (isFirst && word === how.helpCommand) return { plain: [word, ...words], rest: [] };
    if (isFirst && place.facts.defaultSubcommand) return { plain: [], rest: [word, ...words] };
    (isPlain ? left.plain : left.rest).push(word, ...(how.passThroughOptions ? words.splice(0) : []));
  }
  return left;
}

function addUntyped(place: Place, settings: Settings, env: Env): void {
  const options = ownOptions(place);
  for (const option of options) {
    const text = option.spec.env === undefined ? undefined : env[option.spec.env];
    if (text !== undefined && !settings.get(keyOf(option))?.isTyped)
      set(place, settings, option, option.maxWords ? text : undefined, false);
  }
  for (const option of options.filter((one) => settings.get(keyOf(one))?.by === one)) {
    for (const [key, value] of Object.entries(option.spec.implies ?? {}))
      if (!settings.get(key)?.by) settings.set(key, { value });
  }
}

function enter(place: Place, before: Left, env: Env, all: Map<Place, Settings>): Reading {
  const { commander: how, handler, defaultSubcommand, externalSubcommands } = place.facts;
  if (!how) return { place, deed: RUNS, words: [...before.plain, ...before.rest] };
  if (how.executable) return { place, deed: RUNS, passedOn: [...before.plain, ...before.rest] };
  const settings: Settings = new Map();
  all.set(place, settings);
  const { plain: own, rest } = takeOptions(place, before.rest, settings);
  addUntyped(place, settings, env);
  const plain = [...before.plain, ...own];
  const words = [...plain, ...rest];

  const child = childNamed(place, plain[0]);
  if (child) return enter(child, { plain: plain.slice(1), rest }, env, all);
  if (how.helpCommand !== undefined && plain[0] === how.helpCommand) {
    const asked = plain[1] === undefined ? place : childNamed(place, plain[1]);
    throw new Ending(asked ?? place, asked ? PRINTS_HELP : { kind: "command", word: `${plain[1]}` });
  }
  if (rest.some((word) => how.helpFlags?.includes(word))) {
    return { place, deed: PRINTS_HELP, isFaulty: words.length > 1 };
  }
  const chosen = childNamed(place, defaultSubcommand) ?? (!handler && plain.length && place.children.get("*"));
  if (chosen) return enter(chosen, { plain, rest }, env, all);
  const isExternal = !handler && plain.length > 0 && externalSubcommands;
  if (!handler && place.children.size && !isExternal) {
    if (plain[0] !== undefined) throw new Ending(place, { kind: "command", word: plain[0] });
    throw new Ending(place, rest[0] === undefined ? { kind: "subcommand" } : unknownFlag(rest[0]));
  }
  if (rest[0] !== undefined && !how.allowUnknownOption && !isExternal) throw new Ending(place, unknownFlag(rest[0]));

  const given = new Map<string, unknown>();
  for (const [above, values] of all) addOptionValues(place, ownOptions(above), values, given);
  const hasMore = isExternal || addArguments(place, [...words], given).length > 0;
  return { place, deed: RUNS, given, words, passedOn: hasMore ? words : undefined };
}

function unknownFlag(word: string): Failure {
  return { kind: "flag", flag: word[1] === "-" ? (word.split("=")[0] as string) : word.slice(0, 2) };
}

function addOptionValues(place: Place, options: Input[], settings: Settings, given: Map<string, unknown>): void {
  const present = options.filter((option) => settings.has(keyOf(option)));
  for (const input of options) {
    if (present.includes(input)) given.set(input.name, settings.get(keyOf(input))?.value);
    else if (input.required) throw new Ending(place, { kind: "missing", input });
  }
  for (const input of present) {
    const other = present.find((one) => input.spec.conflictsWith?.includes(keyOf(one)));
    if (other) throw new Ending(place, { kind: "conflict", input, other });
  }
}

/** Gives the words that are left over. */
function addArguments(place: Place, words: string[], given: Map<string, unknown>): string[] {
  for (const input of place.arguments) {
    const { multi, choices } = input.spec;
    const share = words.splice(0, multi ? Infinity : 1);
    if (!share.length && input.required) throw new Ending(place, { kind: "missing", input });
    if (choices && share.some((word) => !choices.includes(word))) throw new Ending(place, { kind: "value", input });
    if (share.length) given.set(input.name, multi ? share : share[0]);
  }
  if (words.length && !place.facts.commander?.allowExcessArguments) throw new Ending(place, { kind: "argument" });
  return words;
}
