// The rule for each key and method. The types make `tsc` fail until a new one has its row.
import type { Key } from "../../core/command/definition.ts";
import type { Scalar, Spec } from "../../core/command/spec.ts";
import type { InputFacts } from "./format.ts";

/**
 * - `unread`: it has no say in how a line is read, and the file leaves it out.
 * - `spelling`: it makes flags, which are compared as each command has them.
 * - `by hand`: no line can show what a change does.
 * - `tried`: a change may break a line, so lines are tried on both trees.
 */
type Rule = "unread" | "spelling" | "by hand" | "tried";

/** Whether a change only lets more lines work. Any other is tried. */
type Widens = (old: InputFacts, now: InputFacts) => boolean;

function hasAll<Item>(wider: readonly Item[] = [], items: readonly Item[] = []): boolean {
  const all = new Set(wider);
  return items.every((item) => all.has(item));
}

/** Whether two spellings of choices differ only in case, so that `ignoreCase` has to pick one. */
export function hasTwinChoices({ ignoreCase, choices = [], choiceAliases = {} }: Pick<Spec, ChoiceKey>): boolean {
  const spellings = ignoreCase ? [...choices, ...Object.keys(choiceAliases)] : [];
  return new Set(spellings.map((spelling) => `${spelling}`.toLowerCase())).size < spellings.length;
}

type ChoiceKey = "ignoreCase" | "choices" | "choiceAliases";

const aliasPairs = ({ choiceAliases = {} }: InputFacts): Scalar[] =>
  Object.entries(choiceAliases).map((pair) => JSON.stringify(pair));

const isDropped =
  (key: keyof InputFacts): Widens =>
  (_, now) =>
    now[key] === undefined;

export const INPUT_RULES: Record<keyof Spec | keyof InputFacts, Rule | Widens> = {
  help: "unread",
  longHelp: "unread",
  longHelpOnly: "unread",
  choiceHelp: "unread",
  defaultHelp: "unread",
  valueName: "unread",
  valueNames: "unread",
  helpHeading: "unread",
  displayOrder: "unread",
  hide: "unread",
  deprecated: "unread",
  complete: "unread",

  short: "spelling",
  shortAliases: "spelling",
  negativeShort: "spelling",
  long: "spelling",
  aliases: "spelling",
  hiddenAliases: "spelling",
  deprecatedAliases: "spelling",
  global: "spelling",
  fromFile: "spelling",
  flags: "spelling",

  parse: "by hand",
  schema: "by hand",
  validate: "by hand",
  prompt: "by hand",
  secret: "by hand",
  secretChoices: "by hand",

  type: (old, now) => old.type === "integer" && now.type === "float",
  choices: (old, now) => !now.choices || (!!old.choices && hasAll(now.choices, old.choices) && !hasTwinChoices(now)),
  choiceAliases: (old, now) => hasAll(aliasPairs(now), aliasPairs(old)) && !now.type && !hasTwinChoices(now),
  ignoreCase: (old) => !old.ignoreCase,
  min: (old, now) => (now.min ?? -Infinity) <= (old.min ?? -Infinity),
  max: (old, now) => (now.max ?? Infinity) >= (old.max ?? Infinity),
  env: (old) => old.env === undefined,
  config: (old, now) => old.config === false || now.config === undefined,
  required: isDropped("required"),
  // An option that needed the next word refused one with a hyphen, and so did an argument.
  allowHyphenValues: (old) => !old.allowHyphenValues && !old.numArgs && old.defaultMissingValue === undefined,
  requires: (old, now) => hasAll(old.requires, now.requires),
  requiredIf: isDropped("requiredIf"),
  requiredIfAll: isDropped("requiredIfAll"),

  default: "tried",
  defaultMissingValue: "tried",
  requireEquals: "tried",
  multi: "tried",
  numArgs: "tried",
  flatten: "tried",
  valueDelimiter: "tried",
  valueTerminator: "tried",
  keyValue: "tried",
  negatable: "tried",
  trailing: "tried",
  last: "tried",
  path: "tried",
  merge: "tried",
  action: "tried",
  implies: "tried",
  order: "tried",
  overrides: "tried",
  conflictsWith: "tried",
  requiredUnless: "tried",
  requiredUnlessAll: "tried",
  sets: "tried",
  negates: "tried",
};

/** By what each method of a command sets. The `parts` are compared one by one. */
export const COMMAND_RULES: Record<Key, Exclude<Rule, "spelling"> | "parts"> = {
  about: "unread",
  longAbout: "unread",
  beforeHelp: "unread",
  afterHelp: "unread",
  afterLongHelp: "unread",
  usage: "unread",
  examples: "unread",
  deprecated: "unread",
  displayOrder: "unread",
  helpHeading: "unread",
  effect: "unread",
  // Like the handler's own code, these run once the line has been read.
  persistentBeforeRun: "unread",
  beforeRun: "unread",
  afterRun: "unread",

  name: "parts",
  aliases: "parts",
  hide: "parts",
  options: "parts",
  arguments: "parts",
  groups: "parts",
  mounts: "parts",
  include: "parts",
  describeRoot: "parts",

  validators: "by hand",
  // It changes only lines that failed already.
  usageExitCode: "by hand",

  handler: "tried",
  output: "tried",
  outputEach: "tried",
  version: "tried",
  propagateVersion: "tried",
  config: "tried",
  defaultSubcommand: "tried",
  helpIfEmpty: "tried",
  subcommandRequired: "tried",
  inferSubcommands: "tried",
  externalSubcommands: "tried",
  standalone: "tried",
  hostsCalls: "tried",
};

/** The names of the inputs that an input's rules speak of. */
export function namesInRules(facts: InputFacts): string[] {
  const { conflictsWith = [], overrides = [], requires = [], requiredUnless = [], requiredUnlessAll = [] } = facts;
  const tables = Object.keys({ ...facts.implies, ...facts.requiredIf, ...facts.requiredIfAll });
  return [...conflictsWith, ...overrides, ...requires, ...requiredUnless, ...requiredUnlessAll, ...tables];
}
