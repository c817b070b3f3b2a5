import { existsSync, readFileSync } from "node:fs";
import { join, parse, posix, resolve, sep } from "node:path";
import { CliError } from "../../core/command/errors.ts";
import { escapeRegExp } from "../../core/text/escape.ts";
import { listAssets } from "./assets.ts";
import { runBundler } from "./bundler.ts";
import { type Contents, contentsOf } from "./contents.ts";
import { topOf } from "./external/tree.ts";
import type { Report } from "./in-bun/bundle.ts";
import { compileError, errorsOf, inspectSource, reportInspection } from "./inspect.ts";
import { manifestOf, namesIn, type Package } from "./packages.ts";
import { isInside, scriptMain, slashedPath } from "./paths.ts";
import { type Plan, planBuild } from "./plan.ts";
import type { Recipe } from "./recipe.ts";
import { filesUnder, type OutputFile, type OutputFolder, replaceFiles } from "./replace.ts";
import * as start from "./script-start.js" with { type: "text" };
import { sourceOf } from "./task.ts";
import type { BuildRequest } from "./types.ts";

/** What to build a script from. */
export type ScriptOptions = Omit<BuildRequest, "targets" | "small" | "aot">;

/** A script that was written. */
export interface Script {
  /** The file to run. Absolute. */
  path: string;
  /** All that it needs to run, which leaves out the source maps. */
  files: OutputFile[];
  contents: Contents;
  /** The external packages that must be installed beside it. */
  needs: Package[];
  warnings: string[];
}

/** Stands for the folder in an imported file's path. Its replacement has the same length, so source maps stay valid. */
const placeholder = "cheer-script-folder_";
const importedPath = new RegExp(String.raw`(["'\x60])\./${placeholder}(/.*?)\1`, "g");
/** The key in the script's package.json that lists what the build wrote. */
const recordKey = "cheerBuild";

/** Bundles a program into `<outdir>/script`, as plain JavaScript for Node, Bun and Deno. */
export async function buildScript(options: ScriptOptions): Promise<Script> {
  const { signal, onProgress } = options;
  const plan = { ...planBuild(options), script: true };
  const folder = scriptFolder(join(plan.outdir, "script"));
  const holder = plan.assets.find((asset) => isInside(asset, folder.path));
  if (holder) throw new CliError(`the asset ${holder} holds the script's folder`, { hint: "Choose another --outdir." });
  const inspection = await inspectSource(plan, signal);
  const { recipe } = inspection;
  reportInspection(plan, inspection, onProgress);

  const entry = recipe.workers.length > 0 ? "[name].js" : scriptMain;
  const naming = { entry, chunk: "[name]-[hash].js", asset: `${placeholder}/[name]-[hash].[ext]` };
  const define = { "import.meta.file": JSON.stringify(scriptMain) };
  const changes = { config: { naming, define, metafile: true }, wantsOutputs: true };
  const report = await runBundler(plan, recipe, changes, signal);
  if (!report.success) throw compileError(plan, errorsOf(report.logs));
  const outputs = recipe.workers.length > 0 ? withMainName(plan, report.outputs) : report.outputs;

  const launcher = { path: `${plan.name}.js`, content: sourceOf(start), executable: true };
  const assets = readAssets(plan, recipe);
  const bundled = (isMap: boolean): OutputFile[] =>
    outputs.filter(({ kind }) => (kind === "sourcemap") === isMap).map((output) => relocate(plan, folder.path, output));
  const files = [...bundled(false), ...assets.filter(({ path }) => path !== "package.json"), launcher];
  const written = [...bundled(true), ...files];
  refuseClash(written);

  // Without a package.json of its own, the script would be read as the nearest one says.
  const manifest = { ...packageAsset(plan, assets), type: "module" };
  const record = { format: 1, files: written.map(({ path }) => path) };
  await replaceFiles(folder, [...written, packageJson({ ...manifest, [recordKey]: record })], signal);
  return {
    path: join(folder.path, launcher.path),
    files: [packageJson(manifest), ...files],
    contents: contentsOf(plan, report, [...recipe.files.values()]),
    needs: neededBy(plan, recipe),
    warnings: inspection.warnings,
  };
}

