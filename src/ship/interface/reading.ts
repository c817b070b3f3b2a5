import type { Input } from "../../core/command/input.ts";
import type { Place } from "./rebuild.ts";

/** One use of a program. */
export interface Example {
  /** The words after the program's name. */
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  /** The text of each file, by its path from the working folder. `~/.config` stands for the user's config folder. */
  readonly files: Readonly<Record<string, string>>;
}

/** Why a line fails. */
export type Failure =
  | { readonly kind: "flag"; readonly flag: string }
  | { readonly kind: "command"; readonly word: string }
  | { readonly kind: "value" | "count"; readonly input: Input }
  | { readonly kind: "missing"; readonly input: Input; readonly group?: readonly Input[] | undefined }
  | { readonly kind: "conflict"; readonly input: Input; readonly other: Input }
  | { readonly kind: "argument" | "subcommand" | "config" };

/** What a program makes of an example. */
export interface Reading {
  readonly place: Place;
  readonly failure?: Failure | undefined;
  /** What it does there, as a message puts it: "runs", "prints help". */
  readonly deed: string;
  /** The values that some source gave, by name. Missing if the line never gets so far. */
  readonly given?: ReadonlyMap<string, unknown> | undefined;
  /** The option whose `action` ran. Nothing then has its default. */
  readonly action?: Input | undefined;
  /** The words that the command takes as they are. */
  readonly passedOn?: readonly string[] | undefined;
  /** Under commander, all the words that are no option, which an action may read whatever it has declared. */
  readonly words?: readonly string[];
  /** Marks help or a version that only hides a mistake in the line. */
  readonly isFaulty?: boolean;
}

export const RUNS = "runs";
export const PRINTS_HELP = "prints help";
export const PRINTS_BARE_VERSION = "prints the version alone";
