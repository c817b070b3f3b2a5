import { existsSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Env } from "../../platform/host.ts";

/** `folder` and each folder above it. */
export function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

export const withSlashes = (path: string): string => path.replaceAll(sep, "/");

export const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

const homeOf = (env: Env): string => env["HOME"] || homedir();

/** The absolute path that a user means. A shell leaves `~` alone in quotes and after `=`, and cmd.exe always does. */
export function typedPath(cwd: string, typed: string, env: Env): string {
  if (/^file:\/\/(localhost)?\//.test(typed)) return fileURLToPath(typed);
  return resolve(
    cwd,
    typed.replace(/^~(?=$|[\\/])/, () => homeOf(env)),
  );
}

/** Where a path really leads, even if its last parts do not exist yet. */
export function realPath(path: string): string {
  const existing = foldersUpFrom(path).find((folder) => existsSync(folder)) ?? path;
  return join(realpathSync(existing), relative(existing, path));
}

/** The user types a path from where they stand, but package.json reads it from the project's real folder. */
export function frameworkSpec(spec: string, root: string, cwd: string, env: Env): string {
  const typed = spec.replace(/^file:(?!\/\/)/, "");
  const isPath = /^(file:|(\.\.?|~)([\\/]|$))|\.(tgz|tar\.gz)$/.test(spec) || isAbsolute(spec);
  const path = typedPath(cwd, typed, env);
  if (!isPath || !existsSync(path)) return spec;
  const isFromHere = path === resolve(cwd, typed) && !isAbsolute(typed);
  return `file:${withSlashes(isFromHere ? relative(realPath(root), realPath(path)) : path)}`;
}

/** The project that `cwd` is in. A package.json outside its repository, or a stray one at home, does not count. */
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
