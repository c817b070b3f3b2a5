import type { Level } from "../command/level.ts";
import type { Surroundings } from "../command/spec.ts";
import type { Warning } from "../parse/problem.ts";
import type { Supply } from "../parse/value.ts";
import { locate, resolvePath } from "./locate.ts";

/** What the config files give a level's options, by name. A `chosen` file is read in place of the usual ones. */
export async function loadConfig(
  leaf: Level,
  chosen: string | undefined,
  { env, cwd }: Surroundings,
  warnings: Warning[],
): Promise<Map<string, Supply>> {
  const levels: Level[] = [];
  for (let level: Level | undefined = leaf; level; level = level.parent) levels.unshift(level);
  const name = leaf.root.config?.name ?? leaf.root.name;
  const paths = chosen === undefined ? await locate(name, env, cwd) : [resolvePath(cwd, chosen)];

  const supplies = new Map<string, Supply>();
  for (const path of paths) {
    const { applyFile } = await import("./tables.ts");
    await applyFile(path, paths.indexOf(path), levels, supplies, warnings);
  }
  return supplies;
}
