// The lines to try for one command's doubts, the likeliest to break first.
import { CONFIG, HELP, JSON_OUTPUT, VERSION } from "../../core/command/flags.ts";
import type { Input } from "../../core/command/input.ts";
import type { Doubts } from "./changes.ts";
import type { Pair } from "./pairs.ts";
import {
  argumentsPart,
  type ConfigFile,
  configFilesOf,
  flagPart,
  otherUntypedParts,
  type Part,
  plainPart,
  typedParts,
  untypedParts,
} from "./parts.ts";
import type { Failure } from "./reading.ts";
import { factsOf, lineage, type Place } from "./rebuild.ts";
import { namesInRules } from "./rules.ts";
import { asTyped, edgeValues, sample } from "./samples.ts";

/** The parts that a line is about. What else the command requires is added later. */
export type Draft = readonly Part[];

/** One command's search. */
export interface Search {
  readonly pair: Pair;
  readonly doubts: Doubts;
  readonly program: string;
  /** Whether a line has already shown an input to be broken. */
  isSettled(input: Input): boolean;
}

/** How many mixtures of three or more parts are tried where rules tie inputs together. */
const MIXTURES = 600;

/** Stands for a line with no words, where variables and config files give all that is required. */
export const NOTHING_TYPED: Part = { fillsArguments: true };

/** Marks a draft that tests where config files are looked for, and not the option that it sets. */
export const ABOUT_FILES: Part = {};

/** The parts that might each give a command what it lacks, the plainest first. */
export function remedies(place: Place, failure: Failure, program: string, isUntyped: boolean): Part[] {
  if (failure.kind === "subcommand") {
    const [first] = place.arguments;
    const words = [place.facts.externalSubcommands ? "word" : "--"];
    return [first ? argumentsPart(place, first) : { words, fillsArguments: true }];
  }
  if (failure.kind !== "missing") return [];
  const excuses = (failure.input.spec.requiredUnless ?? []).flatMap((name) => place.inputs.get(name) ?? []);
  return (failure.group ?? [failure.input, ...excuses]).flatMap((input) => {
    // Typed, an option with an action would run in place of the command.
    const untyped = isUntyped || input.spec.action ? untypedParts(place, input, configFilesOf(place, program)) : [];
    const [file] = [...place.flags].find(([, flag]) => flag.input === input && flag.role === "file") ?? [];
    const typed =
      input.spec.action && file
        ? flagPart(place, file)
        : plainPart(place, input, input.type === "count" ? `${input.spec.min || 1}` : undefined);
    return [...untyped.slice(0, 1), ...(typed && !isUntyped ? [typed] : [])];
  });
}

export function* draftsFor(search: Search): Generator<Draft> {
  const { pair, doubts } = search;
  const place = pair.old;
  const files = configFilesOf(place, search.program);
  const usual = files.slice(0, 2);
  const doubted = [...doubts.inputs].flatMap((name) => inputNamed(place, name) ?? []);
  const open = (): Input[] => doubted.filter((input) => !search.isSettled(input));

  yield [];
  const fresh = open();
  for (const flag of doubts.flags) yield [flagPart(place, flag)];
  for (const input of fresh) for (const part of typedParts(place, input, pair.inputs.get(input.name))) yield [part];
  for (const input of fresh) for (const part of untypedParts(place, input, usual)) yield [part];
  for (const word of doubts.words) yield* draftsWithWord(place, word);
  if (doubts.isChanged) for (const part of commandParts(place)) yield [part];
  for (const draft of doubts.inputs.has(CONFIG.name) ? draftsWithFiles(place, files) : []) {
    if (search.isSettled(CONFIG)) break;
    yield [...draft, ABOUT_FILES];
  }
  for (const input of open())
    for (const part of otherUntypedParts(place, input, pair.inputs.get(input.name), usual)) yield [part];

  const deeper = open().filter((input) => input !== CONFIG);
  const tied = tiedInputs(pair, deeper, doubts.isChanged);
  const plain = new Map(tied.map((input) => [input, plainParts(pair, input, usual)]));
  const neighbours = [...[...plain.values()].flat(), ...wordParts(place), ...anotherFlag(place, tied)];
  if (doubts.isChanged) for (const part of neighbours) yield [part];
  for (const input of deeper) {
    const own = [...typedParts(place, input, pair.inputs.get(input.name)), ...(plain.get(input) ?? [])];
    for (const part of own) {
      if (search.isSettled(input)) break;
      for (const other of neighbours) yield* bothOrders(part, other);
    }
  }
  if (doubts.isChanged)
    for (const part of wordParts(place)) for (const other of neighbours) yield* bothOrders(part, other);
  if (tied.length > 1) yield* mixtures([...plain.values()]);
}

