import { existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Env } from "../../platform/host.ts";
import { typedPath } from "../../platform/read-chunks.ts";

/** `folder` and each folder above it. */
export function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

export const withSlashes = (path: string): string => path.replaceAll(sep, "/");

const homeOf = (env: Env): string => env["HOME"] || homedir();

/** The absolute path that a user typed. It may be a file: URL, or start with a `~` that no shell has expanded. */
export function absolutePath(cwd: string, typed: string, env: Env): string {
  if (/^file:\/\/(localhost)?\//.test(typed)) return fileURLToPath(typed);
  return resolve(typedPath(cwd, typed === "~" ? "~/" : typed, homeOf(env)));
}

/** A path with its links resolved. Its last parts need not exist yet. */
export function realPath(path: string): string {
  const existing = foldersUpFrom(path).find((folder) => existsSync(folder)) ?? path;
  return join(realpathSync(existing), relative(existing, path));
}

/** `--framework` as a dependency spec. A path is typed relative to `cwd`, but stored relative to the project. */
export function frameworkSpec(spec: string, root: string, cwd: string, env: Env): string {
  const typed = spec.replace(/^file:(?!\/\/)/, "");
  const isPath = /^(file:|(\.\.?|~)([\\/]|$))|\.(tgz|tar\.gz)$/.test(spec) || isAbsolute(spec);
  const path = absolutePath(cwd, typed, env);
  if (!isPath || !existsSync(path)) return spec;
  const isFromHere = path === resolve(cwd, typed) && !isAbsolute(typed);
  return `file:${withSlashes(isFromHere ? relative(realPath(root), realPath(path)) : path)}`;
}

/**
 * The project that `cwd` is in. A package.json outside its repository, or a stray one in the home folder, does not
 * count.
 */
export function enclosingProject(cwd: string, env: Env): string | undefined {
  for (const folder of foldersUpFrom(cwd)) {
    if (folder !== cwd && folder === homeOf(env)) break;
    if (existsSync(join(folder, "package.json"))) return folder;
    if (existsSync(join(folder, ".git"))) break;
  }
  return undefined;
}

/** The git repository that holds `folder` and is not `folder` itself. */
export function outerRepository(folder: string): string | undefined {
  const real = realPath(folder);
  const top = foldersUpFrom(real).find((above) => existsSync(join(above, ".git")));
  return top === real ? undefined : top;
}
