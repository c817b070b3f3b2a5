import { namedInput } from "../command/flags.ts";
import { type Input, isSwitch, kebabCase, label } from "../command/input.ts";
import type { Level } from "../command/level.ts";
import type { Condition, Spec } from "../command/spec.ts";
import { series } from "../text/escape.ts";

const MAX_PLACEHOLDERS = 4;

/** Last words that say nothing of a value on their own, as in `--sort-by`. */
const LINKING_WORDS = [
  "to",
  "by",
  "on",
  "in",
  "as",
  "at",
  "of",
  "if",
  "for",
  "from",
  "with",
  "after",
  "before",
  "only",
];

/** What help calls an input's value. Of an option's name that is the last word: `--log-level <level>`. */
function valueNameOf({ spec, kind, long }: Input): string {
  if (spec.valueName !== undefined || kind === "argument") return spec.valueName ?? long;
  if (spec.keyValue) return "key=value";
  const words = kebabCase(long);
  const last = words.slice(words.lastIndexOf("-") + 1);
  return last !== words && LINKING_WORDS.includes(last) ? "value" : last || long;
}

/** `<x>`, `<x> <x>`, `<from> [to]` or `<x>...`: the words an input takes at once. */
function placeholders(input: Input): string {
  const { spec, minWords, maxWords } = input;
  if (spec.valueNames) {
    const named = spec.valueNames.map((name, index) => (index < Math.max(minWords, 1) ? `<${name}>` : `[${name}]`));
    return named.join(" ") + (maxWords === Infinity ? "..." : "");
  }
  const one = `<${valueNameOf(input)}>`;
  if (maxWords > 1 && (minWords !== maxWords || maxWords > MAX_PLACEHOLDERS)) return `${one}...`;
  return `${one} `.repeat(maxWords).trimEnd();
}

/** What follows an option's flag: ` <file>`, `[=<when>]`, `...` for a count, or nothing. */
export function valueTerm(option: Input): string {
  const { spec, type, minWords } = option;
  if (isSwitch(option)) return type === "count" ? "..." : "";
  const words = placeholders(option);
  if (spec.defaultMissingValue === undefined) return minWords ? ` ${words}` : ` [${words}]`;
  return spec.requireEquals === false ? ` [${words}]` : `[=${words}]`;
}

/** `<file>`, `[file]` or `<files>...`. */
export function argumentTerm(argument: Input): string {
  const { spec, required, minWords, maxWords } = argument;
  if (spec.last) return required ? `-- ${label(argument)}...` : `[-- ${label(argument)}...]`;
  const repeats = spec.multi || spec.trailing || minWords !== maxWords;
  if (spec.valueNames || (maxWords > 1 && minWords === maxWords)) {
    const words = placeholders(argument);
    return `${required ? words : `[${words}]`}${(spec.multi || spec.trailing) && !words.endsWith("...") ? "..." : ""}`;
  }
  return `${required ? label(argument) : `[${spec.valueName ?? argument.long}]`}${repeats ? "..." : ""}`;
}

/** `2 values`, `3 to 4 values` or `at least 2 values`. */
export function countTerm({ minWords, maxWords }: Input): string {
  const range = maxWords === Infinity ? `at least ${minWords}` : `${minWords} to ${maxWords}`;
  return `${minWords === maxWords ? minWords : range} value${maxWords === 1 ? "" : "s"}`;
}

/** Whether an input's term says all about how many words it takes. */
export function showsCount({ minWords, maxWords, spec }: Input): boolean {
  if (spec.valueNames) return true;
  return maxWords === Infinity ? minWords < 2 : maxWords < 2 || (minWords === maxWords && maxWords <= MAX_PLACEHOLDERS);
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
    const input = namedInput(level, name);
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

/** `without --a or --b`, `unless given --c and --d`, or both: what excuses an option from being required. */
export function excuseTerm(level: Level, { requiredUnless = [], requiredUnlessAll = [] }: Spec): string {
  const any = labelsOf(level, requiredUnless);
  const all = series(labelsOf(level, requiredUnlessAll), "and");
  if (!all) return any.length ? `without ${series(any, "or")}` : "";
  return `unless given ${[...any, all].join(", or ")}`;
}

/** An option in a usage line. One with a variable number of values is shown as `--tag=<tag>`, which takes just one. */
function optionTerm(option: Input): string {
  if (option.minWords < 2 && option.maxWords > 1 && option.spec.valueTerminator === undefined)
    return `${label(option)}=${placeholders(option).split(/ |\.\.\.$/)[0]}`;
  return label(option) + valueTerm(option);
}

/** The options and groups that a run of `leaf` requires, by the last level on the way at which they can be typed. */
function requiredTerms(leaf: Level): Map<Level | undefined, string> {
  const terms = new Map<Level | undefined, string>();
  const add = (options: readonly Input[], term: string): void => {
    const takes = (level: Level): boolean =>
      options.every((option) => level.flags.get(label(option))?.name === option.name);
    const owner = leaf.chain.findLast(takes);
    terms.set(owner, `${terms.get(owner) ?? ""} ${term}`);
  };
  for (const option of leaf.options.values())
    if (option.required && !option.spec.hide) add([option], optionTerm(option));
  if (leaf.hasRules) addRequiredGroups(leaf, add);
  return terms;
}

function addRequiredGroups(leaf: Level, add: (options: readonly Input[], term: string) => void): void {
  for (const { definition } of leaf.chain) {
    for (const { required, coOccurring, options } of definition.groups) {
      const members = options.flatMap((name) => leaf.options.get(name) ?? []);
      // An argument among the members may serve in place of them all.
      if (!required || members.length < options.length || members.some((member) => member.required)) continue;
      const shown = members.filter(({ spec }) => !spec.hide);
      const each = shown.map(optionTerm);
      if (shown.length) add(shown, coOccurring || each.length < 2 ? each.join(" ") : `(${each.join(" | ")})`);
    }
  }
}

/** Each way to call a command, such as `app db migrate [options] <file>`. */
export function usageLines(level: Level, prog: string): string[] {
  const { definition } = level;
  const { usage } = definition;
  if (usage !== undefined) return (typeof usage === "function" ? usage(prog) : usage).split("\n");

  const required = requiredTerms(level);
  let start = ` [options]${required.get(level) ?? ""}`;
  for (let above = level.parent; above; above = above.parent) {
    start = `${required.get(above) ?? ""} ${level.path[above.path.length]}${start}`;
  }
  start = (prog + start).trimStart();
  let own = start;
  for (const argument of level.arguments) if (!argument.spec.hide) own += ` ${argumentTerm(argument)}`;

  if (!level.children.size && !definition.externalSubcommands) return [own];
  if (definition.handler && own !== start) return [own, `${start} <command>`];
  const isOptional =
    (definition.handler && !definition.subcommandRequired) || definition.defaultSubcommand !== undefined;
  return [`${start} ${isOptional ? "[command]" : "<command>"}`];
}
