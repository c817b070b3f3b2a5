import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import ignore from "ignore";
import { which } from "../../../platform/which.ts";
import { isInside, slashedPath } from "../paths.ts";

/** Whether a file may be shipped without being listed. One that may be a secret is not. */
export function isShippable(root: string, file: string): boolean {
  return [...new Set([file, realpathSync(file)])].every(
    (path) => isInside(root, path) && !/(^|\/)\./.test(slashedPath(root, path)) && !isIgnored(path),
  );
}

/** Whether git leaves a file out of commits. With no git or no repository, as in a container, .gitignore decides. */
function isIgnored(file: string): boolean {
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
