import { existsSync } from "node:fs";
import type { Context } from "../../../core/command/context.ts";
import { define, isCommand } from "../../../core/command/definition.ts";
import type { AnyCommand } from "../../../core/command/mountable.ts";
import { updateHandlers } from "../command.ts";
import { originOf } from "../origin.ts";
import { ownProgram } from "../own-program.ts";

/** The path of the command that `updateCommand` made. An app's own `update` may do something quite different. */
async function findUpdate(command: AnyCommand): Promise<string[] | undefined> {
  const { handler, mounts } = define(command);
  if (handler && updateHandlers.has(handler)) return [];
  for (const { name, command: eager, load } of mounts) {
    // Loading every lazy command would delay the run.
    const loaded = /update|upgrade|self/.test(name)
      ? ((await load?.()) as { default?: unknown } | undefined)
      : undefined;
    const child = eager ?? loaded?.default;
    const rest = isCommand(child) ? await findUpdate(child) : undefined;
    if (rest) return [name, ...rest];
  }
  return undefined;
}

/** The notice: the newer version, and how to get it. */
export async function noticeText({ root, prog }: Context, current: string, latest: string): Promise<string> {
  const origin = originOf(ownProgram(), root.name, (path) => existsSync(path));
  const words = origin ? undefined : await findUpdate(root as AnyCommand);
  const remedy = origin?.remedy ?? (words && `run '${[prog, ...words].join(" ")}'`);
  return `${prog} ${latest} is available (this is ${current})${remedy ? `; ${remedy}` : ""}`;
}
