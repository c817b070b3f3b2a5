import { enter } from "../../core/command/children.ts";
import type { Context } from "../../core/command/context.ts";
import { rootLevel } from "../../core/command/create-level.ts";
import { DefinitionError } from "../../core/command/errors.ts";
import { checked, fullName, type Level } from "../../core/command/level.ts";

/** The running command's help as `--help` prints it on the run's stdout, without the final newline. */
export async function helpText(context: Context): Promise<string> {
  const { printHelp } = await import("../../core/help/help.ts");
  const { isTTY, columns } = context.stdout;
  let text = "";
  const write = (data: string | Uint8Array): void => {
    text += data;
  };
  await printHelp(await levelOf(context), context.prog, true, { write, isTTY, columns }, context.env);
  return text.trimEnd();
}

async function levelOf({ root, path }: Context): Promise<Level> {
  let level = checked(rootLevel(root));
  for (const name of path) {
    const mount = level.children.get(name);
    if (!mount) throw new DefinitionError(`${fullName(level)}: helpText() found no subcommand '${name}'`);
    level = await enter(level, mount);
  }
  return level;
}
