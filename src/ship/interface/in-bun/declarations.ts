// Lists what a root command declares, as data. It reads the builder's links, which every copy of Cheer has alike.
import type { Link, Mount } from "../../../core/command/definition.ts";
import type { Summary } from "../../../core/command/spec.ts";
import type { CommanderFacts } from "../format.ts";
import type { LoadedProject } from "./load-root.ts";

type Data = Record<string, unknown>;

/** An input's spec as JSON. A key that was set to `undefined` is `null`. */
export interface DeclaredInput {
  name: string;
  spec: Data;
  /** The keys that hold a function or a schema. */
  functions: string[];
}

/** A command's calls. */
export interface Declaration {
  name: string;
  aliases: string[];
  options: DeclaredInput[];
  arguments: DeclaredInput[];
  groups: Data[];
  mounts: Declaration[];
  validators: number;
  /** What each other method set. A function is `true`. */
  rest: Data;
  commander?: CommanderFacts;
}

export default async function declarations(_: unknown, { loadRoot }: Pick<LoadedProject, "loadRoot">) {
  return declarationOf((await loadRoot()) as unknown as Link);
}

function blank(name: string): Declaration {
  return { name, aliases: [], options: [], arguments: [], groups: [], mounts: [], validators: 0, rest: {} };
}

async function declarationOf(command: Link): Promise<Declaration> {
  const found = blank(command.name);
  const links: Link[] = [];
  let first: Link & { reader?: { program?: Commander } } = command;
  for (; first.previous; first = first.previous) links.push(first);
  for (const { key = "name", value } of links.reverse()) {
    if (key === "options" || key === "arguments") found[key].push(inputOf(value as DeclaredInput));
    else if (key === "aliases") found.aliases.push(...(value as string[]));
    else if (key === "groups") found.groups.push(value as Data);
    else if (key === "validators") found.validators++;
    else if (key === "mounts") found.mounts.push(await mounted(value as Mount));
    else if (key === "include") include(found, await declarationOf(value as Link));
    else found.rest[key] = typeof value === "function" || value;
  }
  const program = first.reader?.program;
  return program ? withCommander(found, program) : found;
}

function include(whole: Declaration, part: Declaration): void {
  for (const key of ["options", "arguments", "groups", "mounts"] as const) (whole[key] as unknown[]).push(...part[key]);
  whole.validators += part.validators;
}

function inputOf({ name, spec }: Pick<DeclaredInput, "name" | "spec">): DeclaredInput {
  const functions = Object.keys(spec).filter(
    (key) => typeof spec[key] === "function" || (key === "schema" && spec[key]),
  );
  const data = Object.entries(spec).map(([key, value]) => [key, functions.includes(key) ? null : (value ?? null)]);
  return { name, spec: Object.fromEntries(data), functions };
}

async function mounted({ name, command, load, summary }: Mount): Promise<Declaration> {
  const module = (await load?.()) as { default: Link } | undefined;
  const found = await declarationOf((command ?? module?.default) as Link);
  return summary ? withSummary({ ...found, name }, summary) : { ...found, name };
}

function withSummary(found: Declaration, summary: Summary): Declaration {
  const { aliases = [], hiddenAliases = [], deprecatedAliases = [], hide } = summary;
  return { ...found, aliases: [...aliases, ...hiddenAliases, ...deprecatedAliases], rest: { ...found.rest, hide } };
}

// biome-ignore lint/suspicious/noExplicitAny: commander's private fields, which its tests cover on the oldest and newest version
type Commander = any;

/** A command that was mounted with Cheer takes the place and the aliases of commander's. */
function withCommander(own: Declaration, program: Commander): Declaration {
  const negativeNumbers = program.createCommand().parseOptions(["-1"]).operands.length > 0;
  const whole = fromCommander(program, negativeNumbers);
  for (const mount of own.mounts) {
    const at = whole.mounts.findIndex(({ name }) => name === mount.name || mount.aliases.includes(name));
    if (at >= 0) mount.aliases.push(...(whole.mounts.splice(at, 1)[0] as Declaration).aliases);
  }
  const { version, propagateVersion } = own.rest;
  const rest = { ...whole.rest, ...(!!propagateVersion && { version, propagateVersion }) };
  return { ...whole, name: own.name, rest, mounts: [...whole.mounts, ...own.mounts] };
}

const flagsOf = (option: Commander): string[] => [...new Set<string>([option?.long, option?.short])].filter(Boolean);

function fromCommander(command: Commander, negativeNumbers: boolean): Declaration {
  const { commands, options, parent, _actionHandler, _addImplicitHelpCommand, _versionOptionName } = command;
  const version = options.find((option: Commander) => option.attributeName() === _versionOptionName);
  const help = command._getHelpOption
    ? command._getHelpOption()
    : command._hasHelpOption && command.createOption(command._helpFlags);
  const hasHelpCommand = _addImplicitHelpCommand ?? (commands.length > 0 && !_actionHandler);
  // commander 15 gives a lone `--no-` flag its default only as it starts to read.
  if (command._prepareForParse) command._prepareForParse();
  return {
    ...blank(command.name()),
    aliases: [...command.aliases()],
    options: options.flatMap((option: Commander) => (option === version ? [] : optionOf(option, command))),
    arguments: (command.registeredArguments ?? command._args).map(argumentOf),
    mounts: commands.map((child: Commander) => fromCommander(child, negativeNumbers)),
    rest: {
      handler: !!_actionHandler || parent?.listenerCount(`command:${command.name()}`) > 0,
      defaultSubcommand: command._defaultCommandName,
      externalSubcommands: command.listenerCount("command:*") > 0,
    },
    commander: {
      positionalOptions: command._enablePositionalOptions,
      passThroughOptions: command._passThroughOptions,
      allowUnknownOption: command._allowUnknownOption,
      allowExcessArguments: command._allowExcessArguments,
      joinsOptionalValue: command._combineFlagAndOptionalValue,
      negativeNumbers,
      executable: command._executableHandler,
      helpCommand: hasHelpCommand && (command._helpCommand?.name() ?? command._helpCommandName ?? "help"),
      helpFlags: flagsOf(help),
      versionFlags: flagsOf(version),
    },
  };
}

/** A default that is not plain data cannot be compared, and so counts as a function. */
function sharedKeys({ argChoices, parseArg, variadic }: Commander, value: unknown): Data {
  const isPlain = [value].flat().every((item) => item == null || /^(string|number|boolean)$/.test(typeof item));
  return { choices: argChoices, parse: !argChoices && parseArg, multi: variadic, default: isPlain ? value : () => {} };
}

function argumentOf(argument: Commander): DeclaredInput {
  const { required, defaultValue } = argument;
  return inputOf({
    name: argument.name(),
    spec: { ...sharedKeys(argument, required ? null : defaultValue), required },
  });
}

function optionOf(option: Commander, command: Commander): DeclaredInput {
  const { required, optional, variadic, presetArg, negate } = option;
  const sets = option.attributeName();
  const spec = {
    ...sharedKeys(option, command.getOptionValue(sets)),
    ...{ flags: flagsOf(option), sets, negates: negate, required: option.mandatory, env: option.envVar },
    ...{ conflictsWith: option.conflictsWith, implies: option.implied },
    type: required || optional ? undefined : "boolean",
    defaultMissingValue: required ? undefined : (presetArg ?? (optional || undefined)),
    requireEquals: optional ? false : undefined,
    numArgs: variadic ? [1, Infinity] : undefined,
  };
  return inputOf({ name: option.name(), spec });
}
