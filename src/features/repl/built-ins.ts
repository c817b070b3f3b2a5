import { listChildren } from "../../core/command/children.ts";
import { HELP } from "../../core/command/flags.ts";
import { type Level, takesOtherWords } from "../../core/command/level.ts";
import { table } from "../../core/help/help.ts";
import { pageOf, type Row } from "../../core/help/page.ts";
import { HELP_ABOUT, hasHelpCommand } from "../../core/parse/route.ts";
import { screenFor } from "../../core/text/screen.ts";
import type { Session } from "./state.ts";

const BUILT_INS: ReadonlyMap<string, string> = new Map([
  ["help", HELP_ABOUT],
  ["?", "The same as help"],
  ["commands", "List the commands"],
  ["exit", "Leave"],
  ["quit", "The same as exit"],
]);

/** The REPL's built-in commands, except those whose name the app uses for a command of its own. */
export async function builtInsOf(level: Level): Promise<Map<string, string>> {
  const builtIns = new Map(BUILT_INS);
  for (const { name, allAliases } of await listChildren(level))
    for (const word of [name, ...allAliases]) builtIns.delete(word);
  return builtIns;
}

export async function isBuiltIn(level: Level, word: string): Promise<boolean> {
  return BUILT_INS.has(word) && (await builtInsOf(level)).has(word);
}

/** The line that prints the help of a path, whether or not the app has a `help` command of the usual kind. */
export function helpWords(level: Level, path: readonly string[]): string[] {
  if (hasHelpCommand(level)) return ["help", ...path];
  return [...path, level.flags.get("--help") === HELP ? "--help" : "-h"];
}

/** Drops the program's name from the start of a line, so that examples copied from help work. */
export function withoutProg(words: string[], { level, prog }: Pick<Session, "level" | "prog">): string[] {
  const isProg = words[0] === prog && !level.children.has(prog) && !takesOtherWords(level);
  return isProg ? words.slice(1) : words;
}

export async function printCommands({ level, prog, host }: Session): Promise<void> {
  const { sections } = await pageOf(level, prog, false);
  const rows: Row[] = [...sections.values()].flat().filter(({ child }) => child);
  for (const [literal, text] of await builtInsOf(level)) rows.push({ literal, placeholder: "", text, notes: [] });
  host.stdout.write(`${table(rows, screenFor(host.stdout, host.env))}\n`);
}
