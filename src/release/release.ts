import { readFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { buildBinaries, type Compiled } from "../build/binaries.ts";
import { requireProject } from "../build/manifest.ts";
import { planBuild } from "../build/plan.ts";
import { checkReplaceable, replaceFiles } from "../build/replace.ts";
import { buildScript, type Script } from "../build/script.ts";
import { executableName, type Target } from "../build/targets.ts";
import type { BuildEvent, BuildOptions } from "../build/types.ts";
import { type Entry, inFolder, sha256 } from "./archive/entry.ts";
import { tarGz } from "./archive/tar.ts";
import { zip } from "./archive/zip.ts";
import { installerFile, releaseFolder, sumsFile } from "./folder.ts";
import { downloadAddress, installScript } from "./installer.ts";
import { type Archive, listingPaths, listings } from "./listings/index.ts";
import { checkAndDocument } from "./manuals.ts";
import { type Notices, noticesFor } from "./notices.ts";
import { launcherPackage, packagePath, platformPackage, scriptPackage } from "./npm.ts";
import { type Product, readProduct } from "./product.ts";
import { type Signer, signerFor } from "./sign.ts";
import { smokeTest } from "./trial.ts";
import { leftOutWarnings, scriptWarnings } from "./warnings.ts";

/** What to release. */
export interface ReleaseOptions extends Omit<BuildOptions, "onProgress"> {
  cwd: string;
  /** May be empty only with `script`. */
  targets: readonly Target[];
  /** Make the npm package a script, in place of the launcher and the platform packages. */
  script?: boolean | undefined;
  /** The module that default-exports the root command. Default: `cli.ts` beside the entry. */
  root?: string | undefined;
  baseUrl?: string | undefined;
  /** A program to run on each binary before it is packed. */
  sign?: string | undefined;
  onProgress: (event: BuildEvent | { type: "check" | "script" } | { type: "sign" | "pack"; target: Target }) => void;
}

/** A release on disk. */
export interface Release {
  product: Product;
  folder: string;
  baseUrl: string | undefined;
  /** Relative to `folder`. The npm packages are in the order to publish them: the one that people install is last. */
  files: { path: string; size: number }[];
}

/** Checks, builds and packs a project. The last release is replaced only once the new one is complete. */
export async function release(options: ReleaseOptions): Promise<Release> {
  const { cwd, signal } = options;
  const plan = planBuild(options);
  const product = readProduct(requireProject(plan.root), plan.name);
  const baseUrl = downloadAddress(options.baseUrl, product.manifest);
  const sign = options.sign === undefined ? undefined : signerFor(options.sign, cwd, signal);
  const folder = releaseFolder(join(plan.outdir, "release"));
  const planned = plannedFiles(product, plan.targets, options.script);
  await checkReplaceable(folder, [...planned, ...listingPaths(product, plan.targets, baseUrl)], signal);

  // The script and the binaries have many warnings in common.
  const warned = new Set<string>();
  const onProgress: ReleaseOptions["onProgress"] = (event) => {
    if (event.type !== "warning" || !warned.has(event.message)) options.onProgress(event);
    if (event.type === "warning") warned.add(event.message);
  };

  onProgress({ type: "check" });
  const root = options.root === undefined ? join(dirname(plan.entry), "cli.ts") : resolve(cwd, options.root);
  const manuals = await checkAndDocument(root, product.name, { cwd: plan.root, signal });
  for (const message of leftOutWarnings(product, plan)) onProgress({ type: "warning", message });
  const script = options.script ? await scriptFor(product, manuals, { ...options, onProgress }) : undefined;
  const binaries = plan.targets.length > 0 ? await buildBinaries(plan, { ...options, onProgress }) : [];

  const notices = noticesFor(product.name, plan.root, (message) => onProgress({ type: "warning", message }));
  const parts = { binaries, script, manuals, notices, sign, baseUrl, onProgress };
  const files = await replaceFiles(folder, pack(product, parts), signal);
  return { product, folder: folder.path, baseUrl, files };
}

async function scriptFor(product: Product, manuals: Entry[], options: ReleaseOptions): Promise<Script> {
  const onWarning = (message: string): void => options.onProgress({ type: "warning", message });
  options.onProgress({ type: "script" });
  const script = await buildScript({ ...options, onWarning });
  for (const message of scriptWarnings(product, script.files, manuals)) onWarning(message);
  await smokeTest(product.name, script, options.signal);
  return script;
}

function archiveOf({ name, version }: Product, target: Target): { stem: string; path: string } {
  const stem = `${name}-${version}-${target}`;
  return { stem, path: `${stem}.${target.startsWith("windows") ? "zip" : "tar.gz"}` };
}

function plannedFiles(product: Product, targets: Target[], script: boolean | undefined): string[] {
  const { packageName, version } = product;
  const packages = [packageName, ...(script ? [] : targets.map((target) => `${packageName}-${target}`))];
  return [
    ...targets.map((target) => archiveOf(product, target).path),
    ...(targets.length > 0 ? [sumsFile, installerFile] : []),
    ...packages.map((name) => packagePath(name, version)),
  ];
}

interface Parts {
  binaries: Compiled[];
  script: Script | undefined;
  manuals: Entry[];
  notices: Notices;
  sign: Signer | undefined;
  baseUrl: string | undefined;
  onProgress: ReleaseOptions["onProgress"];
}

/** Yields the files one at a time, so that only one binary is in memory. */
async function* pack(product: Product, parts: Parts): AsyncGenerator<Entry> {
  const { binaries, script, manuals, notices, sign, baseUrl, onProgress } = parts;
  const { name, version } = product;
  const checksums = new Map<Target, string>();
  const archives: Archive[] = [];
  for (const { file, contents } of binaries) {
    const { target } = file;
    const program = executableName(name, target);
    if (sign) onProgress({ type: "sign", target });
    const binary = { path: program, content: await (sign?.(file, program) ?? readFile(file.path)), executable: true };
    onProgress({ type: "pack", target });
    const notice = notices.ofBinary(contents);
    const { stem, path } = archiveOf(product, target);
    const windows = target.startsWith("windows");
    const content = (windows ? zip : tarGz)(
      inFolder(stem, [binary, ...product.readme, ...product.licences, notice, ...manuals]),
    );
    const digest = sha256(content);
    archives.push({ target, path, stem, digest });
    if (!windows) checksums.set(target, digest);
    yield { path, content };
    if (!script) yield platformPackage(product, target, binary, notice);
  }
  if (binaries.length > 0) {
    yield { path: sumsFile, content: archives.map(({ digest, path }) => `${digest}  ${path}\n`).join("") };
    yield { path: installerFile, content: installScript({ name, version, baseUrl, checksums }), executable: true };
    yield* listings(product, archives, baseUrl);
  }
  const targets = binaries.map(({ file }) => file.target);
  if (script) yield scriptPackage(product, script.files, notices.ofScript(script.contents));
  else if (binaries[0]) yield launcherPackage(product, targets, notices.ofLauncher(binaries[0].contents));
}
