import type { Definition, Mount } from "./definition.ts";
import { DefinitionError } from "./errors.ts";
import type { Input } from "./input.ts";
import type { AnyCommand } from "./mountable.ts";
import type { Summary } from "./spec.ts";

/** A command at its place in a tree, indexed for parsing. It holds nothing of any one run, so runs share it. */
export interface Level {
  readonly command: AnyCommand;
  readonly definition: Definition;
  readonly parent: Level | undefined;
  /** The summary that was passed to `subcommand`, if the command is lazy. */
  summary?: Summary | undefined;
  readonly root: Definition;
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
  /** Its arguments, then its `options`: all that gets a value in a run. */
  readonly inputs: Input[];
  /** How many argument words come before a trailing argument; infinite if there is none. */
  trailingAt: number;
  /** Whether any argument has `allowHyphenValues`. */
  takesHyphenWords?: true;
  /** Whether any rule between options applies here. */
  hasRules: boolean | undefined;
  /** Whether any option here has `overrides`. */
  hasOverrides: boolean | undefined;
  /** Whether any command in `chain` has called `validate`. */
  hasValidators?: true;
  /** Whether any command in `chain` has a `persistentBeforeRun`. */
  hasPersistentHooks?: true;
  /** Whether a run may need a warning: something is deprecated, or a parent's option would have no effect here. */
  mayWarn: boolean;
  /** Subcommands by name, and by each alias that is known without loading. */
  readonly children: Map<string, Mount>;
  /** The subcommands entered so far. */
  readonly entered: Map<Mount, Level>;
  /** The author's mistakes in this command. */
  readonly mistakes: string[];
  /**
   * Present if another parser reads this command, and the level only describes it. `flags` then has every spelling that
   * works, so no option has a `--no-` form, and a flag may be a whole word after one dash, as in `-ws`.
   */
  described?: {
    readonly hasHelpCommand: boolean;
    /** Whether `-fb` gives `b` to an `-f` whose value is optional. If not, it is a bundle. */
    readonly joinsOptionalValue: boolean;
  };
}

/** A version, with the name of the command that declared it. */
export interface Version {
  readonly name: string;
  readonly number: string;
  /** The letter of its short flag, if it has one. */
  readonly short: string | false;
  /** Whether it is printed without the name. */
  readonly bare: boolean | undefined;
  readonly propagates: boolean;
}

/** The words that call a level, such as `app db migrate`. */
export function fullName(level: Level, prog: string = level.root.name): string {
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

/** Whether a word that is not a subcommand is still accepted, as an argument or an external subcommand. */
export function takesOtherWords({ definition }: Level): boolean {
  return definition.externalSubcommands === true || (definition.arguments.length > 0 && !!definition.handler);
}

/** Why a command is deprecated, or `true`, whether it says so itself or its summary does. */
export function deprecationOf({ definition, summary }: Level): string | true | undefined {
  return definition.deprecated ?? (summary?.deprecated || undefined);
}
