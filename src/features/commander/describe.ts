// A commander program as levels, for Tab, the reference pages, `tree` and `check`. A command is described when entered.
import { command as startCommand } from "../../core/command/builder.ts";
import { childLevel, firstLine } from "../../core/command/children.ts";
import { createLevel } from "../../core/command/create-level.ts";
import { aliasesOf, type Definition, type Mount } from "../../core/command/definition.ts";
import { fullName, type Level } from "../../core/command/level.ts";
import type { AnyCommand } from "../../core/command/mountable.ts";
import { attempt } from "../../platform/attempt.ts";
import { addArguments, addOptions } from "./inputs.ts";
import { findReplacement, ownLevel, readByCommander } from "./own-part.ts";
import { type CommanderCommand, findCommand, helpCommandOf } from "./program.ts";
import { headingOf, textOf } from "./specs.ts";

/** The texts that an author may give the root in place of commander's. */
const OWN_TEXTS = ["about", "longAbout", "beforeHelp", "afterHelp", "afterLongHelp", "usage", "examples"] as const;

/** commander's subcommand for words that name no other. */
const CATCH_ALL = "*";

export function describeRoot(program: CommanderCommand, root: AnyCommand): Level {
  const own = ownLevel(root);
  const level = createLevel(headOf(program, root.name), root.name);
  for (const mount of own.definition.mounts) {
    const described: Mount = { ...mount, enter: () => childLevel(own, mount), isFirstOnly: true };
    for (const [word, holder] of own.children) if (holder === mount) level.children.set(word, described);
    level.definition.mounts.push(described);
  }
  for (const old of program.commands) {
    const mount = findReplacement(program, own.definition, old.name());
    for (const alias of mount ? old.aliases() : []) {
      if (!level.children.has(alias)) level.children.set(alias, level.children.get(mount?.name as string) as Mount);
    }
  }
  describe(level, program);
  for (const key of OWN_TEXTS) if (own.definition[key] !== undefined) set(level, { [key]: own.definition[key] });
  set(level, { usageExitCode: 1 });
  level.version = own.version;
  level.mistakes.push(...own.mistakes);
  return Object.assign(level, { command: root });
}

function set({ definition }: Level, keys: Partial<Definition>): void {
  Object.assign(definition, keys);
}

/** What a parent lists of a command. */
function headOf(command: CommanderCommand, name: string, aliases: readonly string[] = []): AnyCommand {
  const description = textOf(command.description());
  const about = textOf(command._summary) ?? firstLine(description);
  const heading = headingOf(command._helpGroupHeading);
  let head = startCommand(name).aliases(...aliases);
  if (about) head = head.about(about);
  if (description && description !== about) head = head.longAbout(description);
  if (heading) head = head.helpHeading(heading);
  return command._hidden || name === CATCH_ALL ? head.hide() : head;
}

function describe(level: Level, command: CommanderCommand, hasListener = false): Level {
  const helpCommand = helpCommandOf(command);
  level.described = {
    hasHelpCommand: helpCommand === "help",
    joinsOptionalValue: command._combineFlagAndOptionalValue,
  };
  level.mistakes.length = 0;
  addOptions(level, command);
  const mounted = level.definition.mounts.splice(0);
  for (const child of command.commands) addChild(level, command, child);
  if (helpCommand !== undefined && helpCommand !== "help") addHelpCommand(level, command, helpCommand);
  level.definition.mounts.push(...mounted);

  set(level, endingOf(level, command, hasListener));
  if (level.definition.handler && !level.definition.externalSubcommands) addArguments(level, command);
  level.inputs.splice(0, Infinity, ...level.arguments, ...level.options.values());

  const { _usage: usage } = command;
  if (usage) set(level, { usage: (prog) => `${fullName(level, prog)} ${usage}` });
  set(level, { afterHelp: () => addedText(command, "after") });
  // Only help reads it, so Tab calls none of the author's functions.
  Object.defineProperty(level.definition, "beforeHelp", {
    get: () => addedText(command, "before"),
    set: (value) => Object.defineProperty(level.definition, "beforeHelp", { value }),
    configurable: true,
  });
  const number = textOf(command.version());
  if (number) level.version = { name: fullName(level), number, short: false, bare: true, propagates: false };
  return level;
}

/** What a line does that names none of a command's subcommands, in commander's order of trying. */
function endingOf({ children }: Level, command: CommanderCommand, hasListener: boolean): Partial<Definition> {
  const chosen = findCommand(command, command._defaultCommandName ?? undefined);
  const mount = chosen && children.get(chosen.name());
  if (mount) return { defaultSubcommand: mount.name };
  if (command._actionHandler || hasListener) return { handler: readByCommander };
  if (findCommand(command, CATCH_ALL)) return { defaultSubcommand: CATCH_ALL, helpIfEmpty: true };
  if (!command.commands.length) return { handler: readByCommander };
  const takesAnyName = command.listenerCount("command:*") > 0;
  return { subcommandRequired: true, ...(takesAnyName && { handler: readByCommander, externalSubcommands: true }) };
}

function addChild(level: Level, parent: CommanderCommand, child: CommanderCommand): void {
  // A mounted command has replaced it.
  if (level.children.get(child.name())?.isFirstOnly) return;
  // Older versions let two commands go by one word, and the first has it.
  const [name, ...aliases] = [...new Set([child.name(), ...child.aliases()])].filter(
    (word) => word && !level.children.has(word),
  );
  if (name === undefined) return;
  const hasListener = parent.listenerCount(`command:${child.name()}`) > 0;
  mountHead(level, headOf(child, name, aliases), (entered) => describe(entered, child, hasListener));
}

/** Cheer knows the help command only as `help`, so one with another name is described like any other. */
function addHelpCommand(level: Level, command: CommanderCommand, name: string): void {
  if (level.children.has(name)) return;
  const about = textOf(command._helpCommand?.description() ?? command._helpCommandDescription) ?? "";
  const names = command.commands.filter((child) => !child._hidden).map((child) => child.name());
  const head = startCommand(name)
    .about(about)
    .standalone()
    .argument("command", { complete: () => names });
  mountHead(level, head.run(readByCommander), (entered) => {
    entered.described = { hasHelpCommand: false, joinsOptionalValue: true };
    entered.flags.clear();
    return entered;
  });
}

function mountHead(level: Level, head: AnyCommand, fill: (entered: Level) => Level): void {
  const { name } = head;
  const enter = (): Level => {
    const entered = fill(createLevel(head, name, level));
    level.entered.set(mount, entered);
    return entered;
  };
  const mount: Mount = { name, command: head, enter };
  level.definition.mounts.push(mount);
  for (const word of [name, ...aliasesOf(head)]) level.children.set(word, mount);
}

/** What `addHelpText` adds on one side, here and for all commands below a parent. A function that throws adds nothing. */
function addedText(command: CommanderCommand, side: "before" | "after"): string {
  const events: [CommanderCommand, string][] = [[command, `${side}Help`]];
  for (let above: CommanderCommand | null = command; above; above = above.parent)
    events.push([above, `${side}AllHelp`]);
  const parts: string[] = [];
  for (const [emitter, event] of side === "before" ? events.reverse() : events) {
    attempt(() => emitter.emit(event, { command, error: false, write: (text) => parts.push(text) }));
  }
  return parts.join("").replace(/^\n+/, "").trimEnd();
}
