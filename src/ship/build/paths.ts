import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { isAbsolute, parse, relative, sep } from "node:path";
import { attempt } from "../../platform/attempt.ts";

/** The entry module of every script, which `script-start.js` imports. */
export const scriptMain = "cheer-main.js";

/** The folder, beside a program's modules, of the files that are shipped without being listed. */
export const filesFolder = "cheer-files";

/** How the name of a worker's entry begins. */
export const workerPrefix = "cheer-worker-";

/** The name of the entry that starts the module `file` as a worker or a child process. */
export function workerName(root: string, file: string): string {
  const hash = createHash("sha256").update(slashedPath(root, file)).digest("hex").slice(0, 8);
  return `${workerPrefix}${parse(file).name.replace(/\W/g, "_")}-${hash}.js`;
}

/** The way from `folder` to `path`, with forward slashes. */
export function slashedPath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

/** Whether `path` is `folder` or lies under it. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Whether a file belongs to a package that the project at `root` has installed. */
export function inDependency(root: string, file: string): boolean {
  return relative(root, file).split(sep).includes("node_modules");
}

export function isFile(path: string): boolean {
  return attempt(() => statSync(path).isFile()) ?? false;
}
