// Decides at which commands lines are tried. Commands that are alike share one search.
import type { Input } from "../../core/command/input.ts";
import { type Draft, draftsFor } from "./candidates.ts";
import { changesIn, type Doubts, type Note } from "./changes.ts";
import { type InputFacts, isSame } from "./format.ts";
import type { Pair } from "./pairs.ts";
import { factsOf, lineage, type Place, type Tree } from "./rebuild.ts";
import { namesInRules } from "./rules.ts";

/** A word for each subcommand, or `undefined` for a default one that is left out. */
export type Route = readonly (string | undefined)[];

/** Lines to try at one command. */
export interface Job {
  readonly place: Place;
  readonly lines: Iterator<[Place, Route, Draft]>;
  /** Whether one working line is all that it needs. */
  readonly isQuick?: boolean;
  /** The commands that were the same as this one, and have changed in the same way. */
  readonly twins: Place[];
  /** The drafts that have shown a break. */
  readonly breaking: Draft[];
}

export interface Trees {
  readonly old: Tree;
  readonly now: Tree;
  readonly pairs: ReadonlyMap<Place, Pair>;
  /** The inputs that are known to be broken. */
  readonly settled: Set<Input>;
}

const runs = ({ facts, children }: Place): boolean => !!facts.handler || (!!facts.commander && !children.size);

/** Also adds what is to be said of each change to `notes`. */
export function planJobs(state: Trees, notes: Note[]): Job[] {
  const jobs: Job[] = [];
  const handedDown = new Map<Pair | undefined, Doubts>();
  const seen = new Set<string>();
  const alike = new Map<string, Job>();
  for (const pair of state.pairs.values()) {
    const changes = changesIn(pair, state.pairs);
    const { doubts } = changes;
    notes.push(...changes.notes);
    if (!pair.parent && state.old.name !== state.now.name) doubts.inputs.add("--config").add("--version");
    if (!isSame(pair.old.level?.version, pair.now.level?.version)) doubts.inputs.add("--version");
    for (const [child, words] of doubts.routes) {
      // Of a command that is gone, its name says all.
      for (const word of words.slice(0, state.pairs.has(child) ? 3 : 1))
        jobs.push({ place: child, lines: linesInto(child, word), isQuick: true, twins: [], breaking: [] });
    }
    const above = handedDown.get(pair.parent);
    const all = above ? inherit(pair, doubts, above) : doubts;
    handedDown.set(pair, all);
    const isOwn = doubts.isChanged || doubts.inputs.size > 0 || doubts.words.size > 0;
    if (!isOwn && !all.isChanged && !all.inputs.size && !all.words.size) continue;
    // What a command inherits need be tried only once for all the commands that are alike.
    const shape = isOwn ? undefined : shapeOf(pair, all);
    if (shape !== undefined && seen.has(shape)) continue;
    if (shape !== undefined) seen.add(shape);
    const likeness = likenessOf(pair, all);
    const job = (likeness && alike.get(likeness)) || {
      place: pair.old,
      lines: linesAt(state, pair, all),
      twins: [],
      breaking: [],
    };
    if (job.place === pair.old) jobs.push(job);
    else job.twins.push(pair.old);
    if (likeness) alike.set(likeness, job);
  }
  // A line that runs something makes a better example than one that prints help.
  return jobs.sort((a, b) => Number(runs(b.place)) - Number(runs(a.place)));
}

function isDefault({ parent, path, facts }: Place): boolean {
  const [name, chosen] = [path.at(-1), parent?.facts.defaultSubcommand];
  return chosen === undefined
    ? name === "*" && !!facts.commander
    : chosen === name || !!facts.aliases?.includes(chosen);
}

function inherit({ old }: Pair, own: Doubts, above: Doubts): Doubts {
  const isOption = (name: string): boolean => old.parent?.inputs.get(name)?.kind !== "argument";
  const words = [...above.words].filter(
    (word) => isDefault(old) || /^-[\d.]$/.test(word) || (!old.level && word[0] === "-"),
  );
  // A word that is new above may be one that the default subcommand had as its flag.
  const taken = words.flatMap((word) => old.flags.get(word)?.input.name ?? []);
  return {
    inputs: new Set([...own.inputs, ...[...above.inputs].filter(isOption), ...taken]),
    words: new Set([...own.words, ...words]),
    flags: own.flags,
    routes: own.routes,
    isChanged: own.isChanged || above.isChanged,
  };
}