/** An option above counts too, since a standalone command lets it be typed. */
function inputNamed(place: Place, name: string): Input | undefined {
  const builtIn = [HELP, VERSION, JSON_OUTPUT, CONFIG].find((input) => input.name === name);
  const above = lineage(place).findLast(({ inputs }) => inputs.get(name)?.kind === "option");
  return builtIn ?? place.inputs.get(name) ?? above?.inputs.get(name) ?? (name === "json" ? JSON_OUTPUT : undefined);
}

function* bothOrders(one: Part, other: Part): Generator<Draft> {
  if (one.fillsArguments && other.fillsArguments) return;
  yield [one, other];
  if (one.words && other.words) yield [other, one];
}

/** A word that has a new meaning: alone, as each argument, and as a negative number. */
function* draftsWithWord(place: Place, word: string): Generator<Draft> {
  const isNumber = /^-[\d.]$/.test(word);
  for (const input of isNumber ? place.inputs.values() : place.arguments) {
    const starts = isNumber
      ? [`${word}0`, `${word}.5`, ...edgeValues(input).filter((one) => one.startsWith(word))]
      : [];
    for (const value of [word, ...starts]) {
      const part = plainPart(place, input, input.spec.keyValue ? `${value}=${asTyped(input, "4").slice(4)}` : value);
      const [flag, ...attached] = part?.words?.[0]?.split("=") ?? [];
      const isAttached = input.kind === "option" && attached.length > 0;
      if (part) yield [isAttached ? { ...part, words: [flag as string, attached.join("=")] } : part];
    }
  }
  // Above a default subcommand or under commander, it may also stand before a subcommand's name.
  for (let depth = place.path.length; depth >= 0; depth--) {
    yield [{ depth, words: [word] }];
    yield [{ depth, words: [word], fillsArguments: true }];
  }
  if (!place.level) yield [argumentsPart(place, place.arguments.at(-1)), { words: [word] }];
  for (const [flag, { input }] of isNumber ? place.flags : []) {
    if (input.maxWords > 1) yield [{ words: [flag, sample(input), word] }];
  }
}

function wordParts(place: Place): Part[] {
  const last = place.arguments.at(-1);
  const filled = place.arguments.map((input) => argumentsPart(place, input));
  const full = argumentsPart(place, last).words ?? [];
  const more = [["word"], ["-x"], ["-1"], ["--", "-x"]].map((words) => ({
    words: [...full, ...words],
    fillsArguments: true,
  }));
  return [...filled, ...more, { words: ["--"] }, { words: ["word"], fillsArguments: true }];
}

/** What any command may be asked. */
function* commandParts(place: Place): Generator<Part> {
  yield NOTHING_TYPED;
  yield* wordParts(place);
  for (const [flag, { input }] of place.flags)
    if (input.kind === "built-in" && input !== CONFIG) yield { words: [flag], fillsArguments: input !== JSON_OUTPUT };
  yield { words: [place.facts.commander?.helpCommand ?? "help"], fillsArguments: true };
  yield { words: ["--config", "other.json"], files: { "other.json": "{}" } };
}

/** Each config file, and each two of them, of which one has to win. */
function* draftsWithFiles(place: Place, files: readonly ConfigFile[]): Generator<Draft> {
  const options = [...place.inputs.values()].filter(({ kind, spec }) => kind === "option" && spec.config !== false);
  for (const input of options.slice(0, 4)) {
    const [first = [], second = []] = [0, 1].map((turn) => {
      const value = edgeValues(input)[turn];
      const text = input.type === "boolean" ? `${turn === 0}` : value && asTyped(input, value);
      return untypedParts(place, input, files, text).filter(({ setting }) => setting);
    });
    for (const part of [...first, ...second]) yield [part];
    for (const [at, part] of first.entries()) for (const other of second.slice(at + 1)) yield [part, other];
  }
}

