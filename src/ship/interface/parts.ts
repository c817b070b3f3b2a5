// The pieces that examples are put together from: one use of an option, a variable, a config key, or the arguments.
import { CONFIG } from "../../core/command/flags.ts";
import { capacity, type Input } from "../../core/command/input.ts";
import type { Scalar } from "../../core/command/spec.ts";
import { normalizeKey, optionAt, optionKeys } from "../../core/config/keys.ts";
import type { Example } from "./reading.ts";
import { type Flag, lineage, type Place } from "./rebuild.ts";
import { asTyped, awkwardValues, sample, tellingValues } from "./samples.ts";

/** A config file, with the key of `package.json` that holds the config. */
export interface ConfigFile {
  readonly path: string;
  readonly key?: string;
}

export interface Part {
  /** The name of the input that it gives a value. */
  readonly name?: string;
  readonly words?: readonly string[];
  /** How many subcommands come before the words. */
  readonly depth?: number;
  /** Whether the words are all the arguments. */
  readonly fillsArguments?: boolean;
  readonly env?: Example["env"];
  readonly files?: Example["files"];
  readonly setting?: { readonly file: ConfigFile; readonly keys: readonly string[]; readonly value: unknown };
}

/** `route` has a word for each subcommand, or `undefined` for a default one that is left out. */
export function exampleOf(route: readonly (string | undefined)[], parts: readonly Part[]): Example {
  const argv: string[] = [];
  for (let depth = 0; depth <= route.length; depth++) {
    for (const part of parts) if (part.words && (part.depth ?? route.length) === depth) argv.push(...part.words);
    const word = route[depth];
    if (word !== undefined) argv.push(word);
  }
  const [env, files] = [{}, {} as Record<string, string>];
  const tables = new Map<string, Table>();
  for (const part of parts) {
    Object.assign(env, part.env);
    Object.assign(files, part.files);
    if (!part.setting) continue;
    const { file, keys, value } = part.setting;
    const table = withKey(tables.get(file.path), file.key === undefined ? keys : [file.key, ...keys], value);
    tables.set(file.path, table);
    files[file.path] = JSON.stringify(table);
  }
  return { argv, env, files };
}

type Table = Record<string, unknown>;

function withKey(table: Table = {}, [key = "", ...below]: readonly string[], value: unknown): Table {
  return { ...table, [key]: below.length ? withKey(Object(table[key]), below, value) : value };
}

const repeat = (count: number, make: (turn: number) => string): string[] =>
  Array.from({ length: Math.max(count, 0) }, (_, turn) => make(turn));

/** The fewest words that give an input a value, starting with `first`. */
function valuesOf(input: Input, first = sample(input), count = Math.max(input.minWords, 1)): string[] {
  return repeat(count, (turn) => (turn ? sample(input, turn) : first));
}

/** The words for the required arguments, and for those that have to come before the `chosen` one's. */
export function argumentsPart(place: Place, chosen?: Input, words?: readonly string[]): Part {
  const at = chosen && !chosen.spec.last ? place.arguments.indexOf(chosen) : -1;
  const all = place.arguments.flatMap((input, position) => {
    const full = position < at && capacity(input) < Infinity ? capacity(input) : undefined;
    const plain = sample(input, input.type === "string" && !input.spec.choices ? 0 : position);
    const free = place.children.has(plain) || plain === "help" ? sample(input, 1 + position) : plain;
    const isNeeded = input === chosen || input.required || position < at;
    const own = input === chosen && words ? words : isNeeded ? valuesOf(input, free, full) : [];
    return input.spec.last && own.length ? ["--", ...own] : own;
  });
  return { words: all, fillsArguments: true, ...(chosen && { name: chosen.name }) };
}

interface Spelling extends Flag {
  readonly flag: string;
  readonly depth: number;
}

/** Each way to type an option on the way to a place: the nearest first, and long flags before short ones. */
function spellingsOf(place: Place, name: string): Spelling[] {
  const found: Spelling[] = [];
  for (const { flags, path } of lineage(place).reverse()) {
    for (const [flag, { input, role }] of flags)
      if (input.name === name) found.push({ flag, depth: path.length, input, role });
  }
  return found;
}

