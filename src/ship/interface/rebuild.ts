// Makes a tree that Cheer's own parser can read from an interface, with none of the author's code in it.
import { command, hostingCalls } from "../../core/command/builder.ts";
import { childLevel } from "../../core/command/children.ts";
import { rootLevel } from "../../core/command/create-level.ts";
import { HELP, negated, VERSION } from "../../core/command/flags.ts";
import { createInput, type Input } from "../../core/command/input.ts";
import type { Level } from "../../core/command/level.ts";
import type { RootCommand } from "../../core/command/mountable.ts";
import type { Scalar, Spec } from "../../core/command/spec.ts";
import { type CommandFacts, type Hashed, hashed, type InputFacts, type Interface } from "./format.ts";

/** What a flag does to its input. */
export interface Flag {
  readonly input: Input;
  readonly role: "value" | "off" | "file";
}

/** A command at its place in a rebuilt tree, whichever parser reads it. */
export interface Place {
  readonly facts: CommandFacts;
  readonly parent: Place | undefined;
  /** Missing where commander reads the line. */
  readonly level?: Level;
  readonly path: readonly string[];
  readonly children: Map<string, Place>;
  /** All that gets a value in a run, by name. */
  readonly inputs: ReadonlyMap<string, Input>;
  readonly arguments: readonly Input[];
  /** Every spelling that may be typed, the `--no-` forms too. */
  readonly flags: ReadonlyMap<string, Flag>;
}

export interface Tree {
  readonly name: string;
  readonly top: Place;
  /** Under commander, it has only the commands that were mounted with Cheer. */
  readonly root: RootCommand;
  readonly places: ReadonlyMap<Level, Place>;
}

const FACTS = Symbol("facts");

export function factsOf({ spec }: Input): InputFacts {
  return (spec as { [FACTS]?: InputFacts })[FACTS] ?? {};
}

/** A place and those above it, outermost first. */
export function lineage(place: Place): Place[] {
  return place.parent ? [...lineage(place.parent), place] : [place];
}

export async function rebuild({ name, root: facts }: Interface): Promise<Tree> {
  const own = facts.commander ? mountedPart(facts) : facts;
  const root = declare(name, own, new Map(), conditionValues(facts));
  const places = new Map<Level, Place>();

  async function enter(level: Level, facts: CommandFacts, parent: Place | undefined): Promise<Place> {
    // The program has passed `check`. A stand-in for a secret need not.
    level.mistakes.length = 0;
    const place = facts.commander ? commanderPlace(facts, [], undefined) : cheerPlace(level, facts, parent);
    places.set(level, place);
    for (const mount of level.definition.mounts) {
      const below = facts.commands?.[mount.name] as CommandFacts;
      place.children.set(mount.name, await enter(await childLevel(level, mount), below, place));
    }
    return place;
  }
  return { name, root, places, top: await enter(rootLevel(root), facts, undefined) };
}

function mountedPart({ commands = {}, version, propagateVersion }: CommandFacts): CommandFacts {
  const mounted = Object.entries(commands).filter(([, child]) => !child.commander);
  return { commands: Object.fromEntries(mounted), ...(version && propagateVersion && { version, propagateVersion }) };
}

/** Each value that a condition names, by its hash. Only for these does it matter what a default is. */
function conditionValues(facts: CommandFacts, found = new Map<Hashed, Scalar>()): Map<Hashed, Scalar> {
  for (const { requiredIf = {}, requiredIfAll = {} } of Object.values(facts.options ?? {})) {
    for (const value of [...Object.values(requiredIf), ...Object.values(requiredIfAll)].flat())
      found.set(hashed(value), value);
  }
  for (const child of Object.values(facts.commands ?? {})) conditionValues(child, found);
  return found;
}

/** A default with the items that conditions name, if it has any. One of those fills the other places of a list. */
function knownDefault(hash: Hashed, known: ReadonlyMap<Hashed, Scalar>): unknown {
  const filler = ([hash] as string[]).flat(2).find((item) => known.has(item));
  const restore = (item: Hashed): unknown =>
    typeof item === "string" ? (known.get(item) ?? known.get(filler as string)) : item.map(restore);
  return filler === undefined ? undefined : restore(hash);
}

function nothing(): void {}

function specOf(facts: InputFacts, known: ReadonlyMap<Hashed, Scalar>, earlier: InputFacts = {}): Spec {
  const { numArgs, action, default: hash } = facts;
  const spec: Record<string | symbol, unknown> = {};
  // The facts are complete, so nothing may be inherited.
  for (const key in earlier) spec[key] = undefined;
  for (const key in facts) if (!NOT_REBUILT.has(key)) spec[key] = facts[key as keyof InputFacts];
  if (numArgs) spec["numArgs"] = [numArgs[0], numArgs[1] ?? Infinity];
  if (action) spec["action"] = nothing;
  if (hash !== undefined && known.size) spec["default"] = knownDefault(hash, known);
  spec[FACTS] = facts;
  return spec;
}

