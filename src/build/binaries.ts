import { readdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { CliError } from "../command/errors.ts";
import { aotError, isAot, sizeFlags } from "./aot.ts";
import { withoutLinks } from "./assets.ts";
import { runBundler } from "./bundler.ts";
import bytecodeOrder from "./bytecode-order.txt";
import { type Contents, contentsOf } from "./contents.ts";
import { compileFlags } from "./flags.ts";
import type { Diagnostic } from "./in-bun/bundle.ts";
import { compileError, describeLog, errorsOf, inspectSource } from "./inspect.ts";
import { refuseOverwrite } from "./overwrite.ts";
import type { Plan } from "./plan.ts";
import { signAdHoc } from "./signature.ts";
import { withStaging, writing } from "./staging.ts";
import { executableName, hostTarget, type Target } from "./targets.ts";
import type { BuildOptions, BuiltFile } from "./types.ts";

/** A binary that was written, with what it holds. */
export interface Compiled {
  file: BuiltFile;
  contents: Contents;
  /** What the ahead-of-time compiler has to say. */
  warnings: string[];
}

/** Carries out a plan. With `aot`, the targets that are not this machine's are only trimmed. */
export async function buildBinaries(plan: Plan, { signal, onProgress }: BuildOptions): Promise<Compiled[]> {
  const known = await inspectSource(plan, signal);
  for (const message of known) onProgress?.({ type: "warning", message });

  const targets = plan.targets.length > 0 ? plan.targets : [hostTarget()];
  for (const target of targets) refuseOverwrite(plan, binaryPath(plan, target));
  await clearUnnamed(plan);

  const binaries: Compiled[] = [];
  const failures: Failure[] = [];
  for (const target of targets) {
    onProgress?.({ type: "start", target });
    const outcome = await compileTarget(plan, target, signal);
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

function compileTarget(plan: Plan, target: Target, signal: AbortSignal | undefined): Promise<Compiled | Failure> {
  const forHost = plan.targets.length === 0 || isAot(plan, target);
  return withStaging(plan.outdir, async (staging) => {
    // The file's name is recorded in the binary, so every target is compiled under the plain one.
    const outfile = join(staging, "out", executableName(plan.name, target));
    const compile = {
      ...compileFlags.compile,
      outfile,
      assets: await writing(plan.outdir, () => withoutLinks(plan.assets, join(staging, "assets"))),
      ...(!forHost && { target: `bun-${target}` }),
      ...(!isAot(plan, target) && { bytecodeOrder: await writing(plan.outdir, () => writeOrder(staging)) }),
      ...sizeFlags(plan, target),
    };
    const config = { compile, metafile: true, ...(isAot(plan, target) && { bytecode: false }) };
    const report = await runBundler(plan, { config }, signal).catch((error) => {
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
    const warnings = isAot(plan, target) ? report.logs.filter(({ level }) => level.startsWith("warn")) : [];
    return {
      file: { target, path, size: (await stat(path)).size },
      contents: contentsOf(plan, report),
      warnings: warnings.map((log) => describeLog(plan, log)),
    };
  });
}

/** Writes the recorded load order of a typical run. Bun keeps that bytecode together, so a start reads less. */
async function writeOrder(staging: string): Promise<string> {
  const path = join(staging, "bytecode.order");
  // Git may have checked it out with CRLF.
  await writeFile(path, bytecodeOrder.replaceAll("\r\n", "\n"));
  return path;
}

function targetError(failures: Failure[]): CliError {
  const message = failures
    .map(({ target, errors }) => `cannot build for ${target}: ${errors.map((error) => error.message).join("; ")}`)
    .join("\n");
  const retry = failures.map(({ target }) => target).join(",");
  const hint = `Bun downloads each platform's runtime once. Check the network, then retry with --target ${retry}.`;
  return new CliError(message, /download|network|extract/i.test(message) ? { hint } : {});
}