/** A flag with a value, typed so that the next word is not taken for one more. */
function use({ flag, depth, input, role }: Spelling, value?: string): Part {
  const { name, minWords, maxWords, spec } = input;
  if (input === CONFIG) return { name, depth, words: [flag, "other.json"], files: { "other.json": "{}" } };
  if (role === "file") return { name, depth, words: [flag, "value.txt"], files: { "value.txt": sample(input) } };
  if (role === "off" || !maxWords) return { name, depth, words: [flag] };
  // Its values would have to follow `=`, where only one fits.
  if (minWords > 1 && spec.defaultMissingValue !== undefined && spec.requireEquals !== false)
    return { name, depth, words: [flag] };
  const values = valuesOf(input, value, minWords > 1 && maxWords < 100 ? maxWords : undefined);
  const isOpen = maxWords > values.length || spec.defaultMissingValue !== undefined || values[0]?.startsWith("-");
  if (isOpen && minWords <= 1) return { name, depth, words: [`${flag}=${values[0]}`] };
  return { name, depth, words: [flag, ...values, ...(spec.valueTerminator ? [spec.valueTerminator] : [])] };
}

export function flagPart({ flags, path }: Place, flag: string): Part {
  return use({ ...(flags.get(flag) as Flag), flag, depth: path.length });
}

/** The plainest way to give an input a value. */
export function plainPart(place: Place, input: Input, value?: string): Part | undefined {
  if (input.kind === "argument")
    return argumentsPart(place, input, value === undefined ? undefined : valuesOf(input, value));
  const spelling = spellingsOf(place, input.name).find(({ role }) => role === "value");

  if (spelling && value !== undefined && !input.maxWords) {
    const { flag } = spelling;
    return {
      ...use(spelling),
      words: input.type === "count" ? repeat(Math.min(Number(value), 9), () => flag) : [`${flag}=${value}`],
    };
  }
  return spelling && use(spelling, value);
}

function countsOf(old: Input, now: Input = old): number[] {
  const counts = [old.minWords, old.minWords + 1, old.maxWords, now.minWords - 1, now.maxWords + 1, 2 * old.minWords];
  return [...new Set(counts)].filter((count) => count >= 0 && count < 100);
}

/** Each flag of an option, and each kind of value that it takes. */
export function* typedParts(place: Place, old: Input, now: Input | undefined): Generator<Part> {
  if (old.kind === "argument") {
    for (const value of [sample(old), ...tellingValues(old, now), ...awkwardValues(old, now)])
      yield argumentsPart(place, old, valuesOf(old, value));
    for (const count of countsOf(old, now)) yield argumentsPart(place, old, valuesOf(old, undefined, count));
    yield argumentsPart(place, old, [...valuesOf(old), "--", "-x"]);
    return;
  }
  const spellings = spellingsOf(place, old.name);
  const main = spellings.filter(({ role }) => role === "value");
  for (const value of tellingValues(old, now)) yield plainPart(place, old, value) ?? {};
  for (const spelling of spellings) yield use(spelling);
  if (old === CONFIG) return;
  // Above, a command may declare the option with other keys, and a subcommand follows its values.
  const firstAt = (depth: number): Spelling[] => main.filter((one) => one.depth === depth).slice(0, 1);
  for (const spelling of [...new Set(main.map(({ depth }) => depth))].flatMap(firstAt)) {
    const { flag, depth, input } = spelling;
    const part = (...words: string[]): Part => ({ name: old.name, depth, words });
    const [first = [], second = []] = [0, 1].map((turn) => use(spelling, sample(input, turn)).words);
    yield part(...first, ...second);
    yield part(`${flag}=${sample(input, 1)}`);
    if (!input.maxWords) continue;
    const end = input.spec.valueTerminator === undefined ? [] : [input.spec.valueTerminator];
    for (const count of countsOf(input, now)) {
      yield part(flag, ...valuesOf(input, undefined, count), ...end);
      if (end.length) yield part(flag, ...valuesOf(input, undefined, count));
    }
    yield part(flag);
    for (const value of awkwardValues(input, now)) yield part(flag, ...valuesOf(input, value), ...end);
    const short = main.find((one) => one.depth === depth && one.flag.length === 2)?.flag;
    if (short) yield* [part(short + sample(input)), part(short + short.slice(1))];
  }
}

