import { dirname, join, resolve } from "node:path";
import { isFile } from "../../ship/build/paths.ts";
import { foldersUpFrom } from "./paths.ts";
import { dependencyOn, fieldsOf } from "./workspace.ts";

interface CompilerOptions {
  module?: string;
  moduleResolution?: string;
  target?: string;
  lib?: string[];
  types?: string[];
  skipLibCheck?: boolean;
  rootDir?: string;
  baseUrl?: string;
  paths?: unknown;
  /** The folder of the file that sets `paths`. Without a `baseUrl`, they start there. */
  pathsFolder?: string;
}

interface Tsconfig {
  extends: string | string[];
  files: string[];
  references: { path: string }[];
  compilerOptions: CompilerOptions;
}

/** What a project's TypeScript set-up means for a file that imports Cheer. */
export interface TypeScriptUse {
  /** The absolute folder that all sources must be in, if it names one. */
  rootDir: string | undefined;
  /** Why such a file would fail the project's type check, if it would. */
  obstacle: string | undefined;
  /** Whether the type check knows modules such as `bun:test`. */
  hasBunTypes: boolean;
  /** Whether a .ts file is CommonJS unless package.json has `"type": "module"`, as with NodeNext. */
  followsPackageType: boolean;
}

const maxExtends = 16;

/** How the project in `root` uses TypeScript, if it does. `installRoot` is its workspace's root. */
export function typeScriptUse(root: string, installRoot: string): TypeScriptUse | undefined {
  const folders = foldersUpTo(root, installRoot);
  const declared = (name: string): string | undefined =>
    folders.map((folder) => dependencyOn(name, fieldsOf(join(folder, "package.json")))).find(Boolean);
  const file = folders.map((folder) => join(folder, "tsconfig.json")).find(isFile);
  if (!file)
    return declared("typescript")
      ? { rootDir: undefined, obstacle: undefined, hasBunTypes: false, followsPackageType: false }
      : undefined;

  const options = compilerOptions(mainConfig(file));
  const installed = inModules(root, "typescript/package.json").find(isFile);
  const version = installed ? fieldsOf<{ version: string }>(installed).version : declared("typescript");
  const major = Number(/\d+/.exec(version ?? "")?.[0] ?? Infinity);
  const hasRuntimeTypes =
    options.types?.some((name) => /^(node|bun)/.test(name)) ?? (major < 6 && declared("@types/node") !== undefined);
  const hasBunTypes =
    options.types?.some((name) => name.startsWith("bun")) ?? (major < 6 && declared("@types/bun") !== undefined);
  return {
    rootDir: options.rootDir,
    obstacle: findObstacle(options, major, hasRuntimeTypes),
    hasBunTypes,
    followsPackageType: /^node/i.test(options.module ?? ""),
  };
}

const foldersUpTo = (root: string, installRoot: string): string[] =>
  foldersUpFrom(root).filter((folder) => folder.length >= installRoot.length);

/** What `paths` and `baseUrl` map, in tsconfig.json or jsconfig.json. The targets are absolute. */
export function configuredPaths(root: string, installRoot: string): { pattern: string; target: string }[] {
  const file = foldersUpTo(root, installRoot)
    .flatMap((folder) => [join(folder, "tsconfig.json"), join(folder, "jsconfig.json")])
    .find(isFile);
  const { baseUrl, paths, pathsFolder = root } = file ? compilerOptions(mainConfig(file)) : {};
  const mapped = Object.entries(Object(paths)).flatMap(([pattern, targets]) =>
    [targets].flat().map((target) => ({ pattern, target: resolve(baseUrl ?? pathsFolder, `${target}`) })),
  );
  return baseUrl ? [...mapped, { pattern: "*", target: join(baseUrl, "*") }] : mapped;
}

function findObstacle(options: CompilerOptions, major: number, hasRuntimeTypes: boolean): string | undefined {
  if (major < 5) return "Cheer's types need TypeScript 5 or later";
  const { module = "", moduleResolution, lib, skipLibCheck } = options;
  const target = options.target ?? (major > 5 || /^node/i.test(module) ? "esnext" : "es5");
  const isClassic = moduleResolution
    ? /^classic$/i.test(moduleResolution)
    : major === 5 && !/^(commonjs|node|preserve)/i.test(module || (/^es[35]$/i.test(target) ? "commonjs" : "es6"));
  if (isClassic) return 'with this "moduleResolution", TypeScript finds no package';
  const isRecent = (lib ?? [target]).some((name) => /^es(next|202[2-9]|20[3-9]\d)$/i.test(name));
  const knowsSignals = !lib || hasRuntimeTypes || lib.some((name) => /^(dom|webworker)$/i.test(name));
  if (skipLibCheck || (isRecent && knowsSignals)) return undefined;
  return `Cheer's types need "skipLibCheck", or else ES2022 and the types of Node or the DOM`;
}

/** With `"files": []`, a tsconfig.json only refers to others. The first of those is taken as the program's. */
function mainConfig(file: string): string {
  const { files, references } = fieldsOf<Tsconfig>(file);
  const first = files?.length === 0 ? references?.[0]?.path : undefined;
  return (first && findConfig(dirname(file), `./${first}`)) || file;
}

/** A base that is not installed yet is passed over. get-tsconfig would give no option at all then. */
function compilerOptions(file: string, depth = 0): CompilerOptions {
  const { extends: bases = [], compilerOptions: own = {} } = fieldsOf<Tsconfig>(file);
  const inherited = [bases].flat().flatMap((base) => (depth < maxExtends && findConfig(dirname(file), base)) || []);
  const rootDir = own.rootDir && !own.rootDir.includes("${") ? { rootDir: resolve(dirname(file), own.rootDir) } : {};
  const baseUrl = typeof own.baseUrl === "string" && { baseUrl: resolve(dirname(file), own.baseUrl) };
  const located = { ...rootDir, ...baseUrl, ...(own.paths !== undefined && { pathsFolder: dirname(file) }) };
  return Object.assign({}, ...inherited.map((base) => compilerOptions(base, depth + 1)), own, located);
}

function findConfig(folder: string, name: string): string | undefined {
  const places = /^[./]/.test(name) ? [resolve(folder, name)] : inModules(folder, name);
  return places.flatMap((path) => [path, `${path}.json`, join(path, "tsconfig.json")]).find(isFile);
}

function inModules(folder: string, path: string): string[] {
  return foldersUpFrom(folder).map((above) => join(above, "node_modules", path));
}
