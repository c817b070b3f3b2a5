import { type Input, label } from "../command/input.ts";
import { fullName, type Level } from "../command/level.ts";
import type { Condition, Spec } from "../command/spec.ts";

/** `<x>`, `<x> <x>` or `<x>...`: the words an input takes at once. */
function placeholders({ spec, long, minWords, maxWords }: Input): string {
  const one = `<${spec.valueName ?? long}>`;
  if (minWords !== maxWords || maxWords > 4) return `${one}...`;
  return `${one} `.repeat(maxWords).trimEnd();
}

/** What follows an option's flag: ` <file>`, `[=<when>]`, `...` for a count, or nothing. */
export function valueTerm(option: Input): string {
  const { spec, type, minWords } = option;
  if (type === "boolean") return "";
  if (type === "count") return "...";
  const words = placeholders(option);
  if (spec.defaultMissingValue !== undefined) return `[=${words}]`;
  return minWords ? ` ${words}` : ` [${words}]`;
}

/** `<file>`, `[file]` or `<files>...`. */
export function argumentTerm(argument: Input): string {
  const { spec, required, minWords, maxWords } = argument;
  if (spec.last) return required ? `-- ${label(argument)}...` : `[-- ${label(argument)}...]`;
  const repeats = spec.multi || spec.trailing || minWords !== maxWords;
  if (maxWords > 1 && minWords === maxWords) {
    return `${required ? placeholders(argument) : `[${placeholders(argument)}]`}${repeats ? "..." : ""}`;
  }
  return `${required ? label(argument) : `[${spec.valueName ?? argument.long}]`}${repeats ? "..." : ""}`;
}

/** `1-10`, `-5 to 5`, `at least 1` or `at most 10`. */
export function rangeTerm({ min, max }: Spec): string | undefined {
  if (min === undefined) return max === undefined ? undefined : `at most ${max}`;
  if (max === undefined) return `at least ${min}`;
  return min < 0 ? `${min} to ${max}` : `${min}-${max}`;
}

/** The inputs that a rule names, without those that are hidden or do not apply at this level. */
export function labelsOf(level: Level, names: readonly string[]): string[] {
  const labels: string[] = [];
  for (const name of names) {
    const input = level.inputs.find((candidate) => candidate.name === name);
    if (input && !input.spec.hide) labels.push(label(input));
  }
  return labels;
}

/** `--format is json`, for each pair of a `requiredIf`. */
export function conditionTerms(level: Level, condition: Condition): string[] {
  return Object.entries(condition).flatMap(([name, wanted]) => {
    const values = level.options.get(name)?.spec.secret ? "set so" : [wanted].flat().join(" or ");
    return labelsOf(level, [name]).map((flag) => (wanted === true ? `${flag} is given` : `${flag} is ${values}`));
  });
}

/** Each way to call a command, such as `app db migrate [options] <file>`. */
export function usageLines(level: Level, prog: string): string[] {
  const { definition } = level;
  if (definition.usage !== undefined) return definition.usage.split("\n");

  let start = `${fullName(level, prog)} [options]`;
  for (const option of level.inputs) {
    const isShown = option.required && !option.spec.hide && level.flags.get(label(option)) === option;
    if (isShown) start += ` ${label(option)}${valueTerm(option)}`;
  }
  let own = start;
  for (const argument of level.arguments) if (!argument.spec.hide) own += ` ${argumentTerm(argument)}`;

  if (!level.children.size && !definition.externalSubcommands) return [own];
  if (definition.handler && own !== start) return [own, `${start} <command>`];
  return [`${start} ${definition.handler && !definition.subcommandRequired ? "[command]" : "<command>"}`];
}
