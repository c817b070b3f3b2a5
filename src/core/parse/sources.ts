import { type Input, repeats } from "../command/input.ts";
import type { Scalar, Surroundings } from "../command/spec.ts";
import type { Use } from "./line.ts";
import { ARGV } from "./options.ts";
import type { Origin } from "./problem.ts";
import { convertAll, type RawValue } from "./value.ts";

export const DEFAULT: Origin = { source: "default" };

/** What an option's uses on the command line add up to. */
export function fromUses(option: Input, uses: readonly Use[]): RawValue {
  if (option.type === "count") return { origin: ARGV, groups: [[uses.length]] };
  return { origin: ARGV, groups: uses.length === 1 ? [(uses[0] as Use).values] : combine(option, uses) };
}

function combine(option: Input, uses: readonly Use[]): Scalar[][] {
  const groups: Scalar[][] = [];
  for (const { values } of uses) groups.push(values);
  if (repeats(option)) return option.depth === 2 ? groups : [groups.flat()];
  // The last use wins, but a mistake in an earlier one is still a mistake.
  convertAll(option, { origin: ARGV, groups: groups.filter(([value]) => value !== false) });
  return groups.slice(-1);
}

export function fromEnv(input: Input, surroundings: Surroundings): RawValue | undefined {
  const place = input.spec.env;
  if (place === undefined) return undefined;
  const text = surroundings.env[place];
  return typeof text === "string" && text !== "" ? { origin: { source: "env", place }, groups: [[text]] } : undefined;
}
