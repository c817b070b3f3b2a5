import { brokenLimit, capacity, type Input } from "./input.ts";
import type { Level } from "./level.ts";
import type { OptionType, Scalar, Spec } from "./spec.ts";

/** The kind of input that each spec key is for. */
const KEYS: Readonly<Record<keyof Spec, "both" | "option" | "argument">> = {
  type: "both",
  required: "both",
  default: "both",
  env: "both",
  choices: "both",
  min: "both",
  max: "both",
  parse: "both",
  schema: "both",
  validate: "both",
  multi: "both",
  numArgs: "both",
  valueDelimiter: "both",
  help: "both",
  longHelp: "both",
  valueName: "both",
  helpHeading: "both",
  displayOrder: "both",
  hide: "both",
  deprecated: "both",
  complete: "both",
  prompt: "both",
  secret: "both",
  short: "option",
  aliases: "option",
  global: "option",
  allowHyphenValues: "option",
  defaultMissingValue: "option",
  conflictsWith: "option",
  requires: "option",
  requiredUnless: "option",
  requiredUnlessAll: "option",
  requiredIf: "option",
  requiredIfAll: "option",
  trailing: "argument",
};

const JS_TYPES: Readonly<Record<OptionType, string>> = {
  string: "string",
  integer: "number",
  float: "number",
  boolean: "boolean",
  count: "number",
};

/** Notes the mistakes that indexing a level does not itself run into. */
export function checkLevel(level: Level): void {
  const { definition, mistakes } = level;
  if (!definition.handler && (!definition.mounts.length || definition.externalSubcommands)) {
    mistakes.push("has no handler; add run()");
  }
  for (const input of [...level.ownOptions, ...level.arguments]) {
    for (const fault of faultsOf(input)) mistakes.push(`the ${input.kind} '${input.name}' ${fault}`);
  }
  if (level.arguments.length) checkArguments(level);
}

function faultsOf(input: Input): string[] {
  const { spec, type, kind, minWords, maxWords } = input;
  const faults: string[] = [];
  for (const key in spec) {
    const user = KEYS[key as keyof Spec];
    if (user !== "both" && user !== kind) faults.push(`has '${key}', which is not a key of an ${kind}`);
  }
  if (typeof JS_TYPES[type] !== "string" || (type === "count" && kind === "argument")) {
    return [...faults, `cannot have the type '${type}'`];
  }
  if (!isFlagName(input.name)) faults.push("needs a name with no space, no '=' and no '-' in front");
  if (spec.aliases?.some((alias) => !isFlagName(alias)))
    faults.push("needs aliases with no space, '=' or '-' in front");
  if (spec.short !== undefined && (spec.short.length !== 1 || !isFlagName(spec.short))) {
    faults.push(`needs one character as its short, not '${spec.short}'`);
  }
  if (kind === "option" && (type === "boolean" || type === "count")) {
    if (input.depth || spec.defaultMissingValue !== undefined) {
      faults.push(`is a ${type}, so it cannot have multi, numArgs, valueDelimiter or defaultMissingValue`);
    }
  } else if (!(Number.isInteger(minWords) && minWords >= 0 && minWords <= maxWords && maxWords >= 1)) {
    faults.push("needs a numArgs of 1 or more, or [least, most]");
  }
  if (spec.valueDelimiter === "") faults.push("has an empty valueDelimiter");
  if (spec.parse && spec.schema) faults.push("has both parse and schema; keep one");
  if ((spec.min ?? spec.max) !== undefined && JS_TYPES[type] !== "number") {
    faults.push("has min or max, which need the type 'integer', 'float' or 'count'");
  }
  if ((spec.min ?? -Infinity) > (spec.max ?? Infinity)) faults.push("has a min above its max");
  if (spec.choices && !(spec.choices.length && allows(input, spec.choices))) {
    faults.push(`needs choices of the type '${type}', within its min and max`);
  }
  if (typeof spec.default !== "function" && !allows(input, spec.default)) {
    faults.push("has a default that its type, choices or range do not allow");
  }
  if (!allows(input, spec.defaultMissingValue)) {
    faults.push("has a defaultMissingValue that its type, choices or range do not allow");
  }
  return faults;
}

function isFlagName(name: string): boolean {
  return name !== "" && name[0] !== "-" && !name.includes(" ") && !name.includes("=");
}

/** Whether a value that the author wrote, or each in a list of them, would pass. */
function allows(input: Input, value: unknown): boolean {
  const { spec, type } = input;
  if (value === undefined) return true;
  if (Array.isArray(value)) {
    for (const item of value) if (!allows(input, item)) return false;
    return input.depth > 0 || value === spec.choices;
  }
  // Text that is yet to be split is checked when it is used.
  if (typeof value === "string" && spec.valueDelimiter && value.includes(spec.valueDelimiter)) return true;
  if (typeof value !== JS_TYPES[type]) return false;
  if (typeof value === "number" && !(type === "float" ? Number.isFinite(value) : Number.isSafeInteger(value))) {
    return false;
  }
  return !brokenLimit(spec, value as Scalar);
}

function checkArguments(level: Level): void {
  const { mistakes } = level;
  const names = new Set<string>();
  let optional: Input | undefined;
  let unbounded: Input | undefined;
  for (const argument of level.arguments) {
    const { name } = argument;
    if (names.has(name)) mistakes.push(`the argument '${name}' is declared twice`);
    if (level.options.has(name)) mistakes.push(`'${name}' is both an argument and an option`);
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
export function checkRedeclared(level: Level, inherited: Input, again: Input): void {
  const { choices, parse, schema } = inherited.spec;
  const sameType =
    again.type === inherited.type &&
    again.depth === inherited.depth &&
    (parse || schema || !(again.spec.parse || again.spec.schema)) &&
    !again.spec.choices?.some((choice) => choices && !choices.includes(choice));
  if (!sameType) {
    level.mistakes.push(
      `the option '${again.name}' is declared above with another type (${inherited.type}${"[]".repeat(inherited.depth)})` +
        "; repeat its type and list keys, and add no parse, schema or choice",
    );
  }
}
