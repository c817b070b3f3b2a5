import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { mayNotWork } from "../build/advice.ts";
import { buildBinaries, type Compiled } from "../build/binaries.ts";
import { requireProject } from "../build/manifest.ts";
import { type Plan, planBuild } from "../build/plan.ts";
import { checkReplaceable } from "../build/replace.ts";
import { buildScript, type Script } from "../build/script.ts";
import { executableName, hostTarget, type Target } from "../build/targets.ts";
import type { BuildOptions, BuildStep } from "../build/types.ts";
import { guardRelease } from "../interface/project.ts";
import { type RootModule, rootBeside } from "../interface/with-root.ts";
import { type Entry, inFolder, sha256 } from "./archive/entry.ts";
import { tarGz } from "./archive/tar.ts";
import { zip } from "./archive/zip.ts";
import { type Dependencies, dependenciesOf } from "./dependencies.ts";
import { releaseFolder, replaceRelease } from "./folder.ts";
import { downloadAddress, installerFile, installScript } from "./installer.ts";
import { type Archive, listingPaths, listings } from "./listings/index.ts";
import { checkAndDocument } from "./manuals.ts";
import { type Notices, noticesFor } from "./notices.ts";
import { launcherPackage, packagePath, platformPackage, scriptPackage } from "./npm.ts";
import { type Product, readProduct } from "./product.ts";
import type { SecretKey } from "./secret-key.ts";
import { type Signer, signerFor } from "./sign.ts";
import { sumsFile, sumsText } from "./sums.ts";
import { tryBinary, tryScript } from "./trial.ts";
import { refuseLeak, requireTrusted, signaturePaths, signaturesOf, uncheckedWarnings } from "./update-key.ts";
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
  /** Signs `release.json` and `SHA256SUMS`, if there are binaries. */
  updateKey?: SecretKey | undefined;
  /** Release even what `interface.json` shows to be a breaking change. */
  allowBreaking?: boolean | undefined;
  onProgress: (event: ReleaseEvent) => void;
}

type ReleaseEvent =
  | BuildStep
  | { type: "check" }
  | { type: "script" }
  | { type: "try"; product: "script" | "binary" }
  | { type: "sign"; target: Target }
  | { type: "pack"; target: Target };

/** A script, with what its package must depend on. */
interface ScriptRelease extends Script {
  dependencies: Dependencies;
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
  const { cwd, signal, updateKey } = options;
  const plan = planBuild(options);
  const product = readProduct(requireProject(plan.root), plan.name);
  const baseUrl = downloadAddress(options.baseUrl, product.manifest);
  const sign = options.sign === undefined ? undefined : signerFor(options.sign, cwd, signal);
  const folder = releaseFolder(join(plan.outdir, "release"));
  const planned = [...plannedFiles(product, plan.targets, options.script), ...(updateKey ? signaturePaths : [])];
  await checkReplaceable(folder, [...planned, ...listingPaths(product, plan.targets, baseUrl)], signal);

  // The script and the binaries have much to say in common, and a dependency gets one warning for both.
  const said = new Set<string>();
  const onProgress = (event: ReleaseEvent): void => {
    const key = event.type === "warning" ? event.message.split(mayNotWork)[0] : event.type === "include" && event.path;
    if (!key || !said.has(key)) options.onProgress(event);
    if (key) said.add(key);
  };
  const warn = (message: string): void => onProgress({ type: "warning", message });

