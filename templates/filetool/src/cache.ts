import { createHash } from "node:crypto";
import { mkdir, readFile, stat, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Context } from "create-cheer";
import { folders, logger } from "create-cheer/kit";

/** Some disks store times this coarsely, so a file modified more recently could change again with the same time. */
const SETTLED_MS = 2000;

/** The cache has one small file for each path, so concurrent runs need no lock. Rename it if the format changes. */
export function cacheFolder(context: Context): string {
  return join(folders(context).cache, "sums-v1");
}

/**
 * A fingerprint that changes whenever the file does. There is none for a pipe, or a file that may still be changing.
 */
async function stampOf(file: string): Promise<string | undefined> {
  const stats = await stat(file).catch(() => undefined);
  // Files in /proc report a size of 0, and change without a new modification time.
  if (!stats?.isFile() || !stats.size || Date.now() - stats.mtimeMs < SETTLED_MS) return undefined;
  return [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join(":");
}

/** A file's sum from the cache, or else from `compute`. A cache that does not work only makes this slower. */
export async function cached(context: Context, path: string, compute: () => Promise<string>): Promise<string> {
  const { debug } = logger(context);
  const file = resolve(context.cwd, path);
  const stamp = await stampOf(file);
  if (!stamp) return compute();

  const entry = () => join(cacheFolder(context), createHash("sha256").update(file).digest("hex"));
  try {
    const known = JSON.parse(await readFile(entry(), "utf8"));
    if (known.stamp === stamp) {
      debug(`${path} is in the cache`);
      return known.sum;
    }
  } catch {
    // An entry that is missing or half written is made again.
  }

  const sum = await compute();
  try {
    await mkdir(cacheFolder(context), { recursive: true, mode: 0o700 });
    await writeFile(entry(), JSON.stringify({ stamp, sum }));
  } catch (error) {
    debug(`cannot write to the cache: ${(error as Error).message}`);
  }
  return sum;
}
