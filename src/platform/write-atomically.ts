import { chmodSync, chownSync, renameSync, rmSync, type Stats, writeFileSync } from "node:fs";
import { attempt } from "./attempt.ts";

/**
 * Writes `partial` and renames it to `path`, so that a reader sees all of the old file or all of the new. With `like`,
 * the new file gets that mode and owner.
 */
export function writeAtomically(path: string, content: string | Uint8Array, partial: string, like?: Stats): void {
  try {
    writeFileSync(partial, content);
    if (like) {
      chmodSync(partial, like.mode);
      // This fails unless the user is root or already owns the file.
      attempt(() => chownSync(partial, like.uid, like.gid));
    }
    renameSync(partial, path);
  } finally {
    attempt(() => rmSync(partial));
  }
}
