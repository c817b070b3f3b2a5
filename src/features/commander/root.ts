import { command, describedBy } from "../../core/command/builder.ts";
import type { Link } from "../../core/command/definition.ts";
import { DefinitionError } from "../../core/command/errors.ts";
import type { Command } from "../../core/command/types.ts";
import type { Reader } from "../../core/run/reader.ts";
import { describeRoot } from "./describe.ts";
import { readByCommander } from "./own-part.ts";
import type { CommanderCommand, CommanderProgram } from "./program.ts";
import { createReader, scriptPath } from "./reader.ts";

/**
 * Turns a commander program into a root command, for completion, man pages and releases. Pass the result to `main` in
 * place of calling `program.parse()`. commander still reads every line, but for one that starts with the name of a
 * subcommand that is mounted on the result.
 *
 * @example
 * export default fromCommander(program).subcommand("completion", () => import("create-cheer/completion"));
 */
export function fromCommander(program: CommanderProgram): Command {
  const live = program as unknown as CommanderCommand;
  if (typeof live?.optsWithGlobals !== "function") {
    const given = typeof live?.parseAsync === "function" ? "this one is older, so upgrade commander" : undefined;
    const remedy = given ?? "pass the program itself, before any call of parse()";
    throw new DefinitionError(`fromCommander() takes a Command of commander 9 or later; ${remedy}`);
  }
  const start = command(live.name() || nameFromScript());
  ((start as Link).previous as { reader?: Reader }).reader = createReader(live);
  const version = live.version();
  // Every other word is commander's, so a lazy command must have its aliases in a summary.
  const runnable = start.externalSubcommands().run(readByCommander) as unknown as Command;
  const root = describedBy(runnable, (whole) => describeRoot(live, whole));
  return version === undefined ? root : root.version(`${version}`);
}

/** The name that commander gives a program that has none. */
function nameFromScript(): string {
  return scriptPath().replace(/^.*[\\/]|(?<=[^\\/])\.[^.\\/]*$/g, "") || "program";
}
