import { aliasesOf, type Definition, define, isCommand, isMountable, type Mount } from "./definition.ts";
import { DefinitionError } from "./errors.ts";
import { addFlags } from "./flags.ts";
import { capacity, createInput, type Input } from "./input.ts";
import { checkLevel, checkRedeclared } from "./mistakes.ts";
import { addRules } from "./rules.ts";
import type { AnyCommand } from "./types.ts";

/** A command at its place in a tree, indexed for parsing. It holds nothing of any one run, so runs share it. */
export interface Level {
  readonly command: AnyCommand;
  readonly definition: Definition;
  readonly parent: Level | undefined;
  readonly rootName: string;
  /** The subcommand names that lead here. */
  readonly path: readonly string[];
  /** The levels whose hooks and rules apply here, outermost first and itself last. */
  readonly chain: Level[];
  /** What `--version` prints here: its own, or one handed down. */
  version: Version | undefined;
  /** The options in `args` by name: its own and its ancestors'. */
  readonly options: Map<string, Input>;
  /** The options it declares itself. */
  readonly ownOptions: Input[];
  /** What may be typed here, by each spelling (`--name`, `-n`), the built-in options included. */
  readonly flags: Map<string, Input>;
  readonly arguments: Input[];
  /** How many argument words come before a trailing argument; infinite if there is none. */
  trailingAt: number;
  /** Whether any rule between options applies here. */
  hasRules: boolean;
  /** Subcommands by name, and by each alias that is known without loading. */
  readonly children: Map<string, Mount>;
  /** The subcommands entered so far. */
  readonly entered: Map<Mount, Level>;
  /** The author's mistakes in this command. */
  readonly mistakes: string[];
}

/** A version, with the name of the command that declared it. */
export interface Version {
  readonly name: string;
  readonly number: string;
  readonly propagates: boolean;
}

const roots = new WeakMap<AnyCommand, Level>();

/** Indexes a command under its parent, and notes its mistakes without throwing. */
export function createLevel(command: AnyCommand, name: string, parent?: Level): Level {
  const definition = define(command);
  const above = definition.standalone ? undefined : parent;
  const level: Level = {
    command,
    definition,
    parent,
    rootName: parent ? parent.rootName : name,
    path: parent ? [...parent.path, name] : [],
    chain: above ? above.chain.slice() : [],
    version: parent?.version?.propagates ? parent.version : undefined,
    options: new Map(above?.options),
    ownOptions: [],
    flags: new Map(),
    arguments: [],
    trailingAt: Infinity,
    hasRules: above?.hasRules === true,
    children: new Map(),
    entered: new Map(),
    mistakes: [],
  };
  level.chain.push(level);
  if (definition.version !== undefined) {
    const propagates = definition.propagateVersion === true || level.version !== undefined;
    level.version = { name: fullName(level), number: definition.version, propagates };
  }
  addInputs(level, above);
  addFlags(level);
  addRules(level);
  addChildren(level);
  checkLevel(level);
  return level;
}

function addInputs(level: Level, above: Level | undefined): void {
  for (const { name, spec } of level.definition.options) {
    const earlier = level.options.get(name);
    const inherited = above?.options.get(name);
    if (earlier !== inherited) {
      level.mistakes.push(`the option '${name}' is declared twice`);
      continue;
    }
    if (inherited) checkRedeclared(level, inherited, createInput("option", name, spec));
    const option = createInput("option", name, inherited ? { ...inherited.spec, ...spec } : spec);
    level.options.set(name, option);
    level.ownOptions.push(option);
  }

  let words = 0;
  for (const { name, spec } of level.definition.arguments) {
    const argument = createInput("argument", name, spec);
    level.arguments.push(argument);
    if (spec.trailing) level.trailingAt = words;
    words += capacity(argument);
  }
}

function addChildren(level: Level): void {
  const claim = (word: string, mount: Mount): void => {
    const holder = level.children.get(word);
    if (holder) level.mistakes.push(`the subcommands '${holder.name}' and '${mount.name}' both go by '${word}'`);
    else if (!word || word[0] === "-") level.mistakes.push(`'${word}' cannot be typed as a subcommand`);
    else level.children.set(word, mount);
  };
  for (const mount of level.definition.mounts) {
    if (!isMountable(mount)) {
      level.mistakes.push("subcommand() takes a command, or a name and a function that imports one");
      continue;
    }
    claim(mount.name, mount);
    const aliases = mount.command ? aliasesOf(mount.command) : mount.summary?.aliases;
    if (aliases) for (const alias of aliases) claim(alias, mount);
  }
}

/** The words that call a level, such as `app db migrate`. */
export function fullName(level: Level, prog: string = level.rootName): string {
  return `${prog} ${level.path.join(" ")}`.trim();
}

/** A level's mistakes, each under the command's path. */
export function mistakesOf(level: Level): string[] {
  return level.mistakes.map((mistake) => `${fullName(level)}: ${mistake}`);
}

/** Gives the level back if it has no mistakes. */
export function checked(level: Level): Level {
  if (level.mistakes.length) throw new DefinitionError(mistakesOf(level));
  return level;
}

/** The top level of a tree, not yet `checked`. */
export function rootLevel(root: AnyCommand): Level {
  let level = roots.get(root);
  if (!level) {
    if (!isCommand(root)) throw new DefinitionError("expected a command, as command(name) makes");
    level = createLevel(root, root.name);
    roots.set(root, level);
  }
  return level;
}

/** Whether a word that names no subcommand still has a meaning here. */
export function takesOtherWords({ definition }: Level): boolean {
  return definition.externalSubcommands === true || (definition.arguments.length > 0 && !!definition.handler);
}
