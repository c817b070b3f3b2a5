// The parsers of config files are over a third of a small program, so one that cannot call `config()` goes without.
import { readFileSync } from "node:fs";
import { isCheersOwn, keptFiles } from "./imports.ts";
import { isFile } from "./paths.ts";
import type { Plan } from "./plan.ts";
import type { Recipe } from "./recipe.ts";

/** The word as a property or as a whole string, which covers `root[method]()` over a list of names. */
const namesConfig = /\.\s*config\b|["'`]config["'`]|\bconfig\s*:/;

/** Whether the program might call `config()`. It might if any of its code is not in the bundle. */
export function mayReadConfig(plan: Plan, recipe: Recipe, metafile: Bun.BuildMetafile): boolean {
  if (recipe.tree.size > 0 || recipe.loadsAtRunTime || plan.allowUnresolved.length > 0) return true;
  return [...keptFiles(plan, metafile)].some(
    (file) => isFile(file) && !isCheersOwn(plan, file) && namesConfig.test(readFileSync(file, "utf8")),
  );
}
