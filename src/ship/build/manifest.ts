import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CliError } from "../../core/command/errors.ts";
import { encodingFault, savedText } from "./saved-text.ts";

/** The fields of a package.json that are read here. */
export interface Manifest {
  name?: string;
  version?: string;
  description?: string;
  license?: string;
  keywords?: unknown;
  author?: unknown;
  homepage?: unknown;
  bugs?: unknown;
  publishConfig?: unknown;
  main?: unknown;
  exports?: unknown;
  os?: unknown;
  cpu?: unknown;
  libc?: unknown;
  repository?: string | { url?: string };
  bin?: string | Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  peerDependenciesMeta?: Record<string, { optional?: boolean } | undefined>;
  engines?: { node?: unknown };
  scripts?: Record<string, string>;
  private?: boolean;
  cheer?: Settings;
}

/** What a project says about its build, under `cheer` in its package.json. */
interface Settings {
  name?: string;
  assets?: string[];
  allowUnresolved?: string[];
  external?: string[];
  bundle?: string[];
}

/** A folder with a package.json. */
export interface Project {
  root: string;
  manifest: Manifest;
}

/** The nearest project at or above `folder`. */
export function findProject(folder: string): Project | undefined {
  const file = join(folder, "package.json");
  if (existsSync(file)) return { root: folder, manifest: readManifest(file) };
  return dirname(folder) === folder ? undefined : findProject(dirname(folder));
}

/** The project that `folder` is in, for commands that make no sense outside one. */
export function requireProject(folder: string): Project {
  const project = findProject(folder);
  if (project) return project;
  throw new CliError(`there is no package.json in ${folder} or above it`, { hint: "Run this inside your project." });
}

/** The program's name: the package's, without its scope. */
export function programName(packageName: string): string {
  return packageName.replace(/^@[^/]*\//, "");
}

function readManifest(file: string): Manifest {
  let manifest: unknown;
  try {
    const bytes = readFileSync(file);
    // Package managers read only UTF-8.
    if (bytes.includes(0)) throw new Error(`it ${encodingFault(bytes) ?? "has zero bytes"}; save it as UTF-8`);
    manifest = JSON.parse(savedText(bytes));
  } catch (cause) {
    throw new CliError(`cannot read ${file}: ${(cause as Error).message}`, { cause });
  }
  const mistake = isObject(manifest) ? findMistake(manifest) : "it must hold an object";
  if (mistake) throw new CliError(`cannot use ${file}: ${mistake}`);
  return manifest as Manifest;
}

function findMistake(manifest: Record<string, unknown>): string | undefined {
  for (const key of ["name", "version"]) {
    if (key in manifest && typeof manifest[key] !== "string") return `"${key}" must be a string`;
  }
  const settings = manifest["cheer"] ?? {};
  if (!isObject(settings)) return `"cheer" must be an object`;
  for (const [key, value] of Object.entries(settings)) {
    if (key === "name") {
      if (typeof value !== "string") return `"cheer.name" must be a string`;
    } else if (!["assets", "allowUnresolved", "external", "bundle"].includes(key)) {
      const known = '"name", "assets", "allowUnresolved", "external" and "bundle"';
      return `"cheer" has no setting ${JSON.stringify(key)}; it takes ${known}`;
    } else if (!Array.isArray(value) || value.some((item) => typeof item !== "string")) {
      return `"cheer.${key}" must be a list of strings`;
    }
  }
  return undefined;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
