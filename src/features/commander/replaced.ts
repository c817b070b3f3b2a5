// A commander command that a mounted one has replaced stays registered, so that commander reads other lines as before.
import type { Definition } from "../../core/command/definition.ts";
import { findMount } from "./own-part.ts";
import type { CommanderCommand } from "./program.ts";

/** Keeps the replaced commands from running. */
export interface Guard {
  /** The line for Cheer, once commander has chosen a replaced command as its default. */
  wordsForCheer?: readonly string[];
  undo(): void;
}

export function replacedCommands(program: CommanderCommand, own: Definition): CommanderCommand[] {
  const replaced: CommanderCommand[] = [];
  for (const old of program.commands) if (findMount(own, old.name())) replaced.push(old);
  return replaced;
}

export function guardReplaced(program: CommanderCommand, own: Definition, argv: readonly string[]): Guard {
  const undos: (() => void)[] = [];
  const guard: Guard = {
    undo(): void {
      for (const undo of undos) undo();
    },
  };
  for (const old of replacedCommands(program, own)) {
    const { _executableHandler, _parseCommand } = old;
    undos.push(() => Object.assign(old, { _executableHandler, _parseCommand }));
    old._executableHandler = false;
    old._parseCommand = (operands, unknown): void => {
      guard.wordsForCheer = handOver(program, old.name(), argv, [...operands, ...unknown]);
    };
  }
  return guard;
}

/** The line for the new command. It is refused if commander has taken a word, since dropping `--dry-run` would do harm. */
function handOver(program: CommanderCommand, name: string, argv: readonly string[], left: string[]): string[] {
  const words = (all: readonly string[]): string => JSON.stringify(all.filter((word) => word !== "--").sort());
  if (words(argv) === words(left)) return [name, ...argv];
  const prog = program.name();
  const message = `error: '${name}' must be the first word, and takes none of the options of '${prog}'`;
  return program.error(`${message}\n(See '${prog} ${name} --help')`, { code: "commander.error" });
}
