// How the new reading of a line that worked differs from the old, in words.
import { type Input, label } from "../../core/command/input.ts";
import { absent } from "../../core/parse/value.ts";
import { printable, quote } from "../../core/text/escape.ts";
import { FUNCTION, hashed, isSame } from "./format.ts";
import { ownerOf, type Pair } from "./pairs.ts";
import type { Failure, Reading } from "./reading.ts";
import { factsOf, lineage, type Place } from "./rebuild.ts";

/** One way in which a line is broken. */
export interface Break {
  /** The command to report it under, in either tree. */
  readonly place: Place;
  readonly message: string;
  /** The input that it is about, of the old tree unless it is new. */
  readonly input?: Input | undefined;
  /** Breaks of one command with the same topic are reported once. The default is the message. */
  readonly topic?: string;
}

export function breaksOf(old: Reading, now: Reading, pairs: ReadonlyMap<Place, Pair>, program: string): Break[] {
  const { place } = old;
  const pair = pairs.get(place);
  const isElsewhere = pair?.now !== now.place;
  if (now.failure && !(isElsewhere && now.failure.kind !== "flag" && now.failure.kind !== "command")) {
    const changed = pair && old.given && now.given ? changedValues(old, now, pair) : [];
    return [...failed(now.failure, old, now, pair), ...changed];
  }
  if (!pair || isElsewhere) {
    const other = printable([program, ...now.place.path].join(" "));
    return [{ place, message: `a line now goes to '${other}'` }];
  }
  if (old.deed !== now.deed) return [{ place, message: `a line now ${now.deed}, and no longer ${old.deed}` }];
  if (old.action && pair.inputs.get(old.action.name) !== now.action)
    return [about(place, old.action, `the action of ${label(old.action)} no longer runs`)];
  const lost = old.passedOn && !isSame(old.passedOn, now.passedOn ?? now.words);
  return [...changedValues(old, now, pair), ...(lost ? [{ place, message: "it passes on other words" }] : [])];
}

function about(place: Place, input: Input, message: string, topic = message): Break {
  return { place: ownerOf(place, input), input, message, topic };
}

function gone(place: Place, input: Input): Break {
  return about(place, input, `the ${input.kind === "argument" ? "argument" : "option"} ${label(input)} is gone`);
}

function failed(failure: Failure, old: Reading, now: Reading, pair: Pair | undefined): Break[] {
  const { place } = old;
  switch (failure.kind) {
    case "flag": {
      const holder = lineage(place).findLast(({ flags }) => flags.has(failure.flag));
      const input = holder?.flags.get(failure.flag)?.input;
      if (!holder || !input) return [{ place, message: "a word that starts with '-' is now refused" }];
      const isGone = pair && place.inputs.has(input.name) && !pair.inputs.has(input.name);
      if (isGone) return [gone(holder, input)];
      const isElsewhere = lineage(now.place).some(({ flags }) => flags.has(failure.flag));
      const message = `${printable(failure.flag)} ${isElsewhere ? "can no longer be typed at this place" : "is no longer a flag"}`;
      const topic = isElsewhere ? `place of ${input.name}` : message;
      return [{ ...about(holder, input, message, topic), ...(input.kind === "built-in" && { input: undefined }) }];
    }
    case "command":
      return [{ place: now.place, message: `${quote(failure.word)} is no longer a command here` }];
    case "subcommand":
      return [{ place, message: "it can no longer be typed alone" }];
    case "argument":
      return [{ place, message: "it takes fewer words" }];
    case "config":
      return [{ place, message: "a config file is now refused" }];
  }
  const former = [...(pair?.inputs ?? [])].find(([, input]) => input.name === failure.input.name)?.[0];
  const input = former === undefined ? undefined : place.inputs.get(former);
  const name = label(failure.input);
  if (failure.kind === "value" && input && hasOtherParser(input, failure.input)) return [];
  const message =
    failure.kind === "conflict"
      ? `${name} can no longer be given with ${label(failure.other)}`
      : failure.kind === "missing"
        ? `${name}${failure.group ? ", or another of its group," : ""} is now required`
        : `${name} ${failure.kind === "value" ? "refuses a value that it took" : "takes another number of values"}`;
  const topic = failure.kind === "conflict" ? [name, label(failure.other)].sort().join() : message;
  return [input ? about(place, input, message, topic) : about(now.place, failure.input, message, topic)];
}

/** Whether a function did the converting that a type does now, or the other way round. That is to be checked by hand. */
function hasOtherParser(old: Input, now: Input): boolean {
  const converts = (input: Input): boolean => !!(factsOf(input).parse ?? factsOf(input).schema);
  return converts(old) !== converts(now) && (old.type !== now.type || old.depth !== now.depth);
}

function changedValues(old: Reading, now: Reading, pair: Pair): Break[] {
  const found: Break[] = [];
  const { place, given } = old;
  if (!given || !now.given) return found;
  for (const [name, input] of place.inputs) {
    // An action gets only its own value.
    if (old.action && input !== old.action) continue;
    const match = pair.inputs.get(name);
    if (!match) {
      if (given.has(name) && !now.failure) found.push(gone(place, input));
      continue;
    }
    const [wasGiven, isGiven] = [given.has(name), now.given.has(match.name)];
    if (!wasGiven && !isGiven && now.failure && match.required) continue;
    if (hasSameValue(input, match, old, now) || (wasGiven && isGiven && hasOtherParser(input, match))) continue;
    if (!wasGiven && !isGiven) found.push(about(place, input, `${label(input)} has another default`));
    else if (!now.failure)
      found.push(about(place, input, `${label(input)} ${isGiven ? "gets another value" : "no longer gets its value"}`));
  }
  return found;
}

function hasSameValue(input: Input, match: Input, old: Reading, now: Reading): boolean {
  const [before, after] = [valueIn(old, input), valueIn(now, match)];
  if (!before.isGiven && !after.isGiven && (before.hash === FUNCTION || after.hash === FUNCTION)) return true;
  if (before.hash === undefined && after.hash === undefined) {
    // Where Cheer gives `false` or an empty list, commander gives nothing.
    const isMoved = !old.place.level !== !now.place.level;
    return isSame(before.value, after.value) || (isMoved && [before, after].every(({ value }) => isNothing(value)));
  }
  return isSame(before.hash ?? hashed(before.value), after.hash ?? hashed(after.value));
}

const isNothing = (value: unknown): boolean => value === undefined || value === false || isSame(value, []);

function valueIn({ given, place }: Reading, input: Input): { isGiven: boolean; value?: unknown; hash?: unknown } {
  if (given?.has(input.name)) return { isGiven: true, value: given.get(input.name) };
  const hash = factsOf(input).default;
  if (hash !== undefined) return { isGiven: false, hash };
  return { isGiven: false, value: place.level || input.kind === "argument" ? absent(input).value : undefined };
}
