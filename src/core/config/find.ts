import { attempt } from "../../platform/attempt.ts";
import { dirname, lstatSync, realpathSync, resolve, statSync, userId } from "../../platform/file-system.ts";
import { homeOf } from "../../platform/host.ts";
import { typedPath } from "../../platform/read-chunks.ts";
import type { Surroundings } from "../command/spec.ts";
import { type Origin, Refusal, type Warning } from "../parse/problem.ts";
import { configHome, EXTENSIONS, type FileName, type Places, patternOf } from "./locate.ts";
import { readPackageKey } from "./package-key.ts";
import { type ConfigFile, STDIN } from "./read.ts";
import { invalidConfig, shown, systemCause } from "./refuse.ts";

export interface FoundFile {
  readonly path: string;
  readonly scope: NonNullable<Origin["scope"]>;
  /** A `package.json`, which had to be read to know that it counts. */
  readonly file?: ConfigFile;
}

/** One step of a search: the names that were looked for, and whether one was there. */
export interface Attempt {
  readonly names: string;
  readonly found: string | undefined;
}

const FOREIGN = "another user owns it; name it with --config if you trust it";

/** The file that `--config` names. */
export function chosenFile(typed: string, { env, cwd }: Surroundings): FoundFile {
  if (typed === "") {
    const hint = "name a file; if a variable was meant to, check that it is set";
    throw new Refusal({ kind: "invalid-config", message: "the path after --config is empty", hint });
  }
  return { path: typed === "-" || typed === STDIN ? STDIN : typedPath(cwd, typed, homeOf(env)), scope: "user" };
}

/** The files that exist, weakest first: the user's, then the project's. Warns of what looks like one and is passed over. */
export async function findFiles(
  places: Places,
  surroundings: Surroundings,
  warnings: Warning[],
  attempts: Attempt[] = [],
): Promise<FoundFile[]> {
  const userFolder = configHome(surroundings.env);
  const search: Search = { skipped: new Map(), attempts };
  const user = userFolder && findFile(userFolder, { stem: places.userFile, extensions: EXTENSIONS }, search);
  const owner = places.upward ? userId() : undefined;
  const project = await findProjectFile(places, surroundings, { ...search, owner });
  for (const [path, cause] of search.skipped) {
    warnings.push({ kind: "config", message: `no config is read from ${shown(path)}: ${cause}` });
  }
  const found: FoundFile[] = user ? [{ path: user, scope: "user" }] : [];
  if (project && project.path !== user) found.push(project);
  return found;
}

interface Search {
  /** Why each path was passed over. */
  readonly skipped: Map<string, string>;
  readonly attempts: Attempt[];
  /** The user that a file must belong to. */
  readonly owner?: number | undefined;
}

async function findProjectFile(
  { files, packageKey, upward }: Places,
  { env, cwd }: Surroundings,
  search: Search,
): Promise<FoundFile | undefined> {
  const home = homeOf(env);
  for (let folder = resolve(cwd); ; folder = dirname(folder)) {
    for (const name of files) {
      const path = findFile(folder, name, search);
      if (path) return { path, scope: "project" };
    }
    const file = packageKey === undefined ? undefined : await findPackageKey(folder, packageKey, search);
    if (file) return { path: file.path, scope: "project", file };
    if (!upward || folder === dirname(folder)) return undefined;
    // In a worktree or a submodule, `.git` is a file.
    if (!errorOf(lstatSync, resolve(folder, ".git")) || (home && realPath(folder) === realPath(home))) return undefined;
  }
}

function findFile(folder: string, name: FileName, search: Search): string | undefined {
  const candidates = name.extensions.map((extension) => resolve(folder, `${name.stem}.${extension}`));
  const isOpen = canEnter(dirname(candidates[0] as string), search);
  const [path, ...others] = isOpen ? candidates.filter((candidate) => isUsable(candidate, search)) : [];
  search.attempts.push({ names: resolve(folder, patternOf(name)), found: path });
  if (!path || !others.length) return path;
  const hint = "keep one of them, or choose one with --config";
  throw invalidConfig(path, `${others.map(shown).join(" and ")} is beside it`, hint);
}

/** A `package.json` has other uses, so whatever is wrong with the file as a whole never stops the run. */
async function findPackageKey(folder: string, key: string, search: Search): Promise<ConfigFile | undefined> {
  const path = resolve(folder, "package.json");
  const isThere = canEnter(folder, search) && isUsable(path, { ...search, owner: undefined });
  const read = isThere ? await readPackageKey(path, key) : undefined;
  // Another user's file is worth a warning only if it could have counted.
  const isForeign = read !== undefined && faultOf(path, search.owner) === FOREIGN;
  const result = isForeign ? FOREIGN : read;
  if (typeof result === "string") search.skipped.set(path, result);
  const file = typeof result === "object" ? result : undefined;
  search.attempts.push({ names: `${path}, key '${key}'`, found: file && `${path}, key '${key}'` });
  return file;
}

/** Whether a folder can be entered. If a permission or a broken link prevents it, notes that path in `skipped`. */
function canEnter(folder: string, search: Search): boolean {
  const code = errorOf(lstatSync, `${folder}/.git`);
  if (code !== "EACCES" && !errorOf(statSync, folder)) return true;
  let nearest = folder;
  while (errorOf(lstatSync, nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  const reason = code === "EACCES" ? code : errorOf(statSync, nearest);
  if (reason) search.skipped.set(nearest, systemCause(nearest, reason).join("; "));
  return false;
}

function isUsable(path: string, search: Search): boolean {
  if (errorOf(lstatSync, path)) return false;
  const cause = faultOf(path, search.owner);
  if (cause) search.skipped.set(path, cause);
  // A link to /dev/null is the usual way to switch a file off.
  return !cause && realPath(path) !== "/dev/null";
}

function faultOf(path: string, owner: number | undefined): string | undefined {
  const code = errorOf(statSync, path);
  if (code) return systemCause(path, code).join("; ");
  const stats = statSync(path);
  if (stats.isDirectory()) return "it is a folder; put a file in its place, or remove it";
  const isForeign = owner !== undefined && (lstatSync(path).uid !== owner || (stats.isFile() && stats.uid !== owner));
  return isForeign ? FOREIGN : undefined;
}

/** The code of the system's error, if looking at a path fails. */
function errorOf(look: (path: string) => unknown, path: string): string | undefined {
  try {
    look(path);
    return undefined;
  } catch (error) {
    return (error as { code?: string }).code ?? "an unknown error";
  }
}

function realPath(path: string): string {
  return attempt(() => realpathSync(path)) ?? path;
}
