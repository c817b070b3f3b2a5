import { aliasesIn, aliasesOf, type Definition, define, isCommand, isMountable, type Mount } from "./definition.ts";
import { DefinitionError } from "./errors.ts";
import { addFlags } from "./flags.ts";
import { capacity, createInput, type Input } from "./input.ts";
import { fullName, type Level } from "./level.ts";
import { checkArguments, checkInput, checkRedeclared } from "./mistakes.ts";
import type { AnyCommand } from "./mountable.ts";
import { checkGroups } from "./rules.ts";
import type { Spec } from "./spec.ts";

const roots = new WeakMap<AnyCommand, Level>();

/** Indexes a command under its parent, and notes its mistakes without throwing. */
export function createLevel(command: AnyCommand, name: string, parent?: Level): Level {
  const definition = define(command);
  const above = definition.standalone ? undefined : parent;
  const level: Level = {
    command,
    definition,
    parent,
    root: parent ? parent.root : definition,
    path: parent ? [...parent.path, name] : [],
    chain: above ? [...above.chain] : [],
    version: parent?.version?.propagates ? parent.version : undefined,
    options: new Map(above?.options),
    ownOptions: [],
    arguments: [],
    inputs: [],
    flags: new Map(),
    trailingAt: Infinity,
    hasRules: above?.hasRules,
    hasOverrides: above?.hasOverrides,
    mayWarn: parent?.mayWarn || !!(definition.deprecated || definition.standalone || parent?.flags.has("--json")),
    children: new Map(),
    entered: new Map(),
    mistakes: [],
  };
  level.chain.push(level);
  if (definition.validators.length || above?.hasValidators) level.hasValidators = true;
  if (definition.persistentBeforeRun.length || above?.hasPersistentHooks) level.hasPersistentHooks = true;
  if (definition.version) addVersion(level, definition.version);
  if (definition.arguments.length) addArguments(level);
  addOptions(level);
  addFlags(level);
  for (const mount of definition.mounts) addChild(level, mount);
  checkLevel(level);
  return level;
}

function addVersion(level: Level, { number, short = "V", bare }: NonNullable<Definition["version"]>): void {
  if (number === undefined) return;
  const propagates = level.definition.propagateVersion === true || level.version !== undefined;
  level.version = { name: fullName(level), number, short, bare, propagates };
}

function addArguments(level: Level): void {
  let words = 0;
  for (const { name, spec } of level.definition.arguments) {
    const argument = createInput("argument", name, spec);
    level.arguments.push(argument);
    level.inputs.push(argument);
    if (spec.trailing) level.trailingAt = words;
    if (spec.allowHyphenValues) level.takesHyphenWords = true;
    words += capacity(argument);
  }
}

function addOptions(level: Level): void {
  const { options } = level;
  for (const { name, spec } of level.definition.options) {
    const option = options.has(name) ? declareAgain(level, name, spec) : createInput("option", name, spec);
    if (!option) continue;
    options.set(name, option);
    level.ownOptions.push(option);
  }
  for (const option of options.values()) level.inputs.push(option);
}

/** An ancestor's option and its new declaration, as one. It stays required, since the ancestor's hooks count on it. */
function declareAgain(level: Level, name: string, spec: Spec): Input | undefined {
  const earlier = level.options.get(name) as Input;
  if (level.ownOptions.includes(earlier)) {
    level.mistakes.push(`the option '${name}' is declared twice`);
    return undefined;
  }
  const keepsType = checkRedeclared(level, earlier, createInput("option", name, spec));
  return keepsType
    ? createInput("option", name, { ...earlier.spec, ...spec, ...(earlier.required && { required: true }) })
    : undefined;
}

function addChild(level: Level, mount: Mount): void {
  if (!isMountable(mount)) {
    level.mistakes.push("subcommand() takes a command, or a name and a function that imports one");
    return;
  }
  addWord(level, mount, mount.name);
  const aliases = mount.command ? aliasesOf(mount.command) : mount.summary && aliasesIn(mount.summary);
  if (aliases?.length) addAliases(level, mount, aliases);
}

function addAliases(level: Level, mount: Mount, aliases: readonly string[]): void {
  for (const alias of aliases) addWord(level, mount, alias);
}

function addWord(level: Level, mount: Mount, word: string): void {
  if (word && word[0] !== "-" && !level.children.has(word)) level.children.set(word, mount);
  else refuseWord(level, mount, word);
}

function refuseWord({ children, mistakes }: Level, { name }: Mount, word: string): void {
  const holder = children.get(word);
  if (holder) mistakes.push(`the subcommands '${holder.name}' and '${name}' both go by '${word}'`);
  else mistakes.push(`'${word}' cannot be typed as a subcommand`);
}

function checkLevel(level: Level): void {
  const { definition } = level;
  if (!definition.handler && (!definition.mounts.length || definition.externalSubcommands)) {
    level.mistakes.push("has no handler; add run()");
  }
  for (const option of level.ownOptions) checkInput(level, option);
  if (level.arguments.length) checkArguments(level);
  const { groups, defaultSubcommand, outputEach, effect, usageExitCode, describeRoot } = definition;
  if (groups.length || (defaultSubcommand ?? outputEach ?? effect ?? usageExitCode ?? describeRoot) !== undefined)
    checkMethods(level);
}

function checkMethods(level: Level): void {
  checkGroups(level);
  checkRareMethods(level);
  if (level.definition.effect !== undefined) checkEffect(level);
  checkRoot(level);
}

function checkRoot({ definition, parent, mistakes }: Level): void {
  const { describeRoot, usageExitCode: code } = definition;
  if (parent && describeRoot) mistakes.push("a commander program must be the root");
  if (code === undefined) return;
  if (parent) mistakes.push("usageExitCode() belongs on the root command");
  if (!Number.isInteger(code) || code < 1 || code > 255)
    mistakes.push(`usageExitCode() takes a whole number from 1 to 255, not ${code}`);
}

function checkEffect({ definition, mistakes }: Level): void {
  const { effect, handler, subcommandRequired } = definition;
  if (effect !== "read" && effect !== "write" && effect !== "destructive") {
    mistakes.push(`effect() takes "read", "write" or "destructive", not '${effect}'`);
  }
  if (!handler) mistakes.push("has an effect, but no handler; declare the effect on each command that has run()");
  else if (subcommandRequired && !definition.arguments.length) {
    mistakes.push("has an effect, but requires a subcommand, so it never runs by itself");
  }
}

function checkRareMethods({ definition, children, mistakes }: Level): void {
  const { defaultSubcommand: name, handler, subcommandRequired, output, outputEach } = definition;
  if (output && outputEach) mistakes.push("has both output() and outputEach(); keep one");
  if (name === undefined) return;
  if (!children.has(name)) mistakes.push(`its default subcommand '${name}' is not one of its subcommands`);
  if (handler) mistakes.push("has both a handler and a default subcommand; keep one");
  if (subcommandRequired) mistakes.push("has a default subcommand, so it cannot also require one");
}

/** The top level of a tree, not yet `checked`. */
export function rootLevel(root: AnyCommand): Level {
  let level = roots.get(root);
  if (!level) {
    if (!isCommand(root)) throw new DefinitionError("expected a command, as command(name) makes");
    level = createLevel(root, root.name);
    level = (level.definition.describeRoot?.(root) as Level | undefined) ?? level;
    roots.set(root, level);
  }
  return level;
}
