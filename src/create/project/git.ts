import { type ChildOptions, runChild } from "../../build/child.ts";

/** Starts a repository at `cwd`, unless it is in one. Gives the reason if that fails. */
export async function startRepository(options: ChildOptions): Promise<string | undefined> {
  const git = Bun.which("git", { PATH: options.env?.["PATH"] ?? options.env?.["Path"] ?? "" });
  if (!git) return "git was not found";
  if ((await runChild([git, "rev-parse", "--is-inside-work-tree"], options)).ok) return undefined;
  const { ok, stderr } = await runChild([git, "init", "--quiet"], options);
  return ok ? undefined : `git init failed (${stderr.trim()})`;
}
