import { mkdir, readdir, rename, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { CliError } from "../../core/command/errors.ts";
import { writing } from "../../core/errors/system.ts";
import { aotError, aotSettings, aotWarnings, isAot, refuseExternalAot, sizeFlags } from "./aot.ts";
import { copyInto, withoutLinks } from "./assets.ts";
import { runBundler } from "./bundler.ts";
import { type Contents, contentsOf } from "./contents.ts";
import { writePayload } from "./external/payload.ts";
import { topOf } from "./external/tree.ts";
import { compileFlags } from "./flags.ts";
import type { Diagnostic } from "./in-bun/bundle.ts";
import { compileError, describeLog, errorsOf, inspectSource, reportInspection } from "./inspect.ts";
import { refuseOverwrite } from "./overwrite.ts";
import { filesFolder } from "./paths.ts";
import type { Plan } from "./plan.ts";
import { prepareTargets, type TargetBuild } from "./prepare.ts";
import { payloadName, resolverFor } from "./resolver.ts";
import { signAdHoc } from "./signature.ts";
import { withStaging } from "./staging.ts";
import { executableName, hostTarget, type Target } from "./targets.ts";
import type { BuildRequest, BuiltFile } from "./types.ts";

/** A binary that was written, with what it holds. */
export interface Compiled {
  file: BuiltFile;
  contents: Contents;
  /** What the ahead-of-time compiler has to say. */
  warnings: string[];
}

/** Carries out a plan. With `aot`, the targets that are not this machine's are only trimmed. */
export async function buildBinaries(plan: Plan, { signal, onProgress }: BuildRequest): Promise<Compiled[]> {
  const targets = plan.targets.length > 0 ? plan.targets : [hostTarget()];
  if (targets.some((target) => isAot(plan, target))) refuseExternalAot(plan);
  const inspection = await inspectSource(plan, signal);
  const known = inspection.warnings;
  reportInspection(plan, inspection, onProgress);

  for (const target of targets) refuseOverwrite(plan, binaryPath(plan, target));
  await clearUnnamed(plan);

  // Before any is compiled, so that a package which cannot be had for one target stops the build at once.
  const builds = await prepareTargets(plan, inspection.recipe, targets, signal);
  const binaries: Compiled[] = [];
  const failures: Failure[] = [];
  for (const build of builds) {
    onProgress?.({ type: "start", target: build.target });
    const outcome = await compileTarget(plan, build, signal);
    if ("errors" in outcome) {
      failures.push(outcome);
    } else {
      binaries.push(outcome);
      for (const message of outcome.warnings) if (!known.includes(message)) onProgress?.({ type: "warning", message });
      onProgress?.({ type: "done", file: outcome.file });
    }
  }
  if (failures.length > 0) throw targetError(failures);
  return binaries;
}

interface Failure {
  target: Target;
  errors: Diagnostic[];
}

function binaryPath({ outdir, name, targets }: Plan, target: Target): string {
  return join(outdir, executableName(targets.length === 0 ? name : `${name}-${target}`, target));
}

/** Version 0.1.0 did not name the owner of a staging folder, so one that it left is known by its age and contents. */
async function clearUnnamed({ outdir, name }: Plan): Promise<void> {
  const isLeftover = (file: string): boolean => [name, `${name}.exe`].includes(file) || file.endsWith(".bun-build");
  for (const entry of await readdir(outdir, { withFileTypes: true }).catch(() => [])) {
    if (!entry.isDirectory() || !/^\.cheer-[a-z\d]{6}$/i.test(entry.name)) continue;
    const folder = join(outdir, entry.name);
    try {
      const isOld = Date.now() - (await stat(folder)).mtimeMs > 60_000;
      if (isOld && (await readdir(folder)).every(isLeftover)) await rm(folder, { recursive: true });
    } catch {
      // It is another user's, or another build has removed it.
    }
  }
}

function compileTarget(plan: Plan, build: TargetBuild, signal: AbortSignal | undefined): Promise<Compiled | Failure> {
  const { target, recipe, packages } = build;
  const forHost = plan.targets.length === 0 || isAot(plan, target);
  return withStaging(plan.outdir, async (staging) => {
    // The file's name is recorded in the binary, so every target is compiled under the plain one.
    const outfile = join(staging, "out", executableName(plan.name, target));
    const { assets, payload } = await writing(plan.outdir, () => stageFiles(plan, build, join(staging, "assets")));
    const { execArgv, ...modules } = (!isAot(plan, target) && resolverFor(plan, recipe, target, payload)) || {};
    const compile = {
      ...compileFlags.compile,
      ...{ outfile, assets, execArgv },
      ...(!forHost && { target: `bun-${target}` }),
      ...sizeFlags(plan, target),
    };
    // Such a package resolves names from its caller's path, which a source map would make a relative one.
    const readsStack = [...(packages?.tree.values() ?? [])].some((each) => recipe.externals.scan(each).readsStack);
    const config = {
      ...{ compile, metafile: true },
      ...(isAot(plan, target) && aotSettings(target)),
      ...(readsStack && { sourcemap: "none" }),
    };
    const report = await runBundler(plan, recipe, { config, ...modules }, signal).catch((error) => {
      throw isAot(plan, target) ? aotError(error) : error;
    });
    const errors = errorsOf(report.logs);
    if (isAot(plan, target) && !report.success) throw aotError(compileError(plan, errors));
    if (errors.some((error) => error.position)) throw compileError(plan, errors);
    if (!report.success) return { target, errors };

    const path = binaryPath(plan, target);
    if (target.startsWith("darwin")) await writing(path, () => signAdHoc(outfile, plan.name));
    refuseOverwrite(plan, path);
    await writing(path, () => rename(outfile, path));
    const warnings = isAot(plan, target) ? aotWarnings(report.logs) : [];
    return {
      file: { target, path, size: (await stat(path)).size },
      contents: contentsOf(plan, report, [...recipe.files.values(), ...(packages?.files.values() ?? [])]),
      warnings: warnings.map((log) => describeLog(plan, log)),
    };
  });
}

/** Gathers all that a binary embeds. Gives the paths for the compiler, and what the resolver must know. */
async function stageFiles(
  plan: Plan,
  { recipe, packages }: TargetBuild,
  folder: string,
): Promise<{ assets: string[]; payload: { id: string; names: string[] } | undefined }> {
  const assets = await withoutLinks(plan.assets, folder);
  await copyInto(folder, recipe.files);
  if (recipe.files.size > 0) assets.push(join(folder, filesFolder));
  const unpacked = [...recipe.diskFiles].map(([path, source]) => [`.files/${path}`, source] as const);
  const files = new Map([...(packages?.files ?? []), ...unpacked]);
  if (files.size === 0) return { assets, payload: undefined };
  await mkdir(folder, { recursive: true });
  const id = await writePayload(join(folder, payloadName), files);
  const names = topOf(packages?.tree ?? new Map()).map(({ name }) => name);
  return { assets: [...assets, join(folder, payloadName)], payload: { id, names } };
}

function targetError(failures: Failure[]): CliError {
  const message = failures
    .map(({ target, errors }) => `cannot build for ${target}: ${errors.map((error) => error.message).join("; ")}`)
    .join("\n");
  const retry = failures.map(({ target }) => target).join(",");
  const hint = `Bun downloads each platform's runtime once. Check the network, then retry with --target ${retry}.`;
  return new CliError(message, /download|network|extract/i.test(message) ? { hint } : {});
}
