import type { Input } from "../command/input.ts";
import type { Level } from "../command/level.ts";
import { inConflict } from "../command/rules.ts";
import type { Condition, Surroundings } from "../command/spec.ts";
import { type Origin, Refusal, type Requirement, type Sourced } from "./problem.ts";
import { resolveValue } from "./resolve.ts";
import { isOutOfReach } from "./trust.ts";
import type { Value, Values } from "./value.ts";

/** Ranks origins by precedence. The command line has the lowest number, and the lowest wins. */
export function weakness({ source, rank = 0 }: Origin): number {
  return ["argv", "env", "config", "prompt"].indexOf(source) * 100 - rank;
}

/** An option may imply one that it cannot be typed with. */
function isImpliedPair(a: Sourced, b: Sourced): boolean {
  return a.origin.impliedBy === b.input || b.origin.impliedBy === a.input;
}

/**
 * When two values conflict, the one from the weaker source falls back to its default. It is an error if both have the
 * same source, or if an MCP call conflicts with a value that it may not set.
 */
export async function settleConflicts(
  level: Level,
  values: Values,
  surroundings: Surroundings,
  root?: Surroundings["root"],
): Promise<void> {
  const given = [...values.values()].filter((value) => value.given) as Sourced[];
  const kept: Sourced[] = [];
  for (const second of given.sort((a, b) => weakness(a.origin) - weakness(b.origin))) {
    const first = kept.find((one) => inConflict(level, one.input, second.input) && !isImpliedPair(one, second));
    if (!first) kept.push(second);
    else if (weakness(first.origin) === weakness(second.origin) || isOutOfReach(first.origin, second.input)) {
      throw new Refusal({ kind: "conflict", first, second });
    } else values.set(second.input.name, await resolveValue(second.input, undefined, surroundings, root));
  }
}

/** The rule, if any, by which the other values make an option required. Those in `pending` may yet be given. */
export function unmetCondition(input: Input, values: Values, pending: readonly Input[] = []): Requirement | undefined {
  const { requiredUnless, requiredUnlessAll, requiredIf, requiredIfAll } = input.spec;
  const isPending = (name: string): boolean => pending.some((other) => other.name === name);
  const isGiven = (name: string): boolean => values.get(name)?.given === true || isPending(name);
  const matching = (condition: Condition): Input[] =>
    Object.entries(condition).flatMap(([name, wanted]) => {
      const other = values.get(name);
      const holds = [other?.value, other?.unparsed]
        .flat(2)
        .some((item) => [wanted].flat().some((option) => option === item));
      return other && holds && !isPending(name) ? [other.input] : [];
    });

  if (requiredUnless?.length || requiredUnlessAll?.length) {
    const isExcused = requiredUnless?.some(isGiven) || (requiredUnlessAll?.length && requiredUnlessAll.every(isGiven));
    if (!isExcused) return { rule: "requiredUnless", input };
  }
  const any = matching(requiredIf ?? {});
  if (any.length) return { rule: "requiredIf", input, because: any.slice(0, 1) };
  const all = matching(requiredIfAll ?? {});
  if (all.length && all.length === Object.keys(requiredIfAll ?? {}).length) {
    return { rule: "requiredIf", input, because: all };
  }
  return undefined;
}

/** All that the rules between options want and nothing gives. Those in `pending` may yet be given. */
function unmetRules(level: Level, values: Values, pending: readonly Input[]): Requirement[] {
  const unmet: Requirement[] = [];
  const isMissing = ({ given, input }: Value): boolean => !given && !pending.includes(input);
  // The arguments of a command above are named by its rules, but do not apply.
  const lookUp = (names: readonly string[]): Value[] => names.flatMap((name) => values.get(name) ?? []);
  const require = (wanted: Value[], by: Input): void => {
    for (const { input } of wanted.filter(isMissing)) unmet.push({ rule: "requires", input, because: [by] });
  };

  for (const value of values.values()) {
    const requirement = isMissing(value) ? unmetCondition(value.input, values, pending) : undefined;
    if (requirement) unmet.push(requirement);
    if (value.given) require(lookUp(value.input.spec.requires ?? []), value.input);
  }
  for (const group of level.chain.flatMap(({ definition }) => definition.groups)) {
    const members = lookUp(group.options);
    const given = members.find((member) => member.given);
    if (group.coOccurring && given) require(members, given.input);
    if (group.required && members.length && members.every(isMissing)) {
      unmet.push({ rule: "group", group, members: members.map(({ input }) => input) });
    }
  }
  return unmet;
}

/** Refuses a run that lacks anything required, naming all of it. Those in `pending` may yet be given. */
export function requireValues(level: Level, values: Values, pending: readonly Input[] = []): void {
  const unmet: Requirement[] = [];
  for (const { input, given, origin } of values.values()) {
    // A required boolean option must be true, but a required boolean argument may be `false`.
    const isSupplied = given || (origin && (input.kind === "argument" || input.spec.default !== undefined));
    const isMissing = input.spec.required && !isSupplied;
    if (isMissing && !pending.includes(input)) unmet.push({ rule: "required", input });
  }
  if (level.hasRules) unmet.push(...unmetRules(level, values, pending));
  if (unmet.length) throw new Refusal({ kind: "missing-required", unmet });
}
