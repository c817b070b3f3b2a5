// Turns a program's declarations into its interface: sorted, and with no help text, default or secret.
import { CliError } from "../../core/command/errors.ts";
import { createInput, type Input } from "../../core/command/input.ts";
import type { Scalar, Spec } from "../../core/command/spec.ts";
import { DEFAULT } from "../../core/parse/sources.ts";
import { absent, toRawValue, toValue } from "../../core/parse/value.ts";
import { quote } from "../../core/text/escape.ts";
import { attempt } from "../../platform/attempt.ts";
import {
  type CommandFacts,
  canonical,
  FUNCTION,
  hashed,
  type InputFacts,
  type Interface,
  isSame,
  SECRET,
  sortedKeys,
} from "./format.ts";
import type { Declaration, DeclaredInput } from "./in-bun/declarations.ts";
import { COMMAND_RULES, hasTwinChoices, INPUT_RULES } from "./rules.ts";

type Data = Record<string, unknown>;

/** The options that a command has, by name. */
type Options = ReadonlyMap<string, DeclaredInput>;

export function describeInterface(root: Declaration): Interface {
  return { name: root.name, root: sortedKeys(describeCommand(root, new Map(), undefined, root)) };
}

/** The rule of a key, which a newer Cheer may have added. */
export function ruleOf<Rule>(rules: Record<string, Rule>, key: string): Rule {
  if (Object.hasOwn(rules, key)) return rules[key] as Rule;
  throw new CliError(`this create-cheer cannot compare the key ${quote(key)}`, {
    hint: "Run the create-cheer that the project has installed, or a newer one.",
  });
}

const isEmpty = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === "object" && Object.keys(value).length === 0);

/** Drops the keys that say nothing, which `false` does too unless it is listed. */
function tidy(data: object, keepsFalse: readonly string[] = []): Data {
  const says = ([key, value]: [string, unknown]): boolean =>
    !isEmpty(value) && (value !== false || keepsFalse.includes(key));
  return Object.fromEntries(Object.entries(data).filter(says));
}

function sorted<Item>(items: readonly Item[]): Item[] {
  return [...new Set(items)].sort((a, b) => (a < b ? -1 : 1));
}

function describeCommand(own: Declaration, above: Options, parent: Declaration | undefined, root: Declaration): Data {
  const { rest, commander } = own;
  const options = new Map(rest["standalone"] || commander ? [] : above);
  for (const option of own.options) options.set(option.name, declaredAgain(options.get(option.name), option));
  const secrets = new Map([...options.values(), ...own.arguments].map((input) => [input.name, input]));
  const describe = (input: DeclaredInput, kind: Input["kind"]): Data =>
    describeInput(input, kind, secrets, !!commander);
  const ownOptions = own.options.map(({ name }) => options.get(name) as DeclaredInput);
  const rivals = rivalImpliers(ownOptions, !!commander || !!root.rest["config"]);
  const groups = own.groups.map(({ name, options, ...rule }) =>
    tidy({ ...rule, options: sorted(options as string[]) }),
  );
  const read = Object.entries(rest).filter(([key]) => !["unread", "parts"].includes(ruleOf(COMMAND_RULES, key)));
  // Cheer 0.1.0 kept only the number.
  const { number, short, bare } = (
    typeof rest["version"] === "object" ? rest["version"] : { number: rest["version"] }
  ) as Data;
  const below = commander ? new Map() : options;
  const facts = tidy({
    ...Object.fromEntries(read),
    aliases: parent && sorted(own.aliases),
    hide: parent?.rest["inferSubcommands"] && rest["hide"],
    options: Object.fromEntries(
      ownOptions.map((option) => {
        const order = rivals.indexOf(option);
        return [option.name, { ...describe(option, "option"), ...(order >= 0 && { order }) }];
      }),
    ),
    arguments: own.arguments.map((argument) => ({ ...describe(argument, "argument"), name: argument.name })),
    groups: groups.sort((a, b) => (canonical(a) < canonical(b) ? -1 : 1)),
    // Of two commands of commander with one name, the first counts.
    commands: Object.fromEntries(own.mounts.map((one) => [one.name, describeCommand(one, below, own, root)]).reverse()),
    validators: own.validators || undefined,
    version: undefined,
    config: undefined,
  });
  // These three mean something even when they are empty.
  if (number !== undefined) facts["version"] = tidy({ short: short === "V" ? undefined : short, bare }, ["short"]);
  if (rest["config"]) facts["config"] = describeConfig(rest["config"] as Data);
  if (commander) facts["commander"] = tidy(commander);
  return facts satisfies CommandFacts;
}

function describeConfig({ files, ...rest }: Data): Data {
  return { ...tidy(rest), ...(Array.isArray(files) && { files }) };
}