/** A package.json with these fields. */
export function packageJson(fields: object): OutputFile {
  return { path: "package.json", content: `${JSON.stringify(fields, null, 2)}\n` };
}

function scriptFolder(path: string): OutputFolder {
  const ownFiles = (): string[] => {
    const files = Object(readObject(join(path, "package.json"))?.[recordKey]).files;
    if (!Array.isArray(files)) return [];
    const listed = new Set([...files, "package.json"]);
    return filesUnder(path).filter((file) => listed.has(file));
  };
  return { path, writer: "a build", ownFiles, records: ["package.json"], removesFirst: false };
}

function readObject(file: string): Record<string, unknown> | undefined {
  try {
    return existsSync(file) ? Object(JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, ""))) : undefined;
  } catch {
    return undefined;
  }
}

/** What an asset called package.json holds, since the script's own takes its place. */
function packageAsset({ assets }: Plan, files: OutputFile[]): object | undefined {
  if (!files.some(({ path }) => path === "package.json")) return undefined;
  return readObject(assets.find((asset) => asset.endsWith(`${sep}package.json`)) as string);
}

/** The packages that npm does not install along with the other external ones, or not where the script looks. */
function neededBy({ manifest }: Plan, { externals, tree, imported }: Recipe): Package[] {
  const declared = namesIn(manifest.dependencies, manifest.optionalDependencies, manifest.devDependencies);
  const required = new Set([...tree.values()].flatMap(({ folder }) => namesIn(manifestOf(folder).dependencies)));
  const isNeeded = (name: string): boolean =>
    externals.roots.has(name) || imported.has(name) || (declared.includes(name) && !required.has(name));
  return topOf(tree)
    .filter(({ name }) => isNeeded(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** With several entries the bundler names each after its source. This gives the program's own its usual name. */
function withMainName({ entry }: Plan, outputs: Report["outputs"]): Report["outputs"] {
  const name = `${parse(entry).name}.js`;
  return outputs.map(({ path, kind, base64 }) => {
    const renamed = [name, `${name}.map`].includes(posix.basename(path));
    const text = (): string => Buffer.from(base64, "base64").toString();
    const imports = new RegExp(String.raw`(?<=\b(?:from|import)\s*\(?)"\./${escapeRegExp(name)}"`, "g");
    return {
      path: renamed ? scriptMain + posix.basename(path).slice(name.length) : path,
      kind,
      base64: /chunk|entry/.test(kind)
        ? Buffer.from(text().replace(imports, `"./${scriptMain}"`)).toString("base64")
        : base64,
    };
  });
}

function readAssets({ assets }: Plan, { files }: Recipe): OutputFile[] {
  return [
    ...listAssets(assets),
    ...[...files].flatMap(([path, source]) => listAssets([source]).map((file) => ({ ...file, path }))),
  ]
    .filter(({ kind }) => kind !== "empty folder")
    .map(({ path, source, kind }) => ({ path, content: readFileSync(source), executable: kind === "executable" }));
}

/** An output of the bundler, with its paths rewritten relative to the script's folder. */
function relocate({ root }: Plan, folder: string, { path, kind, base64 }: Report["outputs"][number]): OutputFile {
  const file = { path: posix.basename(path), content: Buffer.from(base64, "base64") };
  if (kind === "asset") return file;
  const text = file.content.toString();
  // The bundler gives an imported file a relative path, which would be read from the working folder.
  if (kind !== "sourcemap") return { ...file, content: text.replace(importedPath, "(import.meta.dirname+$1$2$1)") };
  const { sourcesContent, sources, ...map } = JSON.parse(text);
  const fromFolder = (source: string): string => slashedPath(folder, resolve(root, source));
  return { ...file, content: JSON.stringify({ ...map, sources: sources.map(fromFolder) }) };
}

function refuseClash(files: OutputFile[]): void {
  const seen = new Set<string>();
  const folders = new Set(files.filter(({ path }) => path.includes("/")).map(({ path }) => path.split("/")[0]));
  for (const { path } of files) {
    if (seen.has(path) || folders.has(path)) {
      throw new CliError(`the script has two files called ${path}`, {
        hint: "Rename the asset, or give another --name.",
      });
    }
    seen.add(path);
  }
}
