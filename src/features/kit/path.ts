import type { Context } from "../../core/command/context.ts";
import { isAbsolute, join } from "../../core/config/locate.ts";

/** Resolves a path against the run's working folder. Shells do not expand the `~` of `--file=~/a`, so this does. */
export function pathFrom({ cwd, env }: Pick<Context, "cwd" | "env">, path: string): string {
  const home = env["HOME"] || env["USERPROFILE"];
  if (home && /^~[\\/]/.test(path)) return join(home, path.slice(2));
  return path === "" || isAbsolute(path) ? path : join(cwd, path);
}
