import type { Level } from "./level.ts";

/** Notes whether a level has rules between options, and any mistakes in them. */
export function addRules(level: Level): void {
  const check = (rule: string, names: readonly string[], exclusive?: boolean): void => {
    level.hasRules = true;
    for (const name of names) {
      const input = level.options.get(name) ?? level.arguments.find((argument) => argument.name === name);
      if (!input) level.mistakes.push(`${rule} names the unknown option '${name}'`);
      else if (exclusive && input.required) {
        level.mistakes.push(`${rule} rules out '${name}', which is required; use a required group instead`);
      }
    }
  };
  for (const { name, spec } of level.ownOptions) {
    if (spec.conflictsWith?.length) check(`conflictsWith of '${name}'`, [name, ...spec.conflictsWith], true);
    if (spec.conflictsWith?.includes(name)) level.mistakes.push(`the option '${name}' conflicts with itself`);
    if (spec.requires) check(`requires of '${name}'`, spec.requires);
    if (spec.requiredUnless) check(`requiredUnless of '${name}'`, spec.requiredUnless);
    if (spec.requiredUnlessAll) check(`requiredUnlessAll of '${name}'`, spec.requiredUnlessAll);
    if (spec.requiredIf) check(`requiredIf of '${name}'`, Object.keys(spec.requiredIf));
    if (spec.requiredIfAll) check(`requiredIfAll of '${name}'`, Object.keys(spec.requiredIfAll));
  }
  const seen: string[] = [];
  for (const { name, options, mutuallyExclusive, coOccurring } of level.definition.groups) {
    if (seen.includes(name)) level.mistakes.push(`the group '${name}' is declared twice`);
    if (!options.length) level.mistakes.push(`the group '${name}' has no options`);
    if (mutuallyExclusive && coOccurring) {
      level.mistakes.push(`the group '${name}' cannot be both mutuallyExclusive and coOccurring`);
    }
    check(`the group '${name}'`, options, mutuallyExclusive);
    seen.push(name);
  }
}