  onProgress({ type: "check" });
  const file = options.root === undefined ? rootBeside(plan.entry) : resolve(cwd, options.root);
  const root: RootModule = { file, cwd: plan.root, signal, purpose: "release" };
  const { manuals, updateKeys, schema } = await checkAndDocument(root, product.name);
  if (schema) await checkReplaceable(folder, [schema.path], signal);
  await guardRelease(root, { version: product.version, allowBreaking: options.allowBreaking === true, warn });
  if (plan.targets.length > 0) requireTrusted(updateKeys, updateKey);
  for (const message of [...leftOutWarnings(product, plan), ...uncheckedWarnings(updateKeys)]) warn(message);
  const script = options.script ? await scriptFor(plan, product, manuals, { ...options, onProgress }) : undefined;
  const binaries = plan.targets.length > 0 ? await buildBinaries(plan, { ...options, onProgress }) : [];
  if (updateKey) {
    const sources = [...binaries, ...(script ? [script] : [])].flatMap(({ contents }) => contents.sources);
    const built = binaries.map(({ file }) => file.path);
    refuseLeak(updateKey, [...product.readme, ...product.licences, ...manuals], sources, built);
  }
  const ours = binaries.find(({ file }) => file.target === hostTarget());
  if (ours) {
    onProgress({ type: "try", product: "binary" });
    await tryBinary(plan, ours.file.path, { signal, warn });
  } else if (binaries.length > 0) warn(`no binary was tried, since none is for this machine, ${hostTarget()}`);

  const notices = noticesFor(product.name, plan.root, warn);
  const parts = { binaries, script, manuals, schema, notices, sign, updateKey, baseUrl, onProgress };
  const files = await replaceRelease(folder, pack(product, parts), signal);
  return { product, folder: folder.path, baseUrl, files };
}

async function scriptFor(
  plan: Plan,
  product: Product,
  manuals: Entry[],
  options: ReleaseOptions,
): Promise<ScriptRelease> {
  const { signal, onProgress } = options;
  const warn = (message: string): void => onProgress({ type: "warning", message });
  onProgress({ type: "script" });
  const script = await buildScript(options);
  const dependencies = dependenciesOf(plan, script.needs);
  for (const message of scriptWarnings(product, script, manuals)) warn(message);
  onProgress({ type: "try", product: "script" });
  await tryScript(plan, script, { signal, warn });
  return { ...script, dependencies };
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
  script: ScriptRelease | undefined;
  manuals: Entry[];
  schema: Entry | undefined;
  notices: Notices;
  sign: Signer | undefined;
  updateKey: SecretKey | undefined;
  baseUrl: string | undefined;
  onProgress: ReleaseOptions["onProgress"];
}

/** Yields the files one at a time, so that only one binary is in memory. */
async function* pack(product: Product, parts: Parts): AsyncGenerator<Entry> {
  const { binaries, script, manuals, notices, sign, updateKey, baseUrl, onProgress } = parts;
  const { name, version } = product;
  const archives: Archive[] = [];
  for (const { file, contents } of binaries) {
    const { target } = file;
    const program = executableName(name, target);
    if (sign) onProgress({ type: "sign", target });
    const binary = { path: program, content: await (sign?.(file, program) ?? readFile(file.path)), executable: true };
    onProgress({ type: "pack", target });
    const notice = notices.ofBinary(contents);
    const { stem, path } = archiveOf(product, target);
    const files = inFolder(stem, [binary, ...product.readme, ...product.licences, notice, ...manuals]);
    const content = await (path.endsWith(".zip") ? zip(files) : tarGz(files));
    archives.push({ target, path, stem, digest: sha256(content) });
    yield { path, content };
    if (!script) yield platformPackage(product, target, binary, notice);
  }
  if (binaries.length > 0) {
    const tarballs = archives.filter(({ path }) => path.endsWith(".tar.gz"));
    const checksums = new Map(tarballs.map(({ target, digest }) => [target, digest]));
    const sums = { path: sumsFile, content: sumsText(archives) };
    const listed = listings(product, archives, baseUrl);
    yield sums;
    yield { path: installerFile, content: installScript({ name, version, baseUrl, checksums }), executable: true };
    yield* listed;
    if (updateKey) yield* signaturesOf([sums, ...listed], product, updateKey);
  }
  if (parts.schema) yield parts.schema;
  const targets = binaries.map(({ file }) => file.target);
  if (script) yield scriptPackage(product, script.files, script.dependencies, notices.ofScript(script.contents));
  else if (binaries[0]) yield launcherPackage(product, targets, notices.ofLauncher(binaries[0].contents));
}
