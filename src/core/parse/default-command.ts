import { childLevel, visibleChildren } from "../command/children.ts";
import type { Mount } from "../command/definition.ts";
import { checked, type Level, takesOtherWords } from "../command/level.ts";
import type { Line } from "./line.ts";
import { isKnownOption, looksLikeOption } from "./options.ts";
import type { Warning } from "./problem.ts";
import { descend, hasHelpCommand, search } from "./route.ts";

/** The level of a command's default subcommand, if it has one. */
async function defaultLevel(level: Level): Promise<Level | undefined> {
  const name = level.definition.defaultSubcommand;
  return name === undefined ? undefined : checked(await childLevel(level, level.children.get(name) as Mount));
}

/** Goes on to the default subcommand of a line's command, which must have one. */
export async function enterDefault(line: Line, wordsRead: number): Promise<void> {
  descend(line, (await defaultLevel(line.level)) as Level, wordsRead);
}

async function namesCommand(level: Level, word: string): Promise<boolean> {
  return (
    level.children.has(word) || (word === "help" && hasHelpCommand(level)) || (await search(level, word)).length > 0
  );
}

/** Whether a plain word means anything to a command, or to the default below it. */
async function hasUseFor(level: Level | undefined, word: string): Promise<boolean> {
  if (!level) return false;
  return takesOtherWords(level) || (await namesCommand(level, word)) || hasUseFor(await defaultLevel(level), word);
}

/** Whether a word goes to the default subcommand. A plain word that it cannot use stays an unknown command. */
async function isForDefault({ level, helpCommand }: Line, word: string): Promise<boolean> {
  if (level.definition.defaultSubcommand === undefined || helpCommand) return false;
  if (word === "--") return true;
  if (looksLikeOption(word, level)) return !isKnownOption(word, level);
  return !(await namesCommand(level, word)) && hasUseFor(await defaultLevel(level), word);
}

/**
 * Enters default subcommands until one can take the word at `index`.
 * Gives false if help has been asked for: that is the parent's, and the rest of the line does not matter.
 */
export async function passToDefault(line: Line, word: string, index: number): Promise<boolean> {
  while (await isForDefault(line, word)) {
    if (line.request) return false;
    if (looksLikeOption(word, line.level))
      line.leftAtOption = [...(line.leftAtOption ?? []), { level: line.level, index }];
    await enterDefault(line, index);
  }
  return true;
}

/** In `app --json add`, the option enters the default subcommand, which then takes `add` as an argument. */
export async function warnOfMissedCommand(line: Line, warnings: Warning[]): Promise<void> {
  const word = line.words[0];
  if (word === undefined || line.wordsBeforeEnd === 0 || line.level.arguments[0]?.spec.secret) return;
  for (const { level, index } of line.leftAtOption ?? []) {
    const mount = level.children.get(word);
    if (index !== line.enteredAt || !mount) continue;
    if (!(await visibleChildren(level)).some((child) => child.mount === mount)) continue;
    warnings.push({ kind: "missed-command", parent: level, word });
    return;
  }
}
