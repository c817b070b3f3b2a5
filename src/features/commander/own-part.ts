// The part of a commander root that was declared with Cheer: its mounted commands, and perhaps the update notice.
import { createLevel } from "../../core/command/create-level.ts";
import { aliasesIn, aliasesOf, type Definition, type Mount } from "../../core/command/definition.ts";
import type { Level } from "../../core/command/level.ts";
import type { AnyCommand } from "../../core/command/mountable.ts";
import { type CommanderCommand, findCommand } from "./program.ts";

/** The option that `updateNotice` brings with its hook, and the line with which it starts the program again. */
const NOTICE_OPTION = "updateNoticeFetch";
export const NOTICE_FLAG = "--update-notice-fetch";

/** Stands as the handler of each command that commander runs. Cheer never calls it. */
export function readByCommander(): void {}

function mountedWords({ name, command, summary = {} }: Mount): string[] {
  return [name, ...(command ? aliasesOf(command) : aliasesIn(summary))];
}

/** The mounted command that goes by a word. */
export function findMount({ mounts }: Definition, word: string | undefined): Mount | undefined {
  for (const mount of mounts) if (mountedWords(mount).includes(word as string)) return mount;
  return undefined;
}

/** The mounted command that has replaced the commander command which a word names. */
export function findReplacement(
  program: CommanderCommand,
  own: Definition,
  word: string | undefined,
): Mount | undefined {
  const old = findCommand(program, word);
  return old && findMount(own, old.name());
}

/** The calls on the root that would have to read or run commander's lines, and so can have no effect. */
export function refusedCalls(own: Definition): string[] {
  let notices = 0;
  for (const { name } of own.options) if (name === NOTICE_OPTION) notices = 1;
  const calls = {
    option: own.options.length > notices,
    persistentBeforeRun: own.persistentBeforeRun.length > notices,
    argument: own.arguments.length,
    group: own.groups.length,
    validate: own.validators.length,
    beforeRun: own.beforeRun.length,
    afterRun: own.afterRun.length,
    run: own.handler !== readByCommander,
    config: own.config,
    output: own.output,
    outputEach: own.outputEach,
    effect: own.effect,
    defaultSubcommand: own.defaultSubcommand,
    helpIfEmpty: own.helpIfEmpty,
    subcommandRequired: own.subcommandRequired,
    inferSubcommands: own.inferSubcommands,
  };
  const refused: string[] = [];
  for (const call in calls) if (calls[call as keyof typeof calls]) refused.push(call);
  return refused;
}

const levels = new WeakMap<AnyCommand, Level>();

/** The root as its mounted commands have it: with nothing of commander's. */
export function ownLevel(root: AnyCommand): Level {
  let level = levels.get(root);
  if (level) return level;
  level = createLevel(root, root.name);
  const remedy = "commander reads its lines; declare that with commander, or on a mounted command";
  const refused = refusedCalls(level.definition).map((call) => `cannot have ${call}(), since ${remedy}`);
  if (refused.length) level.mistakes.splice(0, Infinity, ...refused);
  levels.set(root, level);
  return level;
}
