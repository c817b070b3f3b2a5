import { lstat, readdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { CliError, type Context, command } from "create-cheer";
import { logger, progress, table } from "create-cheer/kit";
import type { app } from "../app.ts";

interface Found {
  path: string;
  size: number;
}

export default command("largest")
  .inherits<typeof app>()
  .effect("read")
  .argument("dir", { default: ".", complete: "directory", help: "The folder to search" })
  .option("count", { type: "integer", short: "n", default: 10, min: 1, help: "How many files to list" })
  .run(({ dir, count }, context) =>
    progress(context, `Searching ${dir}`, async (task) => {
      let largest: Found[] = [];
      for await (const file of walk(context, dir)) {
        task.advance();
        // Dropping the small ones now and then keeps memory flat, however many files there are.
        if (largest.push(file) > 2 * count) largest = top(largest, count);
      }
      return top(largest, count);
    }),
  )
  .output((files, context) => {
    // A script that reads the pipe wants exact bytes.
    const format = context.stdout.isTTY ? readable : undefined;
    return table(context, files, { columns: [{ key: "size", format }, "path"] });
  });

function top(files: Found[], count: number): Found[] {
  return files.sort((a, b) => b.size - a.size || (a.path < b.path ? -1 : 1)).slice(0, count);
}

/** Every regular file under a folder. Links are not followed, so none is counted twice and no loop is entered. */
async function* walk(context: Context, dir: string): AsyncGenerator<Found> {
  const pending = [dir];
  const skip = (path: string, cause: NodeJS.ErrnoException): undefined => {
    const message = `cannot read '${path}': ${REASONS[cause.code ?? ""] ?? cause.message}`;
    if (path === dir) throw new CliError(message, { cause });
    logger(context).warn(message);
  };
  for (let folder = pending.pop(); folder !== undefined; folder = pending.pop()) {
    const names = await readdir(resolve(context.cwd, folder)).catch((error) => skip(folder, error));
    for (const name of names ?? []) {
      context.signal.throwIfAborted();
      const path = join(folder, name);
      const stats = await lstat(resolve(context.cwd, path)).catch((error) => skip(path, error));
      if (stats?.isDirectory()) pending.push(path);
      else if (stats?.isFile()) yield { path, size: stats.size };
    }
  }
}

const REASONS: Record<string, string> = {
  ENOENT: "it does not exist",
  ENOTDIR: "it is not a folder",
  EACCES: "permission denied",
};

function readable(bytes: number): string {
  // A size that would round to 1000.0 takes the next unit.
  const power = Math.min(Math.floor(Math.log10((bytes || 1) / 0.99995) / 3), 4);
  return power ? `${(bytes / 1000 ** power).toFixed(1)} ${"kMGT"[power - 1]}B` : `${bytes} B`;
}
