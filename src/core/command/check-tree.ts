import { childLevel, isUnderItself } from "./children.ts";
import { rootLevel } from "./create-level.ts";
import { isMountable } from "./definition.ts";
import { doubtsOf } from "./doubts.ts";
import { DefinitionError } from "./errors.ts";
import { fullName, type Level, mistakesOf } from "./level.ts";
import type { AnyCommand } from "./mountable.ts";
import { isTool, toolNameDoubt, toolNameMistakes } from "./tool-names.ts";

/** What `check` does. */
export async function checkTree(root: AnyCommand): Promise<void> {
  const mistakes: string[] = [];
  const tools: Level[] = [];
  let cause: unknown;

  async function visit(level: Level): Promise<void> {
    mistakes.push(...mistakesOf(level));
    for (const doubt of doubtsOf(level)) console.warn(`warning: ${fullName(level)}: ${doubt}`);
    if (isUnderItself(level)) return;
    if (isTool(level)) tools.push(level);
    for (const mount of level.definition.mounts) {
      if (!isMountable(mount)) continue;
      try {
        await visit(await childLevel(level, mount));
      } catch (error) {
        if (error instanceof DefinitionError) mistakes.push(...error.mistakes);
        else {
          cause ??= error;
          const reason = error instanceof Error ? error.message : String(error);
          mistakes.push(`${fullName(level)} ${mount.name}: its module failed to load: ${reason}`);
        }
      }
    }
  }

  await visit(rootLevel(root));
  for (const tool of tools) {
    const doubt = toolNameDoubt(tool);
    if (doubt) console.warn(`warning: ${fullName(tool)}: ${doubt}`);
  }
  mistakes.push(...toolNameMistakes(tools).values());
  if (mistakes.length) throw new DefinitionError(mistakes, cause === undefined ? {} : { cause });
}
