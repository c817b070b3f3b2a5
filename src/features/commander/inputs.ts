// Fills a level with the options and arguments of a commander command. They skip Cheer's checks of declarations, since
// commander has accepted them, and it alone reads them.
import { createInput, type Input } from "../../core/command/input.ts";
import type { Level } from "../../core/command/level.ts";
import type { Scalar, Spec } from "../../core/command/spec.ts";
import { type CommanderCommand, type CommanderOption, helpOptionOf } from "./program.ts";
import { argumentSpec, isPlain, optionSpec, specOf, textOf } from "./specs.ts";

/** An option, with its name in the level and the spellings that reach it. */
interface Named {
  readonly option: CommanderOption;
  readonly name: string;
  readonly flags: readonly string[];
}

function freeName(wanted: string, taken: Set<string>): string {
  const stem = wanted || "value";
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem}${count}`;
  taken.add(name);
  return name;
}

/** The spellings that are still free. commander takes a parent's options out of the line first, so those win. */
function claimFlags({ short, long }: CommanderOption, taken: Set<string>): string[] {
  const flags = [...new Set([short, long])].filter(
    (flag): flag is string => !!flag?.startsWith("-") && !taken.has(flag),
  );
  for (const flag of flags) taken.add(flag);
  return flags;
}

function keyOf(option: CommanderOption): string {
  const key = option.attributeName();
  return option.negate ? `no${key.charAt(0).toUpperCase()}${key.slice(1)}` : key;
}

export function addOptions(level: Level, command: CommanderCommand): void {
  const inherited = [...(level.parent?.flags ?? [])].filter(([, { spec }]) => spec.global);
  const takenFlags = new Set(inherited.map(([flag]) => flag));
  const takenNames = new Set(level.options.keys());
  const isPositional = command._enablePositionalOptions || command._passThroughOptions;
  const scope = specOf({ global: command.commands.length > 0 && !isPositional });
  const builtIn = (name: string, option: CommanderOption, flags: readonly string[], more: Spec): Input =>
    createInput("built-in", name, { ...optionSpec(option, name, flags), ...more });

  const named: Named[] = [];
  let version: Omit<Named, "name"> | undefined;
  for (const option of command.options) {
    const flags = claimFlags(option, takenFlags);
    if (!flags.length) continue;
    if (!version && !option.negate && option.attributeName() === command._versionOptionName)
      version = { option, flags };
    else named.push({ option, flags, name: freeName(keyOf(option), takenNames) });
  }

  level.flags.clear();
  const index = (input: Input, flags: readonly string[]): void => {
    for (const flag of flags) level.flags.set(flag, input);
  };
  for (const own of named) {
    const { option, name, flags } = own;
    const rules = ruleKeys(own, named);
    const spec = { ...optionSpec(option, name, flags), ...scope, ...rules };
    const input = createInput("option", name, spec);
    level.hasRules ||= Object.keys(rules).length > 0;
    level.definition.options.push({ name, spec });
    level.ownOptions.push(input);
    level.options.set(name, input);
    index(input, flags);
  }
  if (version) index(builtIn("version", version.option, version.flags, scope), version.flags);
  const help = command._executableHandler ? undefined : helpOptionOf(command);
  const helpFlags = help ? claimFlags(help, takenFlags) : [];
  if (help) index(builtIn("help", help, helpFlags, {}), helpFlags);
  for (const [flag, input] of inherited) level.flags.set(flag, input);
}

/** commander's rules name values, and both `--cache` and `--no-cache` set the value `cache`. */
function ruleKeys(own: Named, all: readonly Named[]): Spec {
  const { conflictsWith = [], implied = {} } = own.option;
  const settersOf = (key: string): Named[] =>
    all.filter((other) => other !== own && other.option.attributeName() === key);
  const conflicts = conflictsWith.flatMap(settersOf).map(({ name }) => name);
  const overrides = settersOf(own.option.attributeName()).map(({ name }) => name);
  const implies = Object.entries(implied).flatMap(([key, value]): [string, Scalar | Scalar[]][] => {
    const setters = settersOf(key);
    const negation = value === false ? setters.find(({ option }) => option.negate) : undefined;
    const setter = setters.find(({ option }) => !option.negate);
    if (negation) return [[negation.name, true]];
    return setter && isPlain(value) ? [[setter.name, value]] : [];
  });
  return specOf({
    conflictsWith: conflicts.length > 0 && [...new Set(conflicts)],
    overrides: overrides.length > 0 && overrides,
    implies: implies.length > 0 && Object.fromEntries(implies),
  });
}

export function addArguments(level: Level, command: CommanderCommand): void {
  const { _executableHandler, _passThroughOptions, _allowUnknownOption, _argsDescription = {} } = command;
  const declared = (command.registeredArguments ?? command._args).map((argument): [string, Spec] => {
    const name = argument.name();
    const help = Object.hasOwn(_argsDescription, name) && textOf(_argsDescription[name]);
    return [name, { ...specOf({ help }), ...argumentSpec(argument) }];
  });
  if (!declared.at(-1)?.[1].multi && (command._allowExcessArguments || _executableHandler)) {
    declared.push(["args", specOf({ multi: true, hide: declared.length > 0 || !readsExcess(command, level) })]);
  }

  const taken = new Set(level.options.keys());
  const takesUnknown = _allowUnknownOption || _executableHandler;
  for (const [wanted, own] of declared) {
    const name = freeName(wanted, taken);
    const spec = { ...own, ...specOf({ allowHyphenValues: takesUnknown, trailing: _passThroughOptions && own.multi }) };
    level.definition.arguments.push({ name, spec });
    level.arguments.push(createInput("argument", name, spec));
  }
  if (_passThroughOptions) level.trailingAt = Math.min(1, declared.length - 1);
  if (takesUnknown) level.takesHyphenWords = true;
}

/**
 * Whether a command with no declared arguments seems to use the words that it allows, through `program.args`.
 * Before version 13 every command allows them, and most ignore them.
 */
function readsExcess(
  { commands, restoreStateBeforeParse, _executableHandler, _usage }: CommanderCommand,
  level: Level,
): boolean {
  return (
    !commands.length &&
    !!(restoreStateBeforeParse || _executableHandler || !level.parent || /[<[](?!options)/i.test(_usage ?? ""))
  );
}
