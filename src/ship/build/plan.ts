import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import { CliError } from "../../core/command/errors.ts";
import { findProject, type Manifest, type Project, programName } from "./manifest.ts";
import { packageNamed } from "./packages.ts";
import { type Target, targets } from "./targets.ts";
import type { BuildOptions } from "./types.ts";

/** A build with its defaults filled in and its paths absolute. */
export interface Plan {
  /** Where the bundler runs. Paths in the binary are relative to it, so they are the same on every machine. */
  root: string;
  entry: string;
  name: string;
  outdir: string;
  /** Empty for a plain build for this machine. */
  targets: Target[];
  assets: string[];
  allowUnresolved: string[];
  /** The patterns of the packages to ship as files, and of those that the author has checked to work bundled. */
  external: string[];
  bundle: string[];
  manifest: Manifest;
  small: boolean;
  aot: boolean;
  /** Whether it is for a script in place of binaries. */
  script: boolean;
  /** Whether the folder and the name are those that a plain `build` uses. */
  usualPlace: boolean;
  warnings: string[];
}

/** Fills in what `options` leaves out from the project's package.json, and refuses what cannot work. */
export function planBuild(options: BuildOptions): Plan {
  const cwd = resolve(options.cwd ?? ".");
  const entry = findEntry(cwd, options.entry);
  const project = findProject(dirname(entry));
  const root = project?.root ?? dirname(entry);
  const { name: packageName, cheer: settings, bin } = project?.manifest ?? {};
  const usualName = settings?.name ?? (packageName ? programName(packageName) : parse(entry).name);
  const name = options.name ?? usualName;
  if (/^\.*$|[/\\\p{Cc}]/u.test(name)) {
    throw new CliError(`${JSON.stringify(name)} cannot be the name of a file`, {
      hint: "Give the binary another name.",
    });
  }
  const usualOutdir = join(project?.root ?? cwd, "dist");
  const outdir = options.outdir === undefined ? usualOutdir : resolve(cwd, options.outdir);
  return {
    root,
    entry,
    name,
    outdir,
    targets: checkTargets(options.targets ?? []),
    assets: checkAssets([
      ...(settings?.assets ?? []).map((asset) => resolve(root, asset)),
      ...(options.assets ?? []).map((asset) => resolve(cwd, asset)),
    ]),
    allowUnresolved: settings?.allowUnresolved ?? [],
    external: checkPatterns('"cheer.external" or --external', [
      ...(settings?.external ?? []),
      ...(options.external ?? []),
    ]),
    bundle: checkPatterns('"cheer.bundle"', settings?.bundle ?? []),
    manifest: project?.manifest ?? {},
    small: options.small ?? false,
    aot: options.aot ?? false,
    script: false,
    usualPlace: outdir === usualOutdir && name === usualName,
    warnings: (options.name ?? settings?.name) === undefined ? nameWarnings(name, bin) : [],
  };
}

/** What a plan builds, for messages. */
export const productOf = ({ script }: Plan): string => (script ? "script" : "binary");

/** Throws unless each pattern is the name of a package, `@scope/*` or `*`. */
function checkPatterns(setting: string, patterns: string[]): string[] {
  for (const pattern of patterns) {
    const name = packageNamed(pattern)?.match(/^[^*,\s]+$/)?.[0];
    if (name === pattern || /^(\*|@[^/*\s]+\/\*)$/.test(pattern)) continue;
    throw new CliError(`${JSON.stringify(pattern)} in ${setting} is not the name of a package`, {
      hint: name ? `Name the whole package: ${name}.` : 'Give one name, such as "sharp", or "@scope/*" or "*".',
    });
  }
  return [...new Set(patterns)];
}

/** Warns if the default name, which comes from the package's, is not the name of any `bin`. */
function nameWarnings(name: string, bin: Manifest["bin"]): string[] {
  const names = typeof bin === "object" && bin !== null ? Object.keys(bin) : [];
  if (names.length === 0 || names.includes(name)) return [];
  const listed = names.map((name) => JSON.stringify(name)).join(", ");
  return [
    `the program is named ${JSON.stringify(name)}, but "bin" in package.json has ${listed}; ` +
      'choose with --name, or "cheer.name" in package.json',
  ];
}

function findEntry(cwd: string, given: string | undefined): string {
  const entry =
    given === undefined ? defaultEntry(findProject(cwd) ?? { root: cwd, manifest: {} }) : resolve(cwd, given);
  if (existsSync(entry) && statSync(entry).isFile()) return realpathSync(entry);
  throw new CliError(`there is no file ${entry} to compile`, {
    hint: "Run this inside your project, or name the file that calls main().",
  });
}

function defaultEntry({ root, manifest: { bin } }: Project): string {
  const usual = join(root, "src", "main.ts");
  const [only, ...others] = typeof bin === "string" ? [bin] : Object.values(bin ?? {});
  return existsSync(usual) || typeof only !== "string" || others.length > 0 ? usual : resolve(root, only);
}

function checkTargets(wanted: readonly Target[]): Target[] {
  const unknown = wanted.find((target) => !targets.includes(target));
  if (unknown === undefined) return [...new Set(wanted)];
  throw new CliError(`unknown target ${JSON.stringify(unknown)}`, { hint: `The targets are ${targets.join(", ")}.` });
}

function checkAssets(paths: string[]): string[] {
  const byName = new Map<string, string>();
  for (const path of paths) {
    if (!existsSync(path)) throw new CliError(`there is no asset ${path} to embed`);
    const other = byName.get(basename(path)) ?? path;
    if (other !== path) {
      throw new CliError(`the assets ${other} and ${path} have the same name`, {
        hint: "An asset is embedded under the last part of its path. Rename one, or embed a folder that holds both.",
      });
    }
    byName.set(basename(path), path);
  }
  return [...byName.values()];
}
