// Every run of an app with config files comes here. Loading `node:fs` would add half to the cost of such a
// run, and a `stat()` that throws nearly as much, so this makes do with what `Bun.file` and `Bun.Glob` tell at once.
import type { ProbePlatform } from "../interface.ts";

/** The `lastModified` of a path that cannot be looked at. */
const NEVER = 2 ** 52 - 1;
/** A folder larger than this takes longer to list than `node:fs` takes to load. */
const MAX_FOLDER_BYTES = 64 * 1024;

export const mayHold: ProbePlatform["mayHold"] = (start, stem, extensions) => {
  const path = `${start}/${stem}`;
  // A path that seems missing may be a broken link or in an unreadable folder, so check its nearest ancestor.
  for (let end = path.length, slash = path.lastIndexOf("/"); slash > 0; slash = path.lastIndexOf("/", end - 1)) {
    const folder = path.slice(0, slash);
    if (exists(`${folder}/.`)) {
      if (end === path.length) for (const extension of extensions) if (exists(`${path}.${extension}`)) return true;
      return mayHoldBrokenLink(folder, path.slice(slash + 1, end));
    }
    // The path exists but cannot be entered: it is a file, or we lack permission.
    if (exists(folder)) return true;
    end = slash;
  }
  return true;
};

export function exists(path: string): boolean {
  return Bun.file(path).lastModified !== NEVER;
}

function mayHoldBrokenLink(cwd: string, start: string): boolean {
  if (Bun.file(cwd).size > MAX_FOLDER_BYTES) return true;
  try {
    // The call itself reads the folder. Taking even one result would cost more than that, as they come from a generator.
    new Bun.Glob(`${start}*`).scanSync({ cwd, dot: true, followSymlinks: true, throwErrorOnBrokenSymlink: true });
    return false;
  } catch {
    return true;
  }
}
