import { existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { which } from "../../platform/which.ts";
import { type ChildOptions, runChild } from "../../ship/build/child.ts";
import type { Entry } from "../../ship/release/archive/entry.ts";
import { workFolder } from "./journal.ts";

/** Starts a repository at `cwd` during a change, unless it is in one. Returns the reason if that fails. */
export async function startRepository(options: ChildOptions): Promise<string | undefined> {
  const git = which("git", options.env);
  if (!git) return "git was not found";
  if (existsSync(join(options.cwd, ".git"))) return undefined;
  if ((await runChild([git, "rev-parse", "--is-inside-work-tree"], options)).ok) return undefined;
  // Create it elsewhere and rename it, so that no rollback has to delete a .git, which may hold the user's work.
  const staged = join(options.cwd, workFolder, "repository");
  await rm(staged, { recursive: true, force: true });
  const { ok, stderr } = await runChild([git, "init", "--quiet", staged], options);
  if (!ok || !existsSync(join(staged, ".git"))) return `git init failed (${stderr.trim()})`;
  await rename(join(staged, ".git"), join(options.cwd, ".git"));
  return undefined;
}

/** The paths of those files that git would leave out of a commit. */
export async function ignoredFiles(files: Entry[], options: ChildOptions): Promise<string[]> {
  const git = which("git", options.env);
  if (!git || files.length === 0) return [];
  const { stdout } = await runChild([git, "check-ignore", "--", ...files.map(({ path }) => path)], options);
  return stdout.split("\n").filter(Boolean);
}
