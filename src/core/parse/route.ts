import { childLevel, listChildren } from "../command/children.ts";
import { aliasesOf, type Mount } from "../command/definition.ts";
import { checked, type Level, takesOtherWords } from "../command/level.ts";
import type { Awaitable } from "../command/spec.ts";
import type { Line, Use } from "./line.ts";

/** How help, Tab and the REPL describe the `help` command. */
export const HELP_ABOUT = "Print the help of a command";

/** Whether `help` is a command here: it is wherever there are subcommands, unless the author has their own. */
export function hasHelpCommand(level: Level): boolean {
  return level.described?.hasHelpCommand ?? (level.children.size > 0 && !level.children.has("help"));
}

/** The subcommands that a word not in `level.children` could mean: a lazy command's alias, or a prefix of a name. */
export async function search(level: Level, word: string): Promise<Mount[]> {
  const { inferSubcommands } = level.definition;
  // Where any word is valid, a miss is the usual case and must not load every lazy subcommand.
  if (!inferSubcommands && takesOtherWords(level)) return [];
  const listings = await listChildren(level);
  const aliased = listings.find(({ allAliases }) => allAliases.includes(word));
  if (aliased) return [aliased.mount];
  if (!inferSubcommands || word === "") return [];
  return listings.filter(({ name, hide }) => !hide && name.startsWith(word)).map(({ mount }) => mount);
}

/** Reads the first plain word of a level. Gives false if it is left for the command's own arguments. */
export function route(line: Line, word: string, wordsRead: number): Awaitable<boolean> {
  const mount = line.level.children.get(word);
  if (mount?.name !== word) return routeOtherWord(line, word, wordsRead);
  const child = childLevel(line.level, mount);
  return child instanceof Promise
    ? child.then((level) => descend(line, level, wordsRead))
    : descend(line, child, wordsRead);
}

export function descend(line: Line, level: Level, wordsRead: number): true {
  line.enteredAt = wordsRead;
  line.level = checked(level);
  if (level.mayWarn) setAsideUnused(line);
  return true;
}

/** Moves to `line.unused` the options typed earlier that this command ignores, such as a parent's `--json`. */
function setAsideUnused(line: Line): void {
  const { level, uses } = line;
  for (const [name, [use]] of uses) {
    const { option } = use as Use;
    if (option.kind === "built-in" ? level.flags.get(name) === option : !level.definition.standalone) continue;
    line.unused = [...(line.unused ?? []), option];
    uses.delete(name);
  }
}

async function routeOtherWord(line: Line, word: string, wordsRead: number): Promise<boolean> {
  const { level } = line;
  if (word === "help" && hasHelpCommand(level)) {
    line.helpCommand = true;
    line.request ??= "long-help";
    return true;
  }
  const known = level.children.get(word);
  const matches = known ? [known] : await search(level, word);
  if (matches.length > 1)
    line.badCommand = { kind: "ambiguous-command", word, matches: matches.map(({ name }) => name) };
  else if (matches[0]) await enterByOtherWord(line, matches[0], word, wordsRead);
  else if (line.helpCommand || !takesOtherWords(level)) line.badCommand = { kind: "unknown-command", word };
  else if (level.definition.externalSubcommands) line.external = { name: word, argv: [] };
  else return false;
  return true;
}

async function enterByOtherWord(line: Line, mount: Mount, word: string, wordsRead: number): Promise<void> {
  const parent = line.level;
  descend(line, await childLevel(parent, mount), wordsRead);
  const oldNames = mount.summary?.deprecatedAliases ?? aliasesOf(line.level.command, "deprecatedAliases");
  if (!oldNames.includes(word)) return;
  line.renamed ??= new Map();
  line.renamed.set(word, { kind: "renamed", typed: word, name: mount.name, parent });
}