const NOT_REBUILT = new Set(["name", "default", "parse", "schema", "validate", "prompt", "secretChoices", "order"]);

/** In the order that decides between them, where one does. */
function optionsOf({ options = {} }: CommandFacts): [string, InputFacts][] {
  return Object.entries(options).sort(([, a], [, b]) => (a.order ?? -1) - (b.order ?? -1));
}

const SWITCHES = [
  "propagateVersion",
  "helpIfEmpty",
  "subcommandRequired",
  "inferSubcommands",
  "externalSubcommands",
  "standalone",
] as const;

function declare(
  name: string,
  facts: CommandFacts,
  above: ReadonlyMap<string, InputFacts>,
  known: ReadonlyMap<Hashed, Scalar>,
): RootCommand {
  // biome-ignore lint/suspicious/noExplicitAny: the builder's types follow calls that are written out
  let built: any = command(name);
  const options = new Map(facts.standalone ? [] : above);
  for (const [key, option] of optionsOf(facts)) {
    built = built.option(key, specOf(option, known, options.get(key)));
    options.set(key, option);
  }
  for (const argument of facts.arguments ?? []) built = built.argument(argument.name, specOf(argument, known));
  for (const [at, group] of (facts.groups ?? []).entries()) built = built.group(`${at}`, group);
  for (const key of SWITCHES) if (facts[key]) built = built[key]();
  for (const key of ["config", "defaultSubcommand"] as const) if (facts[key]) built = built[key](facts[key]);
  for (const key of ["output", "outputEach"] as const) if (facts[key]) built = built[key](nothing);
  if (facts.handler) built = built.run(nothing);
  if (facts.version) built = built.version("0", facts.version);
  if (facts.hostsCalls) built = hostingCalls(built, () => "");
  for (const [word, below] of Object.entries(facts.commands ?? {})) {
    const child = declare(word, below, options, known);
    // With a summary, a word that names no command is quick to refuse.
    built = built.subcommand(word, () => ({ default: child }), { aliases: below.aliases, hide: below.hide });
  }
  return built;
}

function cheerPlace(level: Level, facts: CommandFacts, parent: Place | undefined): Place {
  const flags = new Map<string, Flag>();
  for (const [flag, holder] of level.flags) {
    const input = level.options.get(holder.name) ?? holder;
    flags.set(flag, { input, role: holder.negates ? "off" : holder.readsFile ? "file" : "value" });
    const negation = `--no-${flag.slice(2)}`;
    if (flag[1] === "-" && !level.flags.has(negation) && negated(level, negation))
      flags.set(negation, { input, role: "off" });
  }
  const inputs = new Map(level.inputs.map((input) => [input.name, input]));
  return { facts, parent, level, path: level.path, children: new Map(), inputs, arguments: level.arguments, flags };
}

/** In commander, each command has its own options, so a name is marked with the depth of its command. */
function commanderPlace(facts: CommandFacts, path: readonly string[], parent: Place | undefined): Place {
  const { helpFlags = [], versionFlags = [] } = facts.commander ?? {};
  const inputs = new Map([...(parent?.inputs ?? [])].filter(([, { kind }]) => kind === "option"));
  const flags = new Map<string, Flag>();
  for (const flag of helpFlags) flags.set(flag, { input: HELP, role: "value" });
  for (const flag of versionFlags) flags.set(flag, { input: VERSION, role: "value" });
  for (const [name, option] of optionsOf(facts)) {
    const long = option.flags?.find((flag) => flag.startsWith("--"))?.slice(2);
    const spec = { ...specOf(option, new Map()), long: long ?? false, short: option.flags?.at(-1)?.slice(1) };
    const input = createInput("option", `${path.length} ${name}`, spec as Spec);
    inputs.set(input.name, input);
    for (const flag of option.flags ?? []) flags.set(flag, { input, role: "value" });
  }
  // A command takes its own options out of the whole line, before its subcommands see it.
  for (const above of parent ? lineage(parent).reverse() : []) {
    if (above.facts.commander?.positionalOptions || above.facts.commander?.passThroughOptions) continue;
    for (const [flag, meaning] of above.flags) {
      if (meaning.input !== HELP && !above.parent?.inputs.has(meaning.input.name)) flags.set(flag, meaning);
    }
  }
  const own = (facts.arguments ?? []).map((one) => createInput("argument", one.name, specOf(one, new Map())));
  for (const input of own) inputs.set(input.name, input);
  const place: Place = { facts, parent, path, children: new Map(), inputs, arguments: own, flags };
  for (const [name, child] of Object.entries(facts.commands ?? {})) {
    if (child.commander) place.children.set(name, commanderPlace(child, [...path, name], place));
  }
  return place;
}