/** The doubted inputs, and all that rules or a shared variable tie to them in either tree. */
function tiedInputs({ old, now, inputs }: Pair, doubted: readonly Input[], isChanged: boolean): Input[] {
  const formerName = new Map([...inputs].map(([name, input]) => [input.name, name]));
  const knots = [old, now].flatMap((place) => {
    const named = (name: string): string[] => {
      const setters = [...place.inputs.values()].filter((input) => factsOf(input).sets === name);
      return setters.length ? setters.map((input) => input.name) : [name];
    };
    const groups = lineage(place).flatMap(({ facts }) => (facts.groups ?? []).map(({ options }) => options));
    const rules = [...place.inputs.values()].map((input) => {
      const facts = factsOf(input);
      return [input.name, ...[...namesInRules(facts), ...(facts.sets ? [facts.sets] : [])].flatMap(named)];
    });
    const all = [...groups, ...rules].filter((names) => new Set(names).size > 1);
    return place === old ? all : all.map((names) => names.map((name) => formerName.get(name) ?? name));
  });
  const names = new Set([
    ...doubted.map(({ name }) => (name === "--json" ? "json" : name)),
    ...(isChanged ? knots.flat() : []),
  ]);
  // An action runs in place of all else, so it counts beside any other input.
  for (const input of old.inputs.values()) if (input.spec.action) names.add(input.name);
  for (const name of names)
    for (const knot of knots) if (knot.includes(name)) for (const other of knot) names.add(other);
  return [...names].flatMap((name) => inputNamed(old, name) ?? []);
}

/** An input given from each source, turned off, and with each value that a condition names. */
function plainParts({ old, now, inputs }: Pair, input: Input, files: readonly ConfigFile[]): Part[] {
  const named = [old, now].flatMap((place) => {
    const name = place === old ? input.name : (inputs.get(input.name)?.name ?? input.name);
    const conditions = [...place.inputs.values()].flatMap(({ spec }) => [
      spec.requiredIf ?? {},
      spec.requiredIfAll ?? {},
    ]);
    return conditions.flatMap((condition) => (Object.hasOwn(condition, name) ? condition[name] : []) ?? []);
  });
  const texts = named.map((value) => `${value}`);
  const unnamed = texts.length
    ? edgeValues(input)
        .filter((text) => !texts.includes(text))
        .slice(0, 1)
    : [];
  const values = [...new Set([...texts, ...unnamed])].map((text) => asTyped(input, text));
  const off = [...(lineage(old).at(-1)?.flags ?? [])].find(([, one]) => one.input === input && one.role === "off");
  const parts = [undefined, ...values].flatMap((value) => [
    plainPart(old, input, value) ?? [],
    untypedParts(old, input, files, value),
  ]);
  const isSwitch = input.type === "boolean" && !input.depth;
  const others = isSwitch
    ? [plainPart(old, input, "false") ?? [], untypedParts(old, input, files.slice(0, 1), "false")]
    : [];
  return [...parts, ...others, off && !isSwitch ? { name: input.name, words: [off[0]] } : []].flat();
}

/** A flag that has nothing to do with the rest, to stand after an option's values or an argument. */
function anotherFlag(place: Place, tied: readonly Input[]): Part[] {
  const others = [...place.flags.values()].filter(({ input }) => input.kind === "option" && !tied.includes(input));
  const part = others[0] && plainPart(place, others[0].input);
  const help = [...place.flags].find(([, { input }]) => input === HELP);
  return [...(part ? [part] : []), ...(help ? [{ words: [help[0]] }] : [])];
}

/** Random choices among the parts of each input, the same at every run. */
function* mixtures(choices: readonly (readonly Part[])[]): Generator<Draft> {
  let state = 1;
  const below = (limit: number): number => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  const all = choices.reduce((count, parts) => count * (parts.length + 1), 1);
  for (let turn = 0; turn < Math.min(MIXTURES, 4 * all); turn++) {
    const draft: Part[] = [];
    for (const parts of choices) {
      // The first part is the typed one, which most rules are about.
      const part = below(5) < 2 ? undefined : parts[below(2) ? 0 : below(parts.length || 1)];
      if (part && !(part.fillsArguments && draft.some((other) => other.fillsArguments)))
        draft.splice(below(draft.length + 1), 0, part);
    }
    yield draft;
  }
}
