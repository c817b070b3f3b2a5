// Bun's ahead-of-time mode, which compiles only for the machine that it runs on.
import { CliError } from "../../core/command/errors.ts";
import type { Changes } from "./bundler.ts";
import type { Diagnostic } from "./in-bun/bundle.ts";
import type { Plan } from "./plan.ts";
import type { Recipe } from "./recipe.ts";
import { embeddedFolder, hostTarget, type Target } from "./targets.ts";

/** Whether the binary for `target` is compiled ahead of time. */
export function isAot({ aot }: Plan, target: Target): boolean {
  return aot && target === hostTarget();
}

/** The `compile` settings that make the binary for `target` smaller. With `aot`, other targets are only trimmed. */
export function sizeFlags(plan: Plan, target: Target): object {
  if (!isAot(plan, target)) return plan.small || plan.aot ? { trim: true } : {};
  return { aot: true, trim: true, allowCodeFromDisk: plan.allowUnresolved.length > 0 };
}

/** The bundler's settings that differ. Each module keeps a folder of its own, so the build's edits name the binary's. */
export function aotSettings(target: Target): Changes["config"] {
  const folder = embeddedFolder(target);
  const url = `file:///${folder.replace(/^\//, "")}/`;
  return { bytecode: false, define: { $cheerFolder: JSON.stringify(folder), $cheerUrl: JSON.stringify(url) } };
}

/** What the compiler has to say. It cannot see which file a Worker starts, but the build has its own warning for that. */
export function aotWarnings(logs: Diagnostic[]): Diagnostic[] {
  return logs.filter(({ level, message }) => level.startsWith("warn") && !message.includes("TS100082"));
}

/** The compiler checks the types of what it is given, and the build's own edits to a module are not typed. */
export function withUncheckedEdits(recipe: Recipe): Recipe {
  const unchecked = (text: string): string => text.replace(/^\uFEFF?(#!.*\n)?/, "// @ts-nocheck\n");
  const texts = Object.entries(recipe.texts).map(([file, text]) => [file, unchecked(text)]);
  return { ...recipe, texts: Object.fromEntries(texts) };
}

/** Throws if the plan asks for ahead-of-time binaries for other machines. */
export function refuseCrossAot(plan: Plan): void {
  const foreign = plan.aot ? plan.targets.filter((target) => !isAot(plan, target)) : [];
  if (foreign.length === 0) return;
  throw new CliError(`--aot compiles only for this machine, ${hostTarget()}, and not for ${foreign.join(", ")}`, {
    hint: "Use --small in place of --aot for other targets, or build on each platform.",
  });
}

/** Throws if an ahead-of-time binary would have to load packages from disk. */
export function refuseExternalAot({ external }: Plan): void {
  if (external.length === 0) return;
  throw new CliError(`an --aot binary cannot load external packages, and the build has ${external.join(", ")}`, {
    hint: "Use --small in place of --aot.",
  });
}

/** The same error, with a hint on how to build without `--aot`. */
export function aotError(error: unknown): unknown {
  if (!(error instanceof CliError)) return error;
  const hint =
    "--aot is experimental in Bun, and stops at type errors. To build without it, leave out --aot, or use --small.";
  return new CliError(error.message, { hint, cause: error });
}