/** Where the program looks for config files. The first two are the project's usual one and the user's. */
export function configFilesOf(place: Place, program: string): ConfigFile[] {
  const config = place.level?.flags.get("--config") === CONFIG && lineage(place)[0]?.facts.config;
  if (!config) return [];
  const { name = program, files = [name], rc, packageJson, upward } = config;
  const paths = [
    ...files.map((stem) => `${stem}.json`),
    ...(rc ? [`.${name}rc`, `.${name}rc.json`, `.config/${name}.json`] : []),
  ];
  const near: ConfigFile[] = paths.map((path) => ({ path }));
  if (packageJson) near.push({ path: "package.json", key: packageJson === true ? name : packageJson });
  const above = upward ? near.map((file) => ({ ...file, path: `../${file.path}` })) : [];
  return [...near.slice(0, 1), { path: `~/.config/${name}/config.json` }, ...near.slice(1), ...above];
}

/** Each table and key that sets an option, the nearest table first. */
function keysOf(place: Place, { name, spec }: Input): string[][] {
  const names = [name, ...(spec.aliases ?? [])];
  const spelled = [...names.flatMap((one) => [normalizeKey(one), normalizeKey(one).replaceAll("-", "_")]), ...names];
  const others = [...(typeof spec.long === "string" ? [spec.long] : []), ...(spec.hiddenAliases ?? [])];
  const camel = names.map((one) => normalizeKey(one).replace(/-(.)/g, (_, letter) => letter.toUpperCase()));
  return lineage(place)
    .reverse()
    .flatMap(({ level, path }) => {
      const table = level && place.level?.chain.includes(level) ? optionKeys(level) : undefined;
      const keys = [...new Set([...spelled, ...others, ...camel])].filter(
        (key) => table && optionAt(table, key)?.name === name,
      );
      return keys.map((key) => [...path, key]);
    });
}

/** A value as a config file holds it. */
function asData(input: Input, text: string): unknown {
  const scalar = (word: string): Scalar =>
    input.type !== "string" && /^(true|false|-?[\d.]+)$/.test(word) ? JSON.parse(word) : word;
  if (input.spec.keyValue) return { [text.slice(0, text.indexOf("="))]: scalar(text.slice(text.indexOf("=") + 1)) };
  return input.depth ? valuesOf(input, text).map(scalar) : scalar(text);
}

/** A variable, and each of these config files, giving an input a value. Each gives another. */
export function untypedParts(place: Place, input: Input, files: readonly ConfigFile[], value?: string): Part[] {
  const { name, spec } = input;
  const turn = (count: number): string => value ?? sample(input, input.type === "boolean" ? 0 : count);
  const text = valuesOf(input, turn(1)).join(spec.valueDelimiter ?? "");
  const parts: Part[] = spec.env === undefined ? [] : [{ name, env: { [spec.env]: text } }];
  const allowed = files.filter(({ path }) => spec.config === undefined || (spec.config && path.startsWith("~")));
  const [keys] = input.kind === "option" && allowed.length ? keysOf(place, input) : [];
  for (const [at, file] of keys ? allowed.entries() : []) {
    parts.push({ name, setting: { file, keys: keys as string[], value: asData(input, turn(at + 2)) } });
  }
  return parts;
}

/** Each key of an option, and each kind of value that a variable or a config file can give it. */
export function* otherUntypedParts(
  place: Place,
  old: Input,
  now: Input | undefined,
  files: readonly ConfigFile[],
): Generator<Part> {
  const [variable, ...plain] =
    old.spec.env === undefined ? [undefined, ...untypedParts(place, old, files)] : untypedParts(place, old, files);
  if (!variable && !plain.length) return;
  const { name, spec } = old;
  const values = [
    sample(old),
    sample(old, 1),
    ...tellingValues(old, now),
    ...awkwardValues(old, now),
    asTyped(old, "0"),
  ];
  if (spec.env !== undefined) for (const value of values) yield { name, env: { [spec.env]: value } };
  const setting = plain[0]?.setting;
  if (!setting) return;
  for (const keys of keysOf(place, old).slice(1)) yield { name, setting: { ...setting, keys } };
  const lists = countsOf(old, now).map((count) => valuesOf(old, undefined, count));
  const data = [
    ...values.map((value) => asData(old, value)),
    ...values,
    false,
    ...(old.depth ? [...lists, [], [valuesOf(old)]] : []),
  ];
  for (const value of data) yield { name, setting: { ...setting, value } };
}
