import { refuseCrossAot } from "./aot.ts";
import { buildBinaries } from "./binaries.ts";
import { planBuild } from "./plan.ts";
import type { BuildOptions, BuildRequest, BuiltFile } from "./types.ts";

/**
 * Compiles a program into standalone binaries, as `create-cheer build` does, and lists them.
 *
 * A binary replaces the old one only once it is complete. Rejects with a `CliError`: at once for a mistake in the
 * source, and after the other targets are written for a target that fails.
 */
export function build(options: BuildOptions = {}): Promise<BuiltFile[]> {
  return buildInSteps({ ...options, onProgress: (step) => step.type !== "include" && options.onProgress?.(step) });
}

/** Like `build`, but it tells of every step. */
export async function buildInSteps(options: BuildRequest): Promise<BuiltFile[]> {
  const plan = planBuild(options);
  refuseCrossAot(plan);
  return (await buildBinaries(plan, options)).map(({ file }) => file);
}
