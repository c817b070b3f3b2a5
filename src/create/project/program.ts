import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { isAbsolute, join, posix } from "node:path";
import { programName } from "../../ship/build/manifest.ts";
import { isFile, slashedPath } from "../../ship/build/paths.ts";
import type { Entry } from "../../ship/release/archive/entry.ts";
import { sourceReader } from "../add/source.ts";
import { fileText, styleOf } from "../add/style.ts";
import { templateFiles } from "./render.ts";
import { typeScriptUse } from "./typescript.ts";
import { type PackageFields, textOf } from "./workspace.ts";

/** A project's program. */
export interface Program {
  /** The file that calls `main`. */
  entry: string;
  /** The file that default-exports the root command, if that is known. */
  rootFile: string | undefined;
  /** The files to write. There are none if the project already has the program. */
  files: Entry[];
  /** What to say of the files, if not that each was written. */
  changes?: string[];
  /** A file that loads modules from the user's disk, which a build must be told to allow. */
  loader?: string | undefined;
  /** What its author has yet to do. */
  steps?: string[];
  note?: string | undefined;
}

const notSource = /^(\..*|node_modules|dist|build|out|coverage|vendor|tests?|__tests__|examples?|fixtures)$/;
const importsMain = /\{[^{}]*\bmain\b[^{}]*\}\s*(?:from\s*|=\s*(?:require|await import)\()["']create-cheer["']/;
const importsAll = /\* as \w+ from\s*["']create-cheer["']/;
/** How many of the project's files are read to learn its style. */
const maxSamples = 10;
const maxSourceBytes = 1 << 20;
/** A path that is safe in a package.json script in any shell, if it is put in double quotes. */
const plainPath = /^[\p{L}\p{N}_][\p{L}\p{N} _./@+-]*$/u;

/** The files that seem to import Cheer's `main`, the likeliest entry first. */
export function programEntries(root: string, { scripts = {} }: PackageFields): string[] {
  const entries = sourceFiles(root, "").filter((path) => {
    const text = statSync(join(root, path)).size > maxSourceBytes ? "" : textOf(join(root, path));
    return (
      text.includes("create-cheer") && (importsMain.test(text) || (importsAll.test(text) && text.includes(".main(")))
    );
  });
  const namedBy = (...commands: unknown[]): string[] =>
    entries.filter((path) => commands.some((command) => `${command}`.includes(path)));
  // A JavaScript file may be what a compiler made of a TypeScript one.
  const typeScript = entries.filter((path) => path.endsWith("ts"));
  return [...new Set([...namedBy(scripts["start"]), ...namedBy(...Object.values(scripts)), ...typeScript, ...entries])];
}

/** The Cheer program that the project already has, if any. */
export function findProgram(root: string, fields: PackageFields): Program | undefined {
  const [entry] = programEntries(root, fields);
  if (entry === undefined) return undefined;
  const beside = ["ts", "mts", "js", "mjs"].map((ending) => posix.join(entry, `../cli.${ending}`));
  return { entry, rootFile: beside.find((path) => path !== entry && existsSync(join(root, path))), files: [] };
}

/** The command and the file of the project's only `bin`, if it has exactly one. */
export function onlyBin({ name = "", bin }: PackageFields): { command: string; file: string } | undefined {
  const [only, ...others] = typeof bin === "string" ? [[programName(name), bin]] : Object.entries(bin ?? {});
  const [command, file] = others.length === 0 ? (only ?? []) : [];
  return typeof command === "string" && typeof file === "string" ? { command, file: posix.normalize(file) } : undefined;
}

/** The program that the project already ships as its command, though it does not use Cheer. */
export function existingProgram(root: string, fields: PackageFields): Program | undefined {
  const file = onlyBin(fields)?.file ?? "";
  // A compiler's output may be stale or missing, so its source comes first.
  const [, compiled] = /^(?:dist|build|out|lib)\/(.*)\.[cm]?js$/.exec(file) ?? [];
  const sources = compiled
    ? ["src", "source"].flatMap((folder) => ["ts", "mts", "tsx"].map((ending) => `${folder}/${compiled}.${ending}`))
    : [];
  const entry = [...sources, file].find((path) => plainPath.test(path) && isFile(join(root, path)));
  // A `bin` may also be a shell script.
  if (!entry || /^#!(?!.*\b(node|bun|deno|tsx|ts-node|zx)\b)/.test(readFileSync(join(root, entry), "utf8")))
    return undefined;
  const note = `${entry} is built as it is. To release it too, default-export a Cheer command from a cli file beside it`;
  return { entry, rootFile: undefined, files: [], note };
}

export function sourceFiles(root: string, folder: string): string[] {
  return projectFiles(root, folder, notSource).filter((path) => /(?<!\.d|\.test|\.spec)\.[cm]?[jt]s$/.test(path));
}

/** The files under `folder`, as paths from `root`, outside nested packages and the folders that `skipped` matches. */
export function projectFiles(root: string, folder: string, skipped: RegExp): string[] {
  const items = readdirSync(join(root, folder), { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  if (folder && items.some(({ name }) => name === "package.json")) return [];
  return items.flatMap((item) => {
    const path = posix.join(folder, item.name);
    if (!plainPath.test(path)) return [];
    if (item.isFile()) return [path];
    try {
      return item.isDirectory() && !skipped.test(item.name) ? projectFiles(root, path, skipped) : [];
    } catch {
      // Skip a folder that cannot be read, such as a database's that belongs to another user.
      return [];
    }
  });
}

/** A first command, in the language, the module format and the style that the project's own checks accept. */
export function firstProgram(root: string, installRoot: string, { type }: PackageFields, name: string): Program {
  const typeScript = typeScriptUse(root, installRoot);
  const prefix = type === "module" ? "" : "m";
  const ending = `${prefix}${typeScript && !typeScript.obstacle ? "ts" : "js"}`;
  const folder = freeFolder(root, sourceFolder(root, typeScript?.rootDir));
  const style = styleOf(
    sourceFiles(root, "")
      .slice(0, maxSamples)
      .map((path) => join(root, path))
      .map(sourceReader([])),
  );
  const restyled = (text: string): string => {
    const lines = text.trimEnd().replaceAll('"', style.quote).split("\n");
    return fileText(
      lines.map((line) => line.replace(/^( {2})+/, (indent) => "\t".repeat(indent.length / 2))),
      style,
    );
  };
  const files = templateFiles("init", name).map(({ path, content }) => ({
    path: posix.join(folder, path.replace(/ts$/, ending)),
    // Without allowImportingTsExtensions, TypeScript must import cli.ts as cli.js.
    content: restyled(content.replace("./cli.ts", `./cli.${prefix}js`)),
  }));
  const note = typeScript?.obstacle && `The first command is JavaScript, because ${typeScript.obstacle}`;
  return { entry: posix.join(folder, `main.${ending}`), rootFile: posix.join(folder, `cli.${ending}`), files, note };
}

/** The folder of the project's sources. A file outside it would change the layout of tsc's output. */
function sourceFolder(root: string, rootDir: string | undefined): string {
  const named = rootDir && isAbsolute(rootDir) ? slashedPath(root, rootDir) : "";
  if (plainPath.test(named)) return named;
  const hasTypeScript = (folder: string): boolean =>
    statSync(join(root, folder), { throwIfNoEntry: false })?.isDirectory() === true &&
    sourceFiles(root, folder).some((path) => path.endsWith("ts"));
  return (!existsSync(join(root, "src")) && ["source", "lib"].find(hasTypeScript)) || "src";
}

/** `folder`, or a new subfolder if it has a `cli` or a `main`, whose imports could resolve to the new files. */
function freeFolder(root: string, folder: string): string {
  const found = statSync(join(root, folder), { throwIfNoEntry: false });
  if (found && !found.isDirectory()) return freeFolder(root, `${folder}-cli`);
  const taken = new Set(found && readdirSync(join(root, folder)).map((name) => name.toLowerCase().split(".")[0]));
  if (!taken.has("cli") && !taken.has("main")) return folder;
  let name = taken.has("cli") ? "cheer" : "cli";
  for (let count = 2; taken.has(name); count++) name = `cheer-${count}`;
  return `${folder}/${name}`;
}
