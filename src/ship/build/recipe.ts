// How a program is bundled: what is changed in its modules, and what is added to them or left out.
import { dirname, join } from "node:path";
import type { Externals, Tree } from "./external/tree.ts";
import type { Job } from "./in-bun/bundle.ts";
import { slashedPath, workerName } from "./paths.ts";
import type { Plan } from "./plan.ts";

/** What inspecting a program found that its build must do. */
export interface Recipe extends Pick<Job, "texts" | "stubbed" | "untouched"> {
  /** The modules that run as a worker or a child process. Absolute. */
  workers: string[];
  /** The files to ship beside the modules: the source of each path. */
  files: Map<string, string>;
  /** Those of them, and of the listed assets, that a binary must unpack. */
  diskFiles: Map<string, string>;
  externals: Externals;
  /** The external packages, with all that they need on this machine. */
  tree: Tree;
  /** The names of those that bundled code asks for. */
  imported: Set<string>;
  /** The native addons that are bundled, each with the module that loads it. Absolute. */
  addons: { file: string; importer: string; specifier: string }[];
  /** Whether any module looks for another as it runs. */
  loadsAtRunTime: boolean;
  /** Whether the parsers of config files can be left out. It is known only once every module has been seen. */
  omitsConfig?: boolean;
}

/** The entry that starts each worker, by its path. It is not on disk. `start` is a module that must run first. */
export function workerEntries({ root, entry }: Plan, workers: string[], start?: string): Record<string, string> {
  const entryOf = (file: string): string => {
    const module = JSON.stringify(`./${slashedPath(dirname(entry), file)}`);
    return [
      start ? `import "${start}"; const worker = await import(${module});` : `import * as worker from ${module};`,
      // A pool of workers imports this file for its exports, and so gets those of the module.
      "export const then = (resolve) => resolve(worker);",
    ].join("\n");
  };
  return Object.fromEntries(workers.map((file) => [join(dirname(entry), workerName(root, file)), entryOf(file)]));
}
