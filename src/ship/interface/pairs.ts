// Which command or input of the new tree is which of the old. A name is the author's own, so a new name is no break.
import type { Input } from "../../core/command/input.ts";
import { isSame } from "./format.ts";
import { factsOf, lineage, type Place } from "./rebuild.ts";

/** A command in both trees. */
export interface Pair {
  readonly old: Place;
  readonly now: Place;
  readonly parent: Pair | undefined;
  /** By the old name. One that is gone has no entry. */
  readonly inputs: ReadonlyMap<string, Input>;
}

/** Parents come before their subcommands. */
export function pairUp(old: Place, now: Place, parent?: Pair, pairs = new Map<Place, Pair>()): Map<Place, Pair> {
  const pair: Pair = { old, now, parent, inputs: pairInputs(old, now) };
  pairs.set(old, pair);
  const renamed = new Map<string, Place>();
  for (const [name, child] of now.children) {
    for (const word of old.children.has(name) ? [] : [name, ...(child.facts.aliases ?? [])]) renamed.set(word, child);
  }
  const taken = new Set<Place>();
  for (const [name, child] of old.children) {
    const match = now.children.get(name) ?? renamed.get(name);
    if (!match || taken.has(match)) continue;
    taken.add(match);
    pairUp(child, match, pair, pairs);
  }
  return pairs;
}

/** The flags of an input, at a place and above it. */
export function flagsOf(place: Place, name: string): string[] {
  const all = lineage(place).flatMap(({ flags }) => [...flags]);
  return [...new Set(all.filter(([, { input }]) => input.name === name).map(([flag]) => flag))];
}

/** The one in its place, unless another is declared just as it was. */
function likeliestArguments(old: Place, now: Place, input: Input): (Input | undefined)[] {
  const inPlace = now.arguments[old.arguments.indexOf(input)];
  const isAlike = (one: Input | undefined): boolean =>
    !!one && isSame({ ...factsOf(one), name: "" }, { ...factsOf(input), name: "" });
  return [...[inPlace, ...now.arguments].filter(isAlike), inPlace];
}

function pairInputs(old: Place, now: Place): Map<string, Input> {
  const paired = new Map<string, Input>();
  const left: Input[] = [];
  for (const [name, input] of old.inputs) {
    const same = now.inputs.get(name);
    if (same) paired.set(name, same);
    else left.push(input);
  }
  if (!left.length) return paired;

  const taken = new Set(paired.values());
  const places = lineage(now).reverse();
  for (const input of left) {
    const meanings = flagsOf(old, input.name).flatMap((flag) => places.map(({ flags }) => flags.get(flag)?.input.name));
    const candidates =
      input.kind === "argument"
        ? likeliestArguments(old, now, input)
        : meanings.map((name) => (name === undefined ? undefined : now.inputs.get(name)));
    // What is one option in Cheer may be two in commander.
    const { sets } = factsOf(input);
    const depthOf = ({ name }: Input): string | undefined => name.split(" ")[0];
    const setsSame = (one: Input): boolean => !!sets && factsOf(one).sets === sets && depthOf(one) === depthOf(input);
    const match =
      candidates.find((one) => one && (!taken.has(one) || (sets && now.level))) ??
      [...now.inputs.values()].find(setsSame);
    if (!match) continue;
    paired.set(input.name, match);
    taken.add(match);
  }
  return paired;
}

/** The command that declares an option, which may be above the one that has it. */
export function ownerOf(place: Place, input: Input): Place {
  return place.parent?.inputs.get(input.name) === input ? ownerOf(place.parent, input) : place;
}
