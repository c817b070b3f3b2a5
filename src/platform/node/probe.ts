import { attempt } from "../attempt.ts";
import type { ProbePlatform } from "../interface.ts";
import { builtin } from "./builtin.ts";

const OR_NOTHING = { throwIfNoEntry: false } as const;

export const exists: ProbePlatform["exists"] = (path) =>
  attempt(() => builtin("node:fs").statSync(path, OR_NOTHING)) !== undefined;

export const mayHold: ProbePlatform["mayHold"] = (folder, stem, extensions) => {
  const { lstatSync } = builtin("node:fs");
  let path = `${folder}/${stem}`;
  try {
    for (const extension of extensions) if (lstatSync(`${path}.${extension}`, OR_NOTHING)) return true;
    // A folder on the way may be a broken link.
    while (path.lastIndexOf("/") > 0) {
      path = path.slice(0, path.lastIndexOf("/"));
      if (lstatSync(path, OR_NOTHING)) return !exists(`${path}/.`);
    }
  } catch {
    // We may not enter one of the folders. The full search will report which.
  }
  return true;
};
