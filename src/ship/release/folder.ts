import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CliError } from "../../core/command/errors.ts";
import { attempt } from "../../platform/attempt.ts";
import { filesUnder, type OutputFolder, replaceFiles } from "../build/replace.ts";
import { type Entry, sha256 } from "./archive/entry.ts";
import { unlistedFiles } from "./unlisted.ts";

/** The list of what the last release wrote. It is beside the folder, because the folder is uploaded whole. */
const listPath = "../release-files.json";
const listFormat = 1;

/** The SHA-256 digest of each file, by its path in the folder. */
type Digests = Record<string, string>;

/** The folder of a release, in which only what a release wrote, and nobody has changed since, is replaced. */
export function releaseFolder(path: string): OutputFolder {
  // The old files go, then the list changes, then the new files come. So at any moment the list has all that are there.
  return { path, writer: "a release", ownFiles: () => ownFiles(path), records: [listPath], removesFirst: true };
}

/** Puts `files` in the place of the last release, and lists them for the next. */
export async function replaceRelease(
  folder: OutputFolder,
  files: AsyncIterable<Entry>,
  signal: AbortSignal | undefined,
): Promise<{ path: string; size: number }[]> {
  const written = await replaceFiles(folder, withList(files), signal);
  return written.filter(({ path }) => path !== listPath);
}

async function* withList(files: AsyncIterable<Entry>): AsyncGenerator<Entry> {
  const digests: Digests = {};
  for await (const file of files) {
    digests[file.path] = sha256(file.content);
    yield file;
  }
  yield { path: listPath, content: `${JSON.stringify({ cheerRelease: listFormat, sha256: digests }, null, 2)}\n` };
}

function ownFiles(folder: string): string[] {
  const digests = readList(join(folder, listPath));
  const listed = filesUnder(folder).filter(
    (path) => digests[path] && digests[path] === attempt(() => sha256(readFileSync(join(folder, path)))),
  );
  // A list that fits no file is about another release than the one that is there.
  return listed.length > 0 ? listed : unlistedFiles(folder);
}

function readList(file: string): Digests {
  if (!lstatSync(file, { throwIfNoEntry: false })) return {};
  const list = Object(attempt(() => JSON.parse(readFileSync(file, "utf8"))));
  if (list.cheerRelease === listFormat) return Object(list.sha256);
  const reason = list.cheerRelease > listFormat ? "a newer create-cheer wrote it" : "a release did not write it";
  throw new CliError(`will not replace ${file}: ${reason}`, { hint: "Move it, or choose another --outdir." });
}
