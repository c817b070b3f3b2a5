import { namedInput } from "./flags.ts";
import { type Input, ruleName } from "./input.ts";
import type { Level } from "./level.ts";
import type { Spec } from "./spec.ts";

/** Whether two inputs cannot be given together. */
export function inConflict(level: Level, a: Input, b: Input): boolean {
  const [nameA, nameB] = [ruleName(a), ruleName(b)];
  if (a.spec.conflictsWith?.includes(nameB) || b.spec.conflictsWith?.includes(nameA)) return true;
  for (const { definition } of level.chain) {
    for (const { mutuallyExclusive, options } of definition.groups) {
      if (mutuallyExclusive && nameA !== nameB && options.includes(nameA) && options.includes(nameB)) return true;
    }
  }
  return false;
}

/** Whether either of two options `overrides` the other. */
export function areRivals({ options }: Level, a: Input, b: Input): boolean {
  const overrides = (one: Input, other: Input): boolean =>
    options.get(one.name)?.spec.overrides?.includes(ruleName(other)) === true;
  return overrides(a, b) || overrides(b, a);
}

function checkNames(level: Level, rule: string, names: readonly string[], exclusive?: boolean): void {
  level.hasRules = true;
  for (const name of names) {
    let input = namedInput(level, name);
    // A rule may also name the argument of a command above, though that never has a value here.
    for (const { arguments: above } of level.chain) input ??= above.find((argument) => argument.name === name);
    if (!input) level.mistakes.push(`${rule} names the unknown option '${name}'`);
    else if (exclusive && input.required) {
      level.mistakes.push(`${rule} rules out '${name}', which is required; use a required group instead`);
    }
  }
}

/** If a key is a rule between options, notes that the level has rules, and any mistakes in this one. */
export function checkRule(level: Level, { name, spec }: Input, key: keyof Spec): boolean {
  const rule = `${key} of '${name}'`;
  switch (key) {
    case "conflictsWith":
      if (spec[key]?.length) checkNames(level, rule, [name, ...spec[key]], true);
      if (spec[key]?.includes(name)) level.mistakes.push(`the option '${name}' conflicts with itself`);
      return true;
    case "requires":
    case "requiredUnless":
    case "requiredUnlessAll":
      checkNames(level, rule, spec[key] ?? []);
      return true;
    case "requiredIf":
    case "requiredIfAll":
      checkNames(level, rule, Object.keys(spec[key] ?? {}));
      return true;
    default:
      return false;
  }
}

/** Notes that a level with groups has rules, and any mistakes in the groups. */
export function checkGroups(level: Level): void {
  const seen: string[] = [];
  for (const { name, options, mutuallyExclusive, coOccurring } of level.definition.groups) {
    if (seen.includes(name)) level.mistakes.push(`the group '${name}' is declared twice`);
    if (!options.length) level.mistakes.push(`the group '${name}' has no options`);
    if (mutuallyExclusive && coOccurring) {
      level.mistakes.push(`the group '${name}' cannot be both mutuallyExclusive and coOccurring`);
    }
    checkNames(level, `the group '${name}'`, options, mutuallyExclusive);
    seen.push(name);
  }
}