function declaredAgain(earlier: DeclaredInput | undefined, again: DeclaredInput): DeclaredInput {
  if (!earlier) return again;
  const hasDefault = earlier.functions.includes("default") || (earlier.spec["default"] ?? null) !== null;
  return {
    name: again.name,
    spec: { ...earlier.spec, ...again.spec, ...(!!earlier.spec["required"] && !hasDefault && { required: true }) },
    functions: [...earlier.functions.filter((key) => !(key in again.spec)), ...again.functions],
  };
}

/** The options whose order counts: they imply the same option, and need not be typed. */
function rivalImpliers(options: readonly DeclaredInput[], anyMayBeUntyped: boolean): DeclaredInput[] {
  const impliers = options.filter(({ spec }) => spec["implies"] && (anyMayBeUntyped || spec["env"]));
  const implied = ({ spec }: DeclaredInput): string[] => Object.keys(spec["implies"] as object);
  return impliers.filter((one) =>
    impliers.some((other) => other !== one && implied(other).some((name) => implied(one).includes(name))),
  );
}

const NAME_LISTS = ["aliases", "shortAliases", "conflictsWith", "overrides", "requires"];
const KEEPS_FALSE = ["long", "config", "requireEquals", "default", "defaultMissingValue"];

function describeInput(declared: DeclaredInput, kind: Input["kind"], all: Options, isCommander: boolean): Data {
  const { name, functions } = declared;
  const isRead = (key: string): boolean => ruleOf(INPUT_RULES, key) !== "unread";
  const data = tidy(Object.fromEntries(Object.entries(declared.spec).filter(([key]) => isRead(key))), KEEPS_FALSE);
  const spec = data as Spec;
  const { numArgs, hiddenAliases = [], deprecatedAliases = [], choices } = spec;
  const range = typeof numArgs === "number" ? [numArgs, numArgs] : numArgs;
  const input = createInput(kind, name, {
    ...spec,
    ...(range && { numArgs: [range[0], range[1] ?? Infinity] }),
  } as Spec);

  const facts: Data = {
    ...data,
    type: spec.type === "string" ? undefined : spec.type,
    long: spec.long === true ? undefined : spec.long,
    requireEquals: spec.requireEquals === false ? false : undefined,
    numArgs: range,
    hiddenAliases: sorted([...hiddenAliases, ...deprecatedAliases]),
    deprecatedAliases: undefined,
    choices: choices && (hasTwinChoices(spec) ? choices : sorted(choices)),
    prompt: !!spec.prompt,
    default: undefined,
  };
  for (const key of [...NAME_LISTS, "requiredUnless", "requiredUnlessAll"]) facts[key] &&= sorted(facts[key] as []);
  for (const key of functions) if (isRead(key)) facts[key] = FUNCTION;
  for (const key of ["implies", "requiredIf", "requiredIfAll"]) facts[key] &&= withoutSecrets(facts[key] as Data, all);
  if (spec.secret) conceal(facts, spec);
  const written = declared.spec["default"] ?? undefined;
  const described = tidy(facts, KEEPS_FALSE);
  if (written !== undefined || described["default"]) delete described["required"];
  if (written === undefined) return described;

  // commander hands a default over as it is written.
  const value = isCommander ? written : (attempt(() => defaultOf(input, written)) ?? written);
  if (isCommander || !isSame(value, absent(input).value)) described["default"] = spec.secret ? SECRET : hashed(value);
  return described satisfies InputFacts;
}

function defaultOf(input: Input, written: unknown): unknown {
  return toValue(input, toRawValue(input, DEFAULT, written)).value;
}

/** What an example shows in the place of a secret value. */
function standIn({ type = "string", min, max, keyValue }: Spec): Scalar {
  if (type === "string") return keyValue ? "KEY=SECRET" : "SECRET";
  return type === "boolean" || Math.ceil(min ?? max ?? 0);
}

function conceal(facts: Data, spec: Spec): void {
  const value = standIn({ ...spec, keyValue: false });
  if (spec.choices) Object.assign(facts, { choices: [value], secretChoices: spec.choices.length });
  if (spec.defaultMissingValue !== undefined && spec.defaultMissingValue !== true) facts["defaultMissingValue"] = value;
  facts["choiceAliases"] = undefined;
}

/** A rule may hold the value of another option, which may be a secret. */
function withoutSecrets(values: Data, all: Options): Data {
  const entries = Object.entries(values).map(([name, value]) => {
    const spec = all.get(name)?.spec;
    return [name, spec?.["secret"] && typeof value !== "boolean" ? standIn(tidy(spec)) : value];
  });
  return Object.fromEntries(entries);
}
