import { allows, allowsItem, isFlagName } from "./allows.ts";
import { capacity, hasChoice, type Input, isSwitch } from "./input.ts";
import type { Level } from "./level.ts";
import { faultInRareKey } from "./rare-keys.ts";
import { checkRule, inConflict } from "./rules.ts";
import type { Spec } from "./spec.ts";

/** Notes the mistakes in one of a level's own inputs. For speed, it checks only the keys that the spec has. */
export function checkInput(level: Level, input: Input): void {
  if (!isFlagName(input.name)) note(level, input, "needs a name with no space, no '=' and no '-' in front");
  for (const name in input.spec) {
    const key = name as keyof Spec;
    const fault = input.spec[key] === undefined || key === "help" ? undefined : faultIn(level, input, key);
    if (fault) note(level, input, fault);
  }
}

function note(level: Level, { kind, name }: Input, fault: string): void {
  const mistake = `the ${kind} '${name}' ${fault}`;
  if (!level.mistakes.includes(mistake)) level.mistakes.push(mistake);
}

function faultIn(level: Level, input: Input, key: keyof Spec): string | undefined {
  const { spec, type } = input;
  if (key === "type") {
    const isKnown =
      type === "string" ||
      type === "integer" ||
      type === "float" ||
      type === "boolean" ||
      (type === "count" && !input.minWords && !spec.keyValue);
    return isKnown ? undefined : `cannot have the type '${type}'`;
  }
  if (key !== "default") return faultInSharedKey(level, input, key);
  const isAllowed = typeof spec.default === "function" || allows(input, spec.default);
  return isAllowed ? undefined : "has a default that its type, choices or range do not allow";
}

function faultInSharedKey(level: Level, input: Input, key: keyof Spec): string | undefined {
  const { spec, type, minWords, maxWords } = input;
  switch (key) {
    case "choices":
      if (allowsChoices(input)) return undefined;
      if (spec.choices?.length === 0) return "has nothing to choose from: its choices are empty";
      return `needs choices of the type '${type}', within its min and max`;
    case "min":
    case "max":
      if (type === "string" || type === "boolean") return "has min or max, which need a number as the type";
      return (spec.min ?? -Infinity) > (spec.max ?? Infinity) ? "has a min above its max" : undefined;
    case "deprecated":
      if (spec.deprecated) level.mayWarn = true;
      return undefined;
    case "complete":
      return typeof spec.complete === "object" ? faultInRareKey(level, input, key) : undefined;
    case "schema":
      return spec.parse && "has both parse and schema; keep one";
    case "multi":
    case "valueDelimiter":
    case "numArgs":
      if (isSwitch(input)) return input.depth ? `is a ${type}, so it cannot have ${key}` : undefined;
      if (spec.valueDelimiter === "") return "has an empty valueDelimiter";
      if (Number.isInteger(minWords) && minWords >= 0 && minWords <= maxWords && maxWords >= 1) return undefined;
      return "needs a numArgs of 1 or more, or [least, most]";
    default:
      if (FREE_KEYS.includes(key)) return undefined;
      if (input.kind === "option") return faultInOptionKey(level, input, key);
      return key === "trailing" || key === "last" ? undefined : faultInRareKey(level, input, key);
  }
}

function allowsChoices(input: Input): boolean {
  const { choices } = input.spec;
  if (!Array.isArray(choices)) return false;
  for (const choice of choices) if (!allowsItem(input, choice)) return false;
  return choices.length > 0;
}

/** The keys of options and arguments that need no check at run time, since their types are check enough. */
const FREE_KEYS: readonly (keyof Spec)[] = [
  "required",
  "env",
  "parse",
  "validate",
  "longHelp",
  "valueName",
  "defaultHelp",
  "helpHeading",
  "displayOrder",
  "hide",
  "prompt",
  "secret",
];

function faultInOptionKey(level: Level, option: Input, key: keyof Spec): string | undefined {
  const { short = "", aliases = [], defaultMissingValue } = option.spec;
  switch (key) {
    case "global":
    case "allowHyphenValues":
      return undefined;
    case "short":
      return short.length === 1 && isFlagName(short) ? undefined : `needs one character as its short, not '${short}'`;
    case "aliases":
      for (const alias of aliases) if (!isFlagName(alias)) return "needs aliases with no space, '=' or '-' in front";
      return undefined;
    case "defaultMissingValue":
      if (isSwitch(option)) return `is a ${option.type}, so it cannot have ${key}`;
      if (option.spec.keyValue) return `has keyValue, so it cannot have ${key}`;
      if (allows(option, defaultMissingValue)) return undefined;
      return "has a defaultMissingValue that its type, choices or range do not allow";
    default:
      return checkRule(level, option, key) ? undefined : faultInRareKey(level, option, key);
  }
}

/** Notes the mistakes in how a level's arguments go together. */
export function checkArguments(level: Level): void {
  const { mistakes } = level;
  const names = new Set<string>();
  let optional: Input | undefined;
  let unbounded: Input | undefined;
  for (const argument of level.arguments) {
    const { name } = argument;
    checkInput(level, argument);
    if (names.has(name)) mistakes.push(`the argument '${name}' is declared twice`);
    if (level.options.has(name)) mistakes.push(`'${name}' is both an argument and an option`);
    if (argument.spec.last) {
      if (argument !== level.arguments.at(-1)) mistakes.push(`the argument '${name}' has last, so it must come last`);
      if (level.trailingAt < Infinity) mistakes.push(`the argument '${name}' has last, which cannot go with trailing`);
      continue;
    }
    if (argument.required && optional) {
      mistakes.push(`the required argument '${name}' comes after the optional '${optional.name}'`);
    }
    if (unbounded && capacity(argument) === Infinity) {
      mistakes.push(`the arguments '${unbounded.name}' and '${name}' are both unbounded lists`);
    } else if (unbounded?.spec.trailing) {
      mistakes.push(`the argument '${name}' comes after the trailing '${unbounded.name}'`);
    }
    names.add(name);
    // An unbounded list leaves words for what follows it, so it may be empty.
    if (capacity(argument) === Infinity) unbounded = argument;
    else if (!argument.required) optional = argument;
  }
}

/** An ancestor's hooks rely on the type it declared, so declaring its option again must keep that. */
export function checkRedeclared(level: Level, inherited: Input, again: Input): boolean {
  const { choices, parse, schema } = inherited.spec;
  const sameType =
    again.type === inherited.type &&
    again.depth === inherited.depth &&
    !again.spec.keyValue === !inherited.spec.keyValue &&
    !again.spec.negatable === !inherited.spec.negatable &&
    (again.spec.defaultMissingValue !== true || inherited.spec.defaultMissingValue === true) &&
    String(again.spec.parse ?? parse) === String(parse) &&
    (again.spec.schema ?? schema) === schema &&
    !again.spec.choices?.some((choice) => choices && !hasChoice(choices, choice));
  if (!sameType) {
    level.mistakes.push(
      `the option '${again.name}' is declared above with another type (${inherited.type}${"[]".repeat(inherited.depth)})` +
        "; repeat its type, list keys, keyValue and negatable, and bring no new parse, schema or choice" +
        `. For an option of its own, give it another name and long: "${inherited.long}"`,
    );
  }
  const rival = again.required && [...level.options.values()].find((other) => inConflict(level, inherited, other));
  if (rival) level.mistakes.push(`the option '${again.name}' cannot be required, as it conflicts with '${rival.name}'`);
  return sameType;
}
