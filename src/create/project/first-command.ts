import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { isAbsolute, join, posix, relative } from "node:path";
import type { Entry } from "../../release/archive/entry.ts";
import { withSlashes } from "./paths.ts";
import { templateFiles } from "./render.ts";
import { typeScriptUse } from "./typescript.ts";
import type { PackageFields } from "./workspace.ts";

/** A project's program. */
export interface Program {
  /** The file that calls `main`. */
  entry: string;
  /** The file that default-exports the root command, if that is known. */
  rootFile: string | undefined;
  /** What must be written for it to exist. */
  files: Entry[];
  note?: string | undefined;
}

const notSource = /^(\..*|node_modules|dist|build|out|coverage|vendor|tests?|__tests__|examples?|fixtures)$/;
const importsMain =
  /(?:\{[^{}]*\bmain\b[^{}]*\}|\* as \w+(?=[\s\S]*\.main\())\s*(?:from\s*|=\s*(?:require|await import)\()["']create-cheer["']/;
const maxSourceBytes = 1 << 20;
/** A path that can stand in a script, in any shell, with at most double quotes around it. */
const plainPath = /^[\p{L}\p{N}_][\p{L}\p{N} _./@+-]*$/u;

/** The files that seem to import Cheer's `main`, the likeliest entry first. */
export function programEntries(root: string, { scripts = {} }: PackageFields): string[] {
  const entries = sourceFiles(root, "").filter((path) => {
    const text = statSync(join(root, path)).size > maxSourceBytes ? "" : readFileSync(join(root, path), "utf8");
    return text.includes("create-cheer") && importsMain.test(text);
  });
  const isIn = (script: unknown) => (path: string) => `${script}`.includes(path);
  const inScripts = entries.filter((path) => Object.values(scripts).some((script) => isIn(script)(path)));
  // A JavaScript file may be what a compiler made of a TypeScript one.
  const typeScript = entries.filter((path) => path.endsWith("ts"));
  return [...new Set([...entries.filter(isIn(scripts["start"])), ...inScripts, ...typeScript, ...entries])];
}

/** The Cheer program that the project already has, if any. */
export function findProgram(root: string, fields: PackageFields): Program | undefined {
  const [entry] = programEntries(root, fields);
  if (entry === undefined) return undefined;
  const beside = ["ts", "mts", "js", "mjs"].map((ending) => posix.join(entry, `../cli.${ending}`));
  return { entry, rootFile: beside.find((path) => path !== entry && existsSync(join(root, path))), files: [] };
}

function sourceFiles(root: string, folder: string): string[] {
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
      // Such as a database's folder, which belongs to another user.
      return [];
    }
  });
}

/** A first command, in the language and the module format that the project's own checks accept. */
export function firstProgram(root: string, top: string, { type }: PackageFields, name: string): Program {
  const typeScript = typeScriptUse(root, top);
  const prefix = type === "module" ? "" : "m";
  const ending = `${prefix}${typeScript && !typeScript.obstacle ? "ts" : "js"}`;
  const folder = freeFolder(root, sourceFolder(root, typeScript?.rootDir));
  const files = templateFiles("init", name).map(({ path, content }) => ({
    path: posix.join(folder, path.replace(/ts$/, ending)),
    // Without special settings, TypeScript wants the name that the file would have once compiled.
    content: content.replace("./cli.ts", `./cli.${prefix}js`),
  }));
  const note = typeScript?.obstacle && `The first command is JavaScript, because ${typeScript.obstacle}`;
  return { entry: posix.join(folder, `main.${ending}`), rootFile: posix.join(folder, `cli.${ending}`), files, note };
}

/** A source outside the folder that holds the others would move all that the compiler writes. */
function sourceFolder(root: string, rootDir: string | undefined): string {
  const named = rootDir && isAbsolute(rootDir) ? withSlashes(relative(root, rootDir)) : "";
  if (plainPath.test(named)) return named;
  const hasTypeScript = (folder: string): boolean =>
    statSync(join(root, folder), { throwIfNoEntry: false })?.isDirectory() === true &&
    sourceFiles(root, folder).some((path) => path.endsWith("ts"));
  return (!existsSync(join(root, "src")) && ["source", "lib"].find(hasTypeScript)) || "src";
}

/** `folder`, or else a new one in it, such that no import of the project's can come to mean one of the new files. */
function freeFolder(root: string, folder: string): string {
  const found = statSync(join(root, folder), { throwIfNoEntry: false });
  if (found && !found.isDirectory()) return freeFolder(root, `${folder}-cli`);
  const taken = new Set(found && readdirSync(join(root, folder)).map((name) => name.toLowerCase().split(".")[0]));
  if (!taken.has("cli") && !taken.has("main")) return folder;
  let name = taken.has("cli") ? "cheer" : "cli";
  for (let count = 2; taken.has(name); count++) name = `cheer-${count}`;
  return `${folder}/${name}`;
}
