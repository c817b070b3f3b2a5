import type { Level } from "../command/level.ts";
import { mayTakeHyphenWord } from "./arguments.ts";
import { inTrailing, type Line, picksCommand, type Use } from "./line.ts";
import { checkCount, isKnownOption, looksLikeOption, readOption } from "./options.ts";
import { route } from "./route.ts";

/** The hyphens, dashes and minus signs that word processors put in the place of `-` and `--`. */
export const TYPOGRAPHIC_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d";

/**
 * Sorts a line's words into commands, options and arguments. Running, completion and the REPL all read through here.
 * It runs none of the author's functions, and loads only the lazy commands on the way.
 */
export async function scan(root: Level, argv: readonly string[]): Promise<Line> {
  const line: Line = { argv, level: root, enteredAt: 0, useCount: 0, uses: new Map(), words: [] };
  for (let index = 0; index < argv.length && !line.badCommand; index++) {
    const word = argv[index] as string;
    if (word.includes("\ufffd")) line.mayBeMisdecoded = true;
    if (line.open && takeValue(line, word)) continue;
    if (line.level.definition.defaultSubcommand !== undefined && !(await passToDefault(line, word, index))) break;

    if (line.external) line.external.argv.push(word);
    else if (word === "--" && !line.optionsEnded && line.words.length <= line.level.trailingAt) {
      line.optionsEnded = true;
      line.wordsBeforeEnd = line.words.length;
    } else if (inTrailing(line) || (line.optionsEnded && !line.helpCommand)) line.words.push(word);
    else if (looksLikeOption(word, line.level)) {
      if (!line.level.takesHyphenWords || !takeHyphenWord(line, word, index)) readOption(line, word, index);
    } else {
      if (word.length > 1 && TYPOGRAPHIC_DASHES.includes(word[0] as string)) line.wordWithOddDash ??= word;
      const routed = picksCommand(line) && route(line, word, index + 1);
      // Only a lazy command makes it wait.
      if (routed !== true && !(routed && (await routed))) line.words.push(word);
    }
  }
  if (line.open) checkCount(line, line.open, undefined);
  return line.level.hasOverrides ? withoutOverridden(line) : line;
}

async function withoutOverridden(line: Line): Promise<Line> {
  (await import("./overrides.ts")).dropOverridden(line);
  return line;
}

async function passToDefault(line: Line, word: string, index: number): Promise<boolean> {
  return (await import("./default-command.ts")).passToDefault(line, word, index);
}

/** Offers a word to the option that is waiting for values. */
function takeValue(line: Line, word: string): boolean {
  const use = line.open as Use;
  const { spec, maxWords } = use.option;
  if (spec.valueTerminator !== undefined) return takeUntil(line, use, word, spec.valueTerminator);
  if (spec.allowHyphenValues !== true && looksLikeOption(word, line.level)) return endValues(line, use, word);
  if (use.isBare) forgetBare(use);
  if (use.values.push(word) === maxWords) line.open = undefined;
  return true;
}

/** Ends an option's values, before the word `next` if that is why. */
function endValues(line: Line, use: Use, next: string | undefined): false {
  checkCount(line, use, next);
  line.open = undefined;
  return false;
}

/** Drops the `defaultMissingValue`, since a value has come after all. */
function forgetBare(use: Use): void {
  use.values.pop();
  use.isBare = false;
}

/** Takes any word for an option with a `valueTerminator`. Its values are counted once they have ended. */
function takeUntil(line: Line, use: Use, word: string, terminator: string): true {
  if (word === terminator) endValues(line, use, undefined);
  else {
    if (use.isBare) forgetBare(use);
    use.values.push(word);
  }
  return true;
}

/** Offers a word that looks like an option, but is none, to the arguments with `allowHyphenValues`. */
function takeHyphenWord(line: Line, word: string, index: number): boolean {
  if (line.helpCommand || isKnownOption(word, line.level) || !mayTakeHyphenWord(line)) return false;
  line.hyphenWords ??= new Map();
  line.hyphenWords.set(line.words.length, index);
  line.words.push(word);
  return true;
}
