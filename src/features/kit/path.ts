import type { Context } from "../../core/command/context.ts";
import { isAbsolute, join } from "../../core/config/locate.ts";
import { homeOf, startsAtHome } from "../../platform/host.ts";

/** Resolves a path against the run's working folder. Unlike `typedPath` it tidies nothing, so `file/` stays an error. */
export function pathFrom({ cwd, env }: Pick<Context, "cwd" | "env">, path: string): string {
  const home = homeOf(env);
  if (home && startsAtHome(path)) return join(home, path.slice(2));
  return path === "" || isAbsolute(path) ? path : join(cwd, path);
}
