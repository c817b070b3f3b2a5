import type { Input } from "../command/input.ts";
import type { Level, Version } from "../command/level.ts";
import type { Scalar } from "../command/spec.ts";
import type { ExternalSubcommand } from "../command/types.ts";
import type { Problem, Warning } from "./problem.ts";
import type { RawValue } from "./value.ts";

/** One use of an option, with the values it took. */
export interface Use {
  readonly option: Input;
  readonly values: Scalar[];
  /** How many uses of any option came before it. */
  readonly order: number;
  /** Whether `values` holds the `defaultMissingValue`, which the next word may yet replace. */
  isBare?: boolean;
  /** In a call, the whole value of the option or argument, in place of `values`. */
  raw?: RawValue;
  /** Whether its value is in the same word as its flag. */
  isAttached?: true;
}

/** What the scanner has made of the words so far. Nothing in it is converted or validated yet. */
export interface Line {
  readonly argv: readonly string[];
  /** Marks a line that was made from the data of an MCP call, and not scanned. */
  readonly isCall?: true;
  /** The deepest command reached. */
  level: Level;
  /** How many words had been read when `level` was reached. */
  enteredAt: number;
  useCount: number;
  /** The uses of each option by its name, from every level. */
  readonly uses: Map<string, Use[]>;
  /** The options typed above that mean nothing to that command. They are not in `uses`. */
  unused?: Input[];
  /** The words for that command's arguments. */
  readonly words: string[];
  /** The last use, while it can still take the next word. */
  open?: Use | undefined;
  /** Whether `--` has been read. */
  optionsEnded?: true;
  /** How many argument words came before `--`. */
  wordsBeforeEnd?: number;
  /** Whether any `--name-file` was typed. */
  hasFiles?: true;
  /** The argument words that look like options: the place of each among `words`, and on the line. */
  hyphenWords?: Map<number, number>;
  /** Whether any option with an `action` was typed. */
  hasAction?: true;
  external?: ExternalSubcommand | undefined;
  /** What was asked for in place of a run. The first request counts. */
  request?: "short-help" | "long-help" | Version | undefined;
  /** Whether the `help` command was typed, so that the words after it only name a command. */
  helpCommand?: true;
  /** The first mistake. Scanning goes on, since a later `--help` wins over it. */
  problem?: Problem | undefined;
  /** A word that names no command. Scanning stops there, and not even `--help` wins. */
  badCommand?: Problem | undefined;
  /** The commands whose default subcommand was entered at an option, with the place of that option. */
  leftAtOption?: { level: Level; index: number }[];
  /** A warning for each deprecated alias that was typed, by that word. */
  renamed?: Map<string, Warning>;
  /** Whether a word has U+FFFD, which is what the runtime makes of a byte that is not UTF-8. */
  mayBeMisdecoded?: true;
  /** The first word that starts with a typographic dash where an option could stand. */
  wordWithOddDash?: string | undefined;
}

/** Whether a trailing argument has begun, and takes every further word. */
export function inTrailing({ words, level }: Line): boolean {
  return words.length > 0 && words.length >= level.trailingAt;
}

/** Whether the next plain word would be looked up as a subcommand. */
export function picksCommand({ level, words, optionsEnded, helpCommand }: Line): boolean {
  if (helpCommand) return true;
  return !optionsEnded && !words.length && (level.children.size > 0 || level.definition.externalSubcommands === true);
}

/** The values that options took beyond their minimum, such as `b` in `--tags a b`, each with its option. */
export function optionalValues({ uses }: Line): [word: string, option: Input][] {
  return [...uses.values()].flat().flatMap(({ option, values, isBare, isAttached }) => {
    const least = option.spec.requireEquals === false ? 0 : option.minWords;
    return isBare || isAttached || !option.maxWords
      ? []
      : values.slice(least).map((value): [string, Input] => [`${value}`, option]);
  });
}
