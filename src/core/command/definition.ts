import type { Context } from "./context.ts";
import { DefinitionError } from "./errors.ts";
import type { AnyCommand } from "./mountable.ts";
import type { Awaitable, ConfigSpec, GroupSpec, Spec, Summary, Verdict } from "./spec.ts";

/** A run's values by name. */
export type Args = Record<string, unknown>;

/** A hook, handler or renderer. */
export type Step = (input: unknown, context: Context) => unknown;

/** An option or argument as it was declared. */
export interface Declared {
  readonly name: string;
  readonly spec: Spec;
}

/** A named group of options. */
export interface Group extends GroupSpec {
  readonly name: string;
}

/** A command line shown in help. */
export interface Example {
  /** The whole line. */
  readonly line: string;
  /** What it does. */
  readonly description?: string | undefined;
}

/** A subcommand as its parent holds it: the command itself, or the way to load it. */
export interface Mount {
  readonly name: string;
  readonly command?: AnyCommand;
  readonly load?: () => Awaitable<unknown>;
  readonly summary?: Summary | undefined;
  /** Under a described level, gives the subcommand's level. It is a `Level`, or a promise of one. */
  readonly enter?: () => unknown;
  /** Whether it can be typed only as the first word of a line. */
  readonly isFirstOnly?: true;
}

/** All that was declared on one command. Calls add to the lists and replace the rest. */
export interface Definition {
  readonly name: string;
  readonly examples: Example[];
  readonly options: Declared[];
  readonly arguments: Declared[];
  readonly groups: Group[];
  readonly validators: ((args: Args) => Verdict)[];
  readonly mounts: Mount[];
  readonly persistentBeforeRun: Step[];
  readonly beforeRun: Step[];
  readonly afterRun: Step[];
  readonly handler?: Step;
  readonly output?: Step;
  readonly outputEach?: Step;
  readonly about?: string;
  readonly longAbout?: string;
  readonly beforeHelp?: string;
  readonly afterHelp?: string | ((prog: string) => string);
  readonly afterLongHelp?: string | ((prog: string) => string);
  readonly usage?: string | ((prog: string) => string);
  readonly usageExitCode?: number;
  readonly version?: {
    readonly number: string | undefined;
    readonly short: string | false | undefined;
    readonly bare?: boolean;
  };
  readonly propagateVersion?: true;
  readonly hide?: true;
  readonly deprecated?: string | true;
  readonly displayOrder?: number;
  readonly helpHeading?: string;
  readonly effect?: "read" | "write" | "destructive";
  readonly config?: ConfigSpec;
  readonly defaultSubcommand?: string;
  readonly helpIfEmpty?: true;
  readonly subcommandRequired?: true;
  readonly inferSubcommands?: true;
  readonly externalSubcommands?: true;
  readonly standalone?: true;
  /**
   * Marks a command that passes the options of its line on to other runs. Its handler starts with no args, hooks or
   * rules. The function gives the end of its help, which depends on where it is mounted.
   */
  readonly hostsCalls?: (prog: string, path: readonly string[]) => string;
  /** Marks a root whose lines another parser reads. It gives the `Level` that describes that parser's program. */
  readonly describeRoot?: (root: AnyCommand) => unknown;
}

/** What a builder call sets or adds to. */
export type Key = keyof Definition | "aliases" | "include";

/** The kinds of other name that a command can have. */
export type AliasKind = "aliases" | "hiddenAliases" | "deprecatedAliases";

/** What a command is at run time: its last call, linked to the command that call was made on. */
export interface Link {
  readonly name: string;
  /** The first link of a chain has only the name. */
  readonly previous?: Link;
  readonly key?: Key;
  readonly value?: unknown;
  /** The spec of an input, or the kind of aliases that are not listed. */
  readonly detail?: Spec | AliasKind | undefined;
}

/** Tests the shape and not the class, since a plug-in may bring its own copy of the framework. */
export function isCommand(value: unknown): value is AnyCommand {
  return typeof value === "object" && value !== null && "previous" in value && "persistentBeforeRun" in value;
}

/** Gathers a command's calls, apart from its aliases. */
export function define(command: AnyCommand): Definition {
  const links: Link[] = [];
  for (let link = command as unknown as Link; link.previous; link = link.previous) {
    if (link.key !== "aliases") links.push(link);
  }

  const definition: Partial<Record<keyof Definition, unknown>> = {
    examples: [],
    options: [],
    arguments: [],
    groups: [],
    validators: [],
    mounts: [],
    persistentBeforeRun: [],
    beforeRun: [],
    afterRun: [],
  };
  for (const link of links.reverse()) {
    if (link.key === "include") {
      include(definition as Definition, link.value as AnyCommand);
      continue;
    }
    const key = link.key as keyof Definition;
    const list = definition[key];
    if (Array.isArray(list)) list.push(link.value);
    else definition[key] = link.value;
  }
  return definition as Definition;
}

function include(definition: Definition, command: AnyCommand): void {
  if (!isCommand(command)) throw new DefinitionError(`${definition.name}: include() takes a command`);
  const part = define(command);
  for (const key of ["options", "arguments", "groups", "validators", "persistentBeforeRun", "mounts"] as const) {
    (definition[key] as unknown[]).push(...part[key]);
  }
  if (part.handler || part.defaultSubcommand || part.effect || part.beforeRun.length || part.afterRun.length) {
    const rule = "may have only inputs, rules, persistent hooks and subcommands";
    throw new DefinitionError(`${definition.name}: the included command '${part.name}' ${rule}`);
  }
}

/** A command's aliases of one kind, or of all, which its parent needs without entering it. */
export function aliasesOf(command: AnyCommand, kind?: AliasKind): string[] {
  const aliases: string[] = [];
  for (let link = command as unknown as Link; link.previous; link = link.previous) {
    if (link.key === "aliases" && (!kind || kind === (link.detail ?? "aliases")))
      aliases.unshift(...(link.value as string[]));
  }
  return aliases;
}

/** The aliases of every kind in a summary. */
export function aliasesIn({ aliases = [], hiddenAliases = [], deprecatedAliases = [] }: Summary): string[] {
  return [...aliases, ...hiddenAliases, ...deprecatedAliases];
}

/** Whether `subcommand` was given what it takes. */
export function isMountable(mount: Mount): boolean {
  return typeof mount.load === "function" || isCommand(mount.command);
}

/** Whether a command prints its result, and so has `--json`. */
export function printsResult({ output, outputEach }: Definition): boolean {
  return (output ?? outputEach) !== undefined;
}
