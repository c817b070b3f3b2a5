import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ignore from "ignore";
import { which } from "../../../platform/which.ts";
import { slashedPath } from "../paths.ts";

/** Whether git leaves a file out of commits. With no git or no repository, as in a container, .gitignore decides. */
export function isIgnored(file: string): boolean {
  const git = which("git");
  const status = git && spawnSync(git, ["check-ignore", "--quiet", "--", file], { cwd: dirname(file) }).status;
  return status === 0 || (status !== 1 && isListedAbove(file, dirname(file)));
}

function isListedAbove(file: string, folder: string): boolean {
  const list = join(folder, ".gitignore");
  if (existsSync(list)) {
    const { ignored, unignored } = ignore().add(readFileSync(list, "utf8")).test(slashedPath(folder, file));
    if (ignored || unignored) return ignored;
  }
  return dirname(folder) !== folder && isListedAbove(file, dirname(folder));
}
