import type { Env } from "../command/context.ts";
import type { Input } from "../command/input.ts";
import type { Scalar, Surroundings } from "../command/spec.ts";
import type { Use } from "./line.ts";
import { ARGV } from "./options.ts";
import { absent, convertAll, type Supply, toSupply, toValue, type Value } from "./value.ts";

/** What an option's uses on the command line add up to. */
export function fromUses(option: Input, uses: readonly Use[]): Supply {
  if (option.type === "count") return { origin: ARGV, groups: [[uses.length]] };
  const groups: Scalar[][] = [];
  if (option.depth === 1 && option.spec.multi) {
    const all: Scalar[] = [];
    for (const { values } of uses) all.push(...values);
    return { origin: ARGV, groups: [all] };
  }
  for (const { values } of uses) groups.push(values);
  if (option.depth === 2 || groups.length === 1) return { origin: ARGV, groups };
  // The last use wins, but a mistake in an earlier one is still a mistake.
  convertAll(option, { origin: ARGV, groups });
  return { origin: ARGV, groups: groups.slice(-1) };
}

export function fromEnv(input: Input, env: Env): Supply | undefined {
  const place = input.spec.env;
  if (place === undefined) return undefined;
  const text = env[place];
  return typeof text === "string" && text !== "" ? { origin: { source: "env", place }, groups: [[text]] } : undefined;
}

/** An input's default, or else what it is when absent. */
export async function fallBack(input: Input, surroundings: Surroundings): Promise<Value> {
  const declared = input.spec.default;
  const value =
    typeof declared === "function" ? await declared({ env: surroundings.env, cwd: surroundings.cwd }) : declared;
  return value === undefined ? absent(input) : toValue(input, toSupply(input, { source: "default" }, value));
}
