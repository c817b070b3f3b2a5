// Adds `in-bun/binary/` to a binary that looks for modules as it runs.
import { dirname, join } from "node:path";
import { escapeRegExp } from "../../core/text/escape.ts";
import type { Changes } from "./bundler.ts";
import * as resolver from "./in-bun/binary/resolver.ts" with { type: "text" };
import type { Settings } from "./in-bun/binary/resolver.ts";
import * as unpack from "./in-bun/binary/unpack.ts" with { type: "text" };
import type { Payload } from "./in-bun/binary/unpack.ts";
import type { Plan } from "./plan.ts";
import { type Recipe, workerEntries } from "./recipe.ts";
import { embeddedFolder, type Target } from "./targets.ts";
import { sourceOf } from "./task.ts";

/** The name of the embedded file that holds the external packages. */
export const payloadName = "cheer-packages";
const start = "cheer-start.js";

/** The modules to add, and the flag that makes Bun run them first. */
export function resolverFor(
  plan: Plan,
  { workers, loadsAtRunTime }: Recipe,
  target: Target,
  packages: Pick<Payload, "id" | "names"> | undefined,
): (Pick<Changes, "entries" | "modules"> & { execArgv: string[] }) | undefined {
  const allowed = plan.allowUnresolved.map(
    (pattern) => `^${(pattern || "*").split("*").map(escapeRegExp).join(".*")}$`,
  );
  if (!packages && !loadsAtRunTime) return undefined;
  const folder = embeddedFolder(target);
  const payload = packages && { ...packages, program: plan.name, file: `${folder}/${payloadName}` };
  const settings: Settings = { allowed, payload };
  return {
    // A worker does not get the flag, so its entry runs them.
    entries: {
      [join(dirname(plan.entry), start)]: 'import "cheer:start";',
      ...workerEntries(plan, workers, "cheer:start"),
    },
    modules: {
      "cheer:start": `import { installResolver } from "cheer:resolver"; installResolver(${JSON.stringify(settings)});`,
      "cheer:resolver": sourceOf(resolver).replace('"./unpack.ts"', '"cheer:unpack"'),
      "cheer:unpack": sourceOf(unpack),
    },
    execArgv: [`--preload=${folder}/${start}`],
  };
}
