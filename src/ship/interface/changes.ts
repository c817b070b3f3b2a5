// What differs in one command, and which of that could break a line.
import { type Input, label } from "../../core/command/input.ts";
import type { ConfigSpec } from "../../core/command/spec.ts";
import { commandKeys, normalizeKey, optionAt, optionKeys } from "../../core/config/keys.ts";
import { quote, series } from "../../core/text/escape.ts";
import { type CommandFacts, FUNCTION, type InputFacts, isSame, SECRET } from "./format.ts";
import { flagsOf, ownerOf, type Pair } from "./pairs.ts";
import { factsOf, lineage, type Place } from "./rebuild.ts";
import { COMMAND_RULES, INPUT_RULES, namesInRules } from "./rules.ts";

/** A change that is not breaking by itself. */
export interface Note {
  readonly kind: "added" | "check by hand";
  readonly place: Place;
  readonly message: string;
  /** It is dropped if a breaking example has one of these words, or is about one of these inputs. */
  readonly unless?: readonly (string | Input)[];
  /** Whether it is dropped if any line of the command breaks. */
  readonly isTried?: boolean;
}

/** What lines should try. */
export interface Doubts {
  /** Inputs and built-in options, by their old names. */
  readonly inputs: Set<string>;
  /** Flags that have lost their meaning. */
  readonly flags: Set<string>;
  /** Words that were free for an argument, and may now mean more. */
  readonly words: Set<string>;
  /** For each subcommand, the words that may no longer lead to it. */
  readonly routes: Map<Place, string[]>;
  /** Whether the command itself has changed. */
  isChanged: boolean;
}

interface Changes {
  readonly notes: Note[];
  readonly doubts: Doubts;
}

export function changesIn(pair: Pair, pairs: ReadonlyMap<Place, Pair>): Changes {
  const doubts: Doubts = { inputs: new Set(), flags: new Set(), words: new Set(), routes: new Map(), isChanged: false };
  const changes: Changes = { notes: [], doubts };
  compareMethods(pair, changes);
  compareInputs(pair, changes);
  compareFlags(pair, changes);
  compareKeys(pair, doubts);
  compareChildren(pair, pairs, changes);
  return changes;
}

function changedKeys<Facts extends object>(old: Facts, now: Facts): (keyof Facts)[] {
  const keys = Object.keys({ ...old, ...now }) as (keyof Facts)[];
  return keys.filter((key) => !isSame(old[key], now[key]));
}

function verb(old: unknown, now: unknown): string {
  return old === undefined ? "added" : now === undefined ? "removed" : "changed";
}

const METHODS: Partial<Record<keyof CommandFacts, string>> = { handler: "run", validators: "validate" };

function compareMethods({ old, now }: Pair, { notes, doubts }: Changes): void {
  const parts = { options: 0, arguments: 0, commands: 0, aliases: 0, hide: 0 };
  for (const key of changedKeys({ ...old.facts, ...parts }, { ...now.facts, ...parts }) as (keyof CommandFacts)[]) {
    const what = key === "commander" ? "the way that it reads a line" : key === "groups" ? "a group" : undefined;
    const message = `${what ?? `${METHODS[key] ?? key}()`} was ${verb(old.facts[key], now.facts[key])}`;
    if (COMMAND_RULES[key as "handler"] === "by hand") {
      notes.push({ kind: "check by hand", place: now, message });
      continue;
    }
    notes.push({ kind: "added", place: now, message, isTried: true });
    doubts.isChanged ||= key !== "config" && !onlyAdds(key, old.facts, now.facts);
    if (key === "commander" || key === "standalone" || key === "hostsCalls") doubtAll(old, doubts);
    if (/^output/.test(key) && lineage(old).some(({ flags }) => flags.has("--json"))) doubts.inputs.add("--json");
    if (key === "config" && !keepsFiles(old.facts.config, now.facts.config)) doubts.inputs.add("--config");
    if (key !== "groups") continue;
    for (const { options } of [...(old.facts.groups ?? []), ...(now.facts.groups ?? [])])
      for (const name of options) doubts.inputs.add(name);
  }
}

/** Whether a method's change can break nothing beyond the flags and words that are compared anyway. */
function onlyAdds(key: keyof CommandFacts, old: CommandFacts, now: CommandFacts): boolean {
  if (key === "helpIfEmpty" || key === "subcommandRequired") return !now[key];
  return ["output", "outputEach", "version", "propagateVersion"].includes(key) && !old[key];
}

/** Whether every config file that was found is still found, and in the same order. */
function keepsFiles(old: ConfigSpec | undefined, now: ConfigSpec | undefined): boolean {
  if (!old || !now) return !old;
  const isAdded = (key: keyof ConfigSpec): boolean => key !== "name" && key !== "files" && old[key] === undefined;
  return changedKeys(old, now).every(isAdded);
}

function doubtAll({ inputs }: Place, doubts: Doubts): void {
  for (const name of inputs.keys()) doubts.inputs.add(name);
}

