import { attempt } from "../../platform/attempt.ts";
import { dirname, lstatSync, realpathSync, resolve, statSync, userId } from "../../platform/file-system.ts";
import { homeOf } from "../../platform/host.ts";
import { typedPath } from "../../platform/read-chunks.ts";
import type { Surroundings } from "../command/spec.ts";
import { type Origin, Refusal, type Warning } from "../parse/problem.ts";
import { STDIN } from "./read.ts";
import { invalidConfig, shown, systemCause } from "./refuse.ts";

/** Where an app's config files may be. Files are named without their extension. */
export interface Places extends Surroundings {
  readonly configHome: string | undefined;
  /** The user's own file, from `configHome`. */
  readonly userFile: string;
  /** A project's files, from the working folder. The first found counts. */
  readonly files: readonly string[];
  readonly upward: boolean;
  readonly extensions: readonly string[];
}

export interface FoundFile {
  readonly path: string;
  readonly scope: NonNullable<Origin["scope"]>;
}

/** The file that `--config` names. */
export function chosenFile(typed: string, { env, cwd }: Surroundings): FoundFile {
  if (typed === "") {
    const hint = "name a file; if a variable was meant to, check that it is set";
    throw new Refusal({ kind: "invalid-config", message: "the path after --config is empty", hint });
  }
  return { path: typed === "-" || typed === STDIN ? STDIN : typedPath(cwd, typed, homeOf(env)), scope: "user" };
}

/** The files that exist, weakest first: the user's, then the project's. Warns of what looks like one and is passed over. */
export function findFiles(places: Places, warnings: Warning[]): FoundFile[] {
  const { configHome, userFile, extensions } = places;
  const skipped = new Map<string, string>();
  const user = configHome && findFile(resolve(configHome, userFile), { extensions, skipped });
  const project = findProjectFile(places, { extensions, skipped, owner: places.upward ? userId() : undefined });
  for (const [path, cause] of skipped) {
    warnings.push({ kind: "config", message: `no config is read from ${shown(path)}: ${cause}` });
  }
  const found: FoundFile[] = user ? [{ path: user, scope: "user" }] : [];
  if (project && project !== user) found.push({ path: project, scope: "project" });
  return found;
}

interface Search {
  readonly extensions: readonly string[];
  /** Why each path was passed over. */
  readonly skipped: Map<string, string>;
  /** The user that a file must belong to. */
  readonly owner?: number | undefined;
}

function findProjectFile({ env, cwd, files, upward }: Places, search: Search): string | undefined {
  const home = homeOf(env);
  for (let folder = resolve(cwd); ; folder = dirname(folder)) {
    for (const file of files) {
      const path = findFile(resolve(folder, file), search);
      if (path) return path;
    }
    if (!upward || folder === dirname(folder)) return undefined;
    // In a worktree or a submodule, `.git` is a file.
    if (!errorOf(lstatSync, resolve(folder, ".git")) || (home && realPath(folder) === realPath(home))) return undefined;
  }
}

function findFile(stem: string, search: Search): string | undefined {
  if (!canEnter(dirname(stem), search)) return undefined;
  const candidates = search.extensions.map((extension) => `${stem}.${extension}`);
  const [path, ...others] = candidates.filter((candidate) => isUsable(candidate, search));
  if (!path || !others.length) return path;
  const hint = "keep one of them, or choose one with --config";
  throw invalidConfig(path, `${others.map(shown).join(" and ")} is beside it`, hint);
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
  return isForeign ? "another user owns it; name it with --config if you trust it" : undefined;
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
