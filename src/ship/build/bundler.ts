import { CliError } from "../../core/command/errors.ts";
import { topOf } from "./external/tree.ts";
import { compileFlags, scriptFlags } from "./flags.ts";
import * as bundle from "./in-bun/bundle.ts" with { type: "text" };
import type { Job, Report } from "./in-bun/bundle.ts";
import { cheerPackage, findPackage } from "./packages.ts";
import type { Plan } from "./plan.ts";
import { type Recipe, workerEntries } from "./recipe.ts";
import { runTask, sourceOf } from "./task.ts";

/** What differs from the usual settings in one run of the bundler. */
export interface Changes extends Pick<Job, "modules" | "patterns" | "wantsOutputs"> {
  config: { define?: Record<string, string>; [setting: string]: unknown };
  /** More entries, which are not on disk, by their path. Default: the workers' own. */
  entries?: Record<string, string>;
}

/**
 * Runs `Bun.build` on the plan's entry. It runs in a process of its own because this one may be Node, because its
 * output depends on the working folder, and because only a process can be stopped halfway.
 */
export async function runBundler(
  plan: Plan,
  { texts, stubbed, untouched, tree, workers, omitsConfig }: Recipe,
  { config, entries = workerEntries(plan, workers), ...wanted }: Changes,
  signal: AbortSignal | undefined,
): Promise<Report> {
  const flags = plan.script ? scriptFlags : { ...compileFlags, target: "bun" };
  // Cheer's own code reads these.
  const facts = { $cheerName: JSON.stringify(plan.name), ...(omitsConfig && { $cheerOmitsConfig: "true" }) };
  const job = {
    ...{ ...wanted, texts, stubbed, untouched },
    externals: Object.fromEntries(topOf(tree).map(({ name, folder }) => [name, folder])),
    cheerFolder: findPackage(cheerPackage, plan.root)?.folder,
    config: {
      ...flags,
      entrypoints: [plan.entry, ...Object.keys(entries)],
      // Every entry lies in the program's folder, so that all modules see the same one.
      ...(Object.keys(entries).length > 0 && { files: entries, naming: { entry: "[name].js" } }),
      ...config,
      define: { ...flags.define, ...facts, ...config.define },
    },
  };
  const { answer, stderr } = await runTask<Report>(sourceOf(bundle), job, { cwd: plan.root, signal });
  if (answer) return answer;
  throw new CliError(`Bun's bundler stopped unexpectedly\n${stderr.trim()}`);
}