const REQUIRING = ["required", "requiredIf", "requiredIfAll", "requiredUnless", "requiredUnlessAll"] as const;

function compareInputs(pair: Pair, changes: Changes): void {
  const { old, now } = pair;
  const { notes, doubts } = changes;
  const variables = new Map<string | undefined, Input[]>();
  for (const input of old.inputs.values()) {
    if (input.spec.env) variables.set(input.spec.env, [...(variables.get(input.spec.env) ?? []), input]);
  }
  const formerOf = new Map<Input, Input>();
  for (const [name, input] of old.inputs) {
    const match = pair.inputs.get(name);
    if (match) formerOf.set(match, input);
    if (pair.parent?.old.inputs.get(name) === input && pair.parent.inputs.get(name) === match) continue;
    if (match) compareInput(now, input, match, changes);
    else doubts.inputs.add(name);
  }
  for (const input of now.inputs.values()) {
    const former = formerOf.get(input);
    const facts = factsOf(input);
    if (facts.env !== former?.spec.env) for (const { name } of variables.get(facts.env) ?? []) doubts.inputs.add(name);
    if (former) {
      // A rule goes by a name, which may now be another input's.
      for (const name of namesInRules(facts))
        if (pair.inputs.get(name)?.name !== name) doubtRenamed(pair, name, doubts);
      continue;
    }
    if (REQUIRING.some((key) => facts[key])) {
      doubts.isChanged = true;
      for (const name of namesInRules(facts)) doubts.inputs.add(name);
    }
    if (ownerOf(now, input) !== now) continue;
    const unless = [input, ...flagsOf(now, input.name)];
    notes.push({ kind: "added", place: now, message: `the ${input.kind} ${label(input)}`, unless });
  }
  if (!keepsArguments(pair)) {
    doubts.isChanged = true;
    for (const { name } of old.arguments) doubts.inputs.add(name);
  }
}

function doubtRenamed({ inputs }: Pair, name: string, doubts: Doubts): void {
  for (const [former, input] of inputs) if (input.name === name) doubts.inputs.add(former);
}

/** Whether words are shared out as before: the arguments are in order, and any new one only takes words that were too many. */
function keepsArguments({ old, now, inputs }: Pair): boolean {
  const isPlain = ({ spec }: Input): boolean => !spec.multi && !spec.trailing && !spec.last;
  const added = now.arguments.slice(old.arguments.length);
  const isKept = (one: Input, at: number): boolean => {
    const match = now.arguments[at];
    return inputs.get(one.name) === match && (one.required === match?.required || old.arguments.length === 1);
  };
  return (
    old.arguments.every(isKept) &&
    (!added.length || (old.arguments.every(isPlain) && added.every(({ spec }) => !spec.trailing && !spec.last)))
  );
}

const WIDER: Partial<Record<keyof InputFacts, string>> = {
  type: "takes decimals too",
  choices: "takes more values",
  choiceAliases: "takes more spellings of its choices",
  ignoreCase: "takes its choices in any case",
  min: "takes smaller numbers",
  max: "takes greater numbers",
  env: "can be set by a variable",
  config: "can be set by more config files",
  required: "is no longer required",
};

function compareInput(place: Place, old: Input, now: Input, { notes, doubts }: Changes): void {
  const [before, after] = [factsOf(old), factsOf(now)];
  if (old.kind !== now.kind) doubts.inputs.add(old.name);
  for (const key of changedKeys(before, after)) {
    const rule = INPUT_RULES[key] ?? "spelling";
    if (rule === "spelling") continue;
    const message = `the ${key === "secretChoices" ? "number of choices" : key} of ${label(now)} was ${verb(before[key], after[key])}`;
    const isOpaque = key === "default" && [before[key], after[key]].some((one) => one === FUNCTION || one === SECRET);
    if (rule === "by hand" || isOpaque) notes.push({ kind: "check by hand", place, message });
    if (rule === "by hand") continue;
    const widens = typeof rule === "function" && rule(before, after);
    if (!widens) doubts.inputs.add(old.name);
    const wider = widens && WIDER[key] && `${label(now)} ${WIDER[key]}`;
    if (!isOpaque) notes.push({ kind: "added", place, message: wider || message, unless: [old], isTried: !widens });
  }
}

/** Whether a word that looks like an option, but is none here, can be part of a working line. */
function takesUnknownFlags({ facts, arguments: own }: Place): boolean {
  const { defaultSubcommand, commander, commands = {} } = facts;
  // In commander, a flag may take a word that was meant for a subcommand.
  if (commander && (commander.allowUnknownOption || commander.executable || Object.keys(commands).length)) return true;
  return defaultSubcommand !== undefined || own.some(({ spec }) => spec.allowHyphenValues);
}