/** All about a command that could make a difference to what it inherits. */
function shapeOf({ old, now }: Pair, doubts: Doubts): string | undefined {
  const isDoubted = (name: string): boolean => doubts.inputs.has(name) || doubts.inputs.has(`--${name}`);
  const hasRules = (place: Place): boolean =>
    lineage(place)
      .slice(1)
      .flatMap(({ facts: { groups = [], options = {} } }) => [
        ...groups.map((group) => group.options),
        ...Object.values(options).map((one) => namesInRules(one)),
      ])
      .some((names) => names.some((name) => isDoubted(name) || !!old.parent?.inputs.has(name) || !old.level));
  const { options = {}, commands, aliases, arguments: own = [], ...methods } = old.facts;
  const isSpecial = lineage(old).some(isDefault) || doubts.words.size > 0 || hasRules(old) || hasRules(now);
  if (isSpecial) return undefined;
  const inherited = [...doubts.inputs].map((name) => {
    const input = old.inputs.get(name);
    return [name, input && factsOf(input)];
  });
  const kinds = new Set([...old.inputs.values()].map(({ kind, spec }) => `${kind} ${spec.config} ${!!spec.action}`));
  const words = own.map(({ name, ...facts }) => facts);
  return JSON.stringify([old.path.length, methods, words, inherited, [...kinds].sort(), doubts.isChanged]);
}

/** The names of the subcommands, and then the same with default ones left out. */
function routesTo(place: Place): Route[] {
  let routes: Route[] = [[]];
  for (const step of lineage(place).slice(1)) {
    const words = isDefault(step) ? [step.path.at(-1), undefined] : [step.path.at(-1)];
    routes = routes.flatMap((route) => words.map((word) => [...route, word]));
  }
  return routes;
}

function* linesAt(state: Trees, pair: Pair, doubts: Doubts): Generator<[Place, Route, Draft]> {
  const routes = routesTo(pair.old);
  const isSettled = (input: Input): boolean => state.settled.has(input);
  for (const draft of draftsFor({ pair, doubts, program: state.old.name, isSettled }))
    for (const route of routes) yield [pair.old, route, draft];
}

/** Lines that reach a command by a word. Help is the last resort, since it always works. */
function* linesInto(start: Place, word: string): Generator<[Place, Route, Draft]> {
  const by = ({ path }: Place): Route => path.with(start.path.length - 1, word);
  const places = [start];
  for (const place of places) {
    if (runs(place)) yield [place, by(place), []];
    places.push(...place.children.values());
  }
  yield [start, by(start), [{ words: ["--help"], fillsArguments: true }]];
}

/** All that decides how a command with no subcommands reads a line in both trees, but for its name. */
function likenessOf(pair: Pair, doubts: Doubts): string | undefined {
  if (pair.old.children.size || pair.now.children.size || lineage(pair.old).some(isDefault)) return undefined;
  const places = [pair.old, pair.now];
  const ruled = places.flatMap(({ facts }) => [
    ...(facts.groups ?? []).flatMap(({ options }) => options),
    ...Object.entries(facts.options ?? {}).flatMap(([name, one]) =>
      namesInRules(one).length ? [name, ...namesInRules(one)] : [],
    ),
  ]);
  // An option that nothing has to do with is just some flag, whatever its name.
  const isBystander = (name: string, { required, action, short = "" }: InputFacts): boolean =>
    !(
      required ||
      action ||
      /\d/.test(short) ||
      ruled.includes(name) ||
      doubts.inputs.has(name) ||
      pair.old.parent?.inputs.has(name)
    );
  const allCount = doubts.words.size > 0 || doubts.inputs.has("--config") || !pair.old.level;
  const own = (place: Place): unknown => {
    const { aliases, options = {}, ...rest } = place.facts;
    const counted = Object.entries(options).filter(([name, facts]) => allCount || !isBystander(name, facts));
    const above = lineage(place)
      .slice(0, -1)
      .map(({ facts: { commands, aliases, ...others } }) => others);
    return [above, rest, counted];
  };
  return JSON.stringify([own(pair.old), own(pair.now), [...doubts.inputs], [...doubts.words], doubts.isChanged]);
}

/** A job that tries on a twin what has broken a command like it. */
export function jobForTwin(place: Place, { breaking }: Job): Job {
  const moved = (keys: readonly string[]): string[] => [...place.path.slice(0, keys.length - 1), ...keys.slice(-1)];
  const drafts = breaking.map((draft) =>
    draft.map((part) =>
      part.setting ? { ...part, setting: { ...part.setting, keys: moved(part.setting.keys) } } : part,
    ),
  );
  const lines = drafts.map((draft): [Place, Route, Draft] => [place, place.path, draft]);
  return { place, lines: lines.values(), twins: [], breaking: [] };
}
