import type { Example } from "./definition.ts";
import type { AnyCommand } from "./mountable.ts";
import type { ConfigSpec, GroupSpec, OptionType, Scalar, Spec } from "./spec.ts";

type Behaviour = "type" | "required" | "default" | "parse" | "schema" | "validate" | "complete" | "hide" | "action";

/** An argument or option in a {@link CommandTree}: the keys of its spec that are plain data. */
export interface InputTree extends Omit<Spec, Behaviour | "long" | "hiddenAliases" | "deprecatedAliases"> {
  /** Its key in `args`. */
  readonly name: string;
  /** An option's long flag, such as `--dry-run`. */
  readonly flag?: string;
  /** Whether it has a long flag, if its spec says so. `flag` has the spelling. */
  readonly long?: boolean;
  /** What its text converts to. */
  readonly type: OptionType;
  /** Whether a run fails without it. */
  readonly required: boolean;
  /** Its default, unless that is a function or a secret. For a `keyValue` option it is a list of `KEY=VALUE`. */
  readonly default?: Scalar | readonly Scalar[] | readonly (readonly Scalar[])[];
}

/** A group in a {@link CommandTree}. */
export interface GroupTree extends GroupSpec {
  /** The name it was declared with. */
  readonly name: string;
}

/** A command and all below it, as plain JSON data. A key that was not declared is left out. */
export interface CommandTree {
  /** The name that a user types for it. */
  readonly name: string;
  /** Its other names. */
  readonly aliases: readonly string[];
  /** Its one-line description. */
  readonly about?: string;
  /** Its full description. */
  readonly longAbout?: string;
  /** Its own version, or that of an ancestor with `propagateVersion`. */
  readonly version?: string;
  /** The reason it is deprecated, or `true`. */
  readonly deprecated?: string | true;
  /** The subcommand that runs when the line names none. */
  readonly defaultSubcommand?: string;
  /** Whether it prints its help when no word is typed after it. */
  readonly helpIfEmpty?: true;
  /** On the root: the exit code of a usage error, if it has set one. */
  readonly usageExitCode?: number;
  /** What the root's `config()` was given. */
  readonly config?: ConfigSpec;
  /** Whether it has a handler. */
  readonly runnable: boolean;
  /** The effect that it declares. */
  readonly effect?: "read" | "write" | "destructive";
  /** Its example lines. */
  readonly examples: readonly Example[];
  /** Its arguments, in order. */
  readonly arguments: readonly InputTree[];
  /** The options it declares itself. */
  readonly options: readonly InputTree[];
  /** Its groups. */
  readonly groups: readonly GroupTree[];
  /** Its subcommands, in the order of its help. */
  readonly subcommands: readonly CommandTree[];
}

/** Describes a tree as plain JSON data, with lazy subcommands loaded and hidden items left out. */
export async function tree(root: AnyCommand): Promise<CommandTree> {
  // Every program loads this file, and few call it.
  return (await import("./describe-tree.ts")).describeTree(root) as Promise<CommandTree>;
}
