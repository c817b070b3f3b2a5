import { existsSync, lstatSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join, posix } from "node:path";
import { CliError } from "../../core/command/errors.ts";
import { writing } from "../../core/errors/system.ts";
import { attempt } from "../../platform/attempt.ts";
import { inTurn } from "../../platform/staging.ts";
import { withStaging } from "./staging.ts";

/** A file to write. */
export interface OutputFile {
  /** Relative, with forward slashes. */
  path: string;
  content: string | Uint8Array;
  executable?: boolean;
}

/** A folder that Cheer writes into, and that may hold the user's files too. */
export interface OutputFolder {
  path: string;
  /** What writes it, for messages: "a release". */
  writer: string;
  /** The files in it that an earlier run wrote, in the order to remove them. */
  ownFiles(): string[];
  /** The files that record which of the others Cheer wrote. They are put in place first, in this order. */
  records: string[];
  /** Whether to remove all old files before adding any, because the records cannot describe a mix of old and new. */
  removesFirst: boolean;
}

const maxNamesShown = 5;

/** Every file and link under `folder`, as relative paths with forward slashes. */
export function filesUnder(folder: string, prefix = ""): string[] {
  if (!isFolder(folder)) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesUnder(join(folder, entry.name), `${prefix}${entry.name}/`) : [prefix + entry.name],
  );
}

function isFolder(path: string): boolean {
  return attempt(() => statSync(path).isDirectory()) ?? false;
}

function foldersAbove(path: string): string[] {
  const parent = posix.dirname(path);
  return parent === "." ? [] : [parent, ...foldersAbove(parent)];
}

/** Fails early if `replaceFiles` would refuse to write `paths`, before any time is spent building them. */
export async function checkReplaceable(
  folder: OutputFolder,
  paths: string[],
  signal: AbortSignal | undefined,
): Promise<void> {
  if (!existsSync(folder.path)) return;
  await withStaging(dirname(folder.path), (staging) => inTurn(staging, signal, () => checkOverwrites(folder, paths)));
}

/** Throws if writing `paths` would replace a file that no earlier run wrote. Gives the files that one did write. */
function checkOverwrites(folder: OutputFolder, paths: string[]): string[] {
  const own = folder.ownFiles();
  // On macOS and Windows, names that differ only in case are the same file.
  const key = (path: string): string => (process.platform === "linux" ? path : path.toLowerCase());
  const isOwn = new Set(own);
  const wanted = new Set(paths.map(key));
  const parents = new Set(paths.flatMap(foldersAbove).map(key));
  const inTheWay = filesUnder(folder.path)
    .filter((path) => !isOwn.has(path))
    .filter((path) => parents.has(key(path)) || [path, ...foldersAbove(path)].some((part) => wanted.has(key(part))));
  if (!isFolder(folder.path) && lstatSync(folder.path, { throwIfNoEntry: false })) {
    inTheWay.push("");
  }
  if (inTheWay.length === 0) return own;
  const names = inTheWay
    .sort()
    .slice(0, maxNamesShown)
    .map((path) => join(folder.path, path));
  const more = inTheWay.length > maxNamesShown ? ` and ${inTheWay.length - maxNamesShown} more` : "";
  const them = inTheWay.length > 1 ? "them" : "it";
  throw new CliError(`will not replace ${names.join(", ")}${more}: ${folder.writer} did not write ${them}`, {
    hint: `Move ${them}, or choose another --outdir.`,
  });
}

/**
 * Replaces what an earlier run wrote into a folder, once all the new files are complete. Other files stay. If it is
 * killed at any point, the records still tell the next run which files Cheer wrote.
 */
export function replaceFiles(
  folder: OutputFolder,
  files: Iterable<OutputFile> | AsyncIterable<OutputFile>,
  signal: AbortSignal | undefined,
): Promise<{ path: string; size: number }[]> {
  return withStaging(dirname(folder.path), (staging) =>
    writing(folder.path, async () => {
      const written: { path: string; size: number }[] = [];
      for await (const { path, content, executable } of files) {
        const file = join(staging, "new", path);
        await mkdir(dirname(file), { recursive: true });
        await writeFile(file, content, { mode: executable ? 0o777 : 0o666 });
        written.push({ path, size: Buffer.byteLength(content) });
        signal?.throwIfAborted();
      }
      const paths = written.map(({ path }) => path);
      await inTurn(staging, signal, () => moveIntoPlace(folder, join(staging, "new"), paths));
      return written;
    }),
  );
}

/** Synchronous, so that no signal listener can interrupt it halfway. */
function moveIntoPlace(folder: OutputFolder, from: string, paths: string[]): void {
  const wanted = new Set(paths);
  for (const path of checkOverwrites(folder, paths).filter((path) => folder.removesFirst || !wanted.has(path))) {
    rmSync(join(folder.path, path), { force: true });
    for (const parent of foldersAbove(path)) {
      if (readdirSync(join(folder.path, parent)).length === 0) rmdirSync(join(folder.path, parent));
    }
  }
  for (const path of new Set([...folder.records.filter((path) => wanted.has(path)), ...paths])) {
    const place = join(folder.path, path);
    // The folder holds no file, or `checkOverwrites` would have thrown.
    if (isFolder(place)) rmSync(place, { recursive: true });
    mkdirSync(dirname(place), { recursive: true });
    renameSync(join(from, path), place);
  }
}
