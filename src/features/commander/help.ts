// Lists the mounted commands at the end of commander's help.
import { childLevelIfSound, firstLine, inDisplayOrder } from "../../core/command/children.ts";
import { aliasesOf, type Definition, define, type Mount } from "../../core/command/definition.ts";
import type { Level } from "../../core/command/level.ts";
import type { AnyCommand } from "../../core/command/mountable.ts";
import { ownLevel } from "./own-part.ts";
import { type CommanderCommand, findCommand, type HelpEvent, helpCommandOf, helpOptionOf } from "./program.ts";
import { replacedCommands } from "./replaced.ts";

const isUnknown = ({ command, summary }: Mount): boolean => !command && !summary;

/** commander prints help without waiting, so a lazy command with no summary is loaded first if the line asks for help. */
export function needsLoadingForHelp(program: CommanderCommand, own: Definition, argv: readonly string[]): boolean {
  let hasUnknown = false;
  for (const mount of own.mounts) hasUnknown ||= isUnknown(mount);
  if (!hasUnknown) return false;
  if (argv[0] === "help") return true;
  if (findCommand(program, argv[0])) return false;
  if (!argv.length) return program.commands.length > 0 && !program._actionHandler && !program._defaultCommandName;
  const { short, long } = helpOptionOf(program) ?? {};
  return argv[0] === helpCommandOf(program) || argv.includes(short as string) || argv.includes(long as string);
}

export async function loadForHelp(root: AnyCommand): Promise<Level> {
  const level = ownLevel(root);
  for (const mount of level.definition.mounts) if (isUnknown(mount)) await childLevelIfSound(level, mount);
  return level;
}

/** Gives the way to undo it. */
export function listInHelp(program: CommanderCommand, own: Definition, loaded: Level | undefined): () => void {
  let stale: CommanderCommand[] = [];
  // A replaced command is hidden only meanwhile, so that commander still suggests it for a typing mistake.
  const before = (): void => {
    stale = replacedCommands(program, own).filter((old) => !old._hidden);
    for (const old of stale) old._hidden = true;
  };
  const after = ({ command, write }: HelpEvent): void => {
    for (const old of stale.splice(0)) old._hidden = false;
    const text = command === program ? listing(loaded?.definition ?? own, loaded) : "";
    if (text) write(text);
  };
  program.on("beforeHelp", before);
  program.on("afterAllHelp", after);
  return () => {
    program.off("beforeHelp", before);
    program.off("afterAllHelp", after);
  };
}

function listing({ mounts }: Definition, loaded: Level | undefined): string {
  const rows = mounts.flatMap((mount) => {
    const definition = mount.command ? define(mount.command) : loaded?.entered.get(mount)?.definition;
    const { hide, about, displayOrder } = mount.summary ?? definition ?? {};
    const text = firstLine(about ?? definition?.longAbout) ?? "";
    const aliases = mount.command ? aliasesOf(mount.command, "aliases") : (mount.summary?.aliases ?? []);
    return hide ? [] : { term: [mount.name, ...aliases].join("|"), text, displayOrder };
  });
  const width = Math.max(0, ...rows.map(({ term }) => term.length));
  const lines = inDisplayOrder(rows, (row) => row.displayOrder).map(({ term, text }) =>
    // biome-ignore lint/suspicious/noControlCharactersInRegex: they must not reach the terminal
    `  ${term.padEnd(width)}  ${text}`.replace(/[\0-\x1f\x7f-\x9f]/g, " ").trimEnd(),
  );
  return lines.length ? `\nMore commands:\n${lines.join("\n")}\n` : "";
}