function compareFlags({ old, now, inputs }: Pair, { notes, doubts }: Changes): void {
  const known = new Set(inputs.values());
  for (const [flag, { input, role }] of old.flags) {
    const meaning = now.flags.get(flag);
    const expected = input.kind === "built-in" ? input : inputs.get(input.name);
    if (meaning?.input === expected && meaning?.role === role) continue;
    doubts.inputs.add(input.name);
    doubts.flags.add(flag);
  }
  const added = new Map<Input, string[]>();
  for (const [flag, { input }] of now.flags) {
    if (old.flags.has(flag)) continue;
    // A digit makes a flag of a negative number. In commander, `-ws` may be one flag or a bundle.
    if (takesUnknownFlags(old) || /^-(\d|\.|[^-].)/.test(flag)) doubts.words.add(flag);
    const isNewAbove = now.parent?.flags.get(flag)?.input === input && !old.parent?.flags.has(flag);
    if (known.has(input) && !isNewAbove) added.set(input, [...(added.get(input) ?? []), flag]);
  }
  for (const [input, flags] of added) {
    const isGlobal = ownerOf(now, input) !== now;
    const message = `${label(input)} can be typed ${isGlobal ? "after this command" : `as ${series(flags, "or")}`}`;
    notes.push({ kind: "added", place: now, message, unless: flags });
  }
}

/** The keys of a config file's table. */
function compareKeys({ old, now, inputs }: Pair, doubts: Doubts): void {
  if (!old.level?.root.config || !now.level?.root.config) return;
  const isKept = ([name, input]: [string, Input]): boolean => {
    const match = inputs.get(name);
    const keysOf = ({ name, spec }: Input): unknown => [name, spec.long, spec.aliases, spec.hiddenAliases, spec.global];
    return !!match && !input.spec.keyValue && isSame(keysOf(input), keysOf(match));
  };
  if (old.inputs.size === now.inputs.size && [...old.inputs].every(isKept)) return;
  const [before, after] = [optionKeys(old.level), optionKeys(now.level)];
  const [oldTables, tables] = [commandKeys(old.level), commandKeys(now.level)];
  for (const key of new Set([before, after].flatMap(({ exact, loose }) => [...exact.keys(), ...loose.keys()]))) {
    const option = optionAt(before, key);
    if (!option || option.spec.config === false) continue;
    const loose = before.loose.get(key);
    const isTable = option.spec.keyValue && tables.has(normalizeKey(key)) && !oldTables.has(normalizeKey(key));
    if (isTable || optionAt(after, key) !== inputs.get(option.name)) doubts.inputs.add(option.name);
    if (loose && after.loose.get(key) !== inputs.get(loose.name)) doubts.inputs.add(loose.name);
  }
}

/** The subcommand that each word leads to, prefixes included. */
function wordsOf({ children, facts }: Place): Map<string, Place> {
  const prefixes = new Map<string, Place | undefined>();
  for (const [name, child] of facts.inferSubcommands ? children : []) {
    for (let end = child.facts.hide ? 0 : name.length - 1; end > 0; end--) {
      const prefix = name.slice(0, end);
      prefixes.set(prefix, prefixes.has(prefix) ? undefined : child);
    }
  }
  const words = new Map<string, Place>();
  for (const [name, child] of children)
    for (const word of [name, ...(child.facts.aliases ?? [])]) words.set(word, child);
  for (const [prefix, child] of prefixes)
    if (child && !words.has(prefix) && prefix !== "help") words.set(prefix, child);
  // An ambiguous prefix leads nowhere, but it is not free for an argument either.
  for (const [prefix, child] of prefixes) if (!child && !words.has(prefix)) words.set(prefix, undefined as never);
  return words;
}

function compareChildren({ old, now }: Pair, pairs: ReadonlyMap<Place, Pair>, { notes, doubts }: Changes): void {
  if (!old.children.size && !now.children.size) return;
  const [before, after] = [wordsOf(old), wordsOf(now)];
  for (const [word, child] of before) {
    if (!child || (pairs.has(child) && after.get(word) === pairs.get(child)?.now)) continue;
    doubts.routes.set(child, [...(doubts.routes.get(child) ?? []), word]);
  }
  const { externalSubcommands, defaultSubcommand, commander, commands = {} } = old.facts;
  const takesWords = old.arguments.length || externalSubcommands || defaultSubcommand !== undefined;
  const isFree = takesWords || commander?.allowExcessArguments || (commander && "*" in commands);
  const kept = new Set([...old.children.values()].map((child) => pairs.get(child)?.now));
  const added = new Map<Place, string[]>();
  for (const [word, child] of after) {
    if (before.has(word)) continue;
    if (isFree || word === "help") doubts.words.add(word);
    if (child) added.set(child, [...(added.get(child) ?? []), word]);
  }
  if (!old.children.size !== !now.children.size || before.has("help") !== after.has("help")) doubts.words.add("help");
  for (const [child, unless] of added) {
    const name = child.path.at(-1) as string;
    const names = unless.filter((word) => word === name || child.facts.aliases?.includes(word)).map((w) => quote(w));
    if (!kept.has(child)) notes.push({ kind: "added", place: now, message: `the command ${quote(name)}`, unless });
    else if (names.length)
      notes.push({ kind: "added", place: child, message: `it can be typed as ${series(names, "or")}`, unless });
  }
}
