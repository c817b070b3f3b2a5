// Puts the external packages of a binary on disk. It is all synchronous, since a `require` may be what needs them.
import type * as Fs from "node:fs";
import type * as Path from "node:path";

/** The packages that a binary holds. */
export interface Payload {
  /** The program's name. */
  program: string;
  /** The embedded file: a line of JSON that lists each `PackedFile`, and then their bytes. */
  file: string;
  /** A hash of that file. */
  id: string;
  /** The names of the packages. */
  names: string[];
}

export type PackedFile = [path: string, size: number, isExecutable: boolean];

/** The number is the version of the folder's layout: `<program>/<id>/node_modules`. */
const cacheName = "cheer-packages-1";
/** Is written last and never read, so a cleaner that removes unused files takes it no later than any other. */
const marker = "complete";
const day = 24 * 60 * 60 * 1000;
const keptUnused = 30 * day;

// Loading these takes time, which a run that imports no external package need not spend.
export const fs = (): typeof Fs => process.getBuiltinModule("node:fs");
export const paths = (): typeof Path => process.getBuiltinModule("node:path");
const join = (...parts: string[]): string => paths().join(...parts);
const dirname = (path: string): string => paths().dirname(path);
const isAbsolute = (path: string): boolean => paths().isAbsolute(path);

/** The folder that holds the packages' node_modules. The first run fills it. */
export function unpackedFolder(payload: Payload): string {
  const failures: string[] = [];
  for (const place of [userCache, sharedTemporary, ownTemporary]) {
    try {
      const store = place(payload.program);
      if (store) return copyIn(store, payload);
    } catch (error) {
      failures.push(`  ${(error as Error).message}`);
    }
  }
  const remedy = "Free some disk space, or set XDG_CACHE_HOME to a folder that only you can write to.";
  throw new Error([`${payload.program} cannot unpack the files that it needs:`, ...failures, remedy].join("\n"));
}

/** Whether a folder is a whole copy that no other user could have written. */
export function isSoundCopy(folder: string): boolean {
  try {
    return lastUseOf(folder) !== undefined && trusted(folder) === folder;
  } catch {
    return false;
  }
}

function userCache(program: string): string | undefined {
  const { XDG_CACHE_HOME: chosen = "", HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === "darwin" ? "Library/Caches" : ".cache";
  const cache = isAbsolute(chosen) ? chosen : process.platform === "win32" ? LOCALAPPDATA : HOME && join(HOME, usual);
  return cache && isAbsolute(cache) ? trusted(join(cache, cacheName, program)) : undefined;
}

const temporary = (): string => process.getBuiltinModule("node:os").tmpdir();

function sharedTemporary(program: string): string {
  return trusted(join(temporary(), `${cacheName}-${process.geteuid?.() ?? "user"}`, program));
}

/** For when another user has taken the usual name. */
function ownTemporary(): string {
  const folder = fs().realpathSync(fs().mkdtempSync(join(temporary(), `${cacheName}-`)));
  process.on("exit", () => remove(folder));
  return folder;
}

/** Makes a folder, and gives its real path. Throws if another user could write to it, or put another in its place. */
function trusted(path: string): string {
  if (!fs().existsSync(path)) {
    // The folder above is checked first, so that root leaves nothing in another user's home.
    const parent = dirname(path) === path ? path : trusted(dirname(path));
    ignoring("EEXIST", () => fs().mkdirSync(join(parent, path.slice(dirname(path).length)), { mode: 0o700 }));
  }
  const real = fs().realpathSync(path);
  for (let folder = real; ; folder = dirname(folder)) {
    // In a sticky folder such as /tmp, others cannot replace what is ours. They can add to it, so none of ours may be.
    if (!isOurs(fs().statSync(folder), !folder.includes(cacheName))) throw new Error(`others can write to ${folder}`);
    if (folder === dirname(folder)) return real;
  }
}

function isOurs({ uid, gid, mode }: Fs.Stats, mayBeSticky: boolean): boolean {
  const user = process.geteuid?.();
  if (user === undefined) return true;
  // Most Linux systems give each user a group of their own, with the same number.
  const isOpen = (mode & (gid === uid ? 0o002 : 0o022)) !== 0;
  return (uid === user || uid === 0) && (!isOpen || (mayBeSticky && (mode & 0o1000) !== 0));
}

function copyIn(store: string, payload: Payload): string {
  const folder = join(store, payload.id);
  const lastUse = lastUseOf(folder);
  if (lastUse !== undefined && Date.now() - lastUse < day) return folder;
  if (lastUse === undefined) {
    clearOld(store);
    unpack(store, payload);
  } else {
    // A cache that has become read-only still serves.
    ignoring("", () => fs().utimesSync(folder, new Date(), new Date()));
    ignoring("", () => clearOld(store, folder));
  }
  return folder;
}

/** When a copy was last used, to within a day, if it is whole and private. */
function lastUseOf(folder: string): number | undefined {
  const stats = fs().lstatSync(folder, { throwIfNoEntry: false });
  if (!stats?.isDirectory() || !isOurs(stats, false)) return undefined;
  return fs().lstatSync(join(folder, marker), { throwIfNoEntry: false })?.size ? stats.mtimeMs : undefined;
}

/** Writes all under another name and then renames it, so no run ever sees a part. */
function unpack(store: string, { file, id }: Payload): void {
  const bytes = fs().readFileSync(file);
  let at = bytes.indexOf("\n") + 1;
  const files: PackedFile[] = JSON.parse(bytes.toString("utf8", 0, at));
  const folder = join(store, id);
  const staging = fs().mkdtempSync(join(store, `partial-${process.pid}-`));
  // Not `recursive`: if the staging folder is removed from outside, this must fail and not go on with a part.
  const made = new Set([staging]);
  const makeFolder = (path: string): void => {
    if (made.has(path)) return;
    makeFolder(dirname(path));
    ignoring("EEXIST", () => fs().mkdirSync(path, { mode: 0o700 }));
    made.add(path);
  };
  try {
    for (const [path, size, isExecutable] of files) {
      const target = join(staging, "node_modules", path);
      makeFolder(dirname(target));
      fs().writeFileSync(target, bytes.subarray(at, at + size), { mode: isExecutable ? 0o700 : 0o600 });
      at += size;
    }
    fs().writeFileSync(join(staging, marker), id, { mode: 0o600 });
    if (fs().lstatSync(folder, { throwIfNoEntry: false }) && lastUseOf(folder) === undefined) discard(folder);
    fs().renameSync(staging, folder);
  } catch (error) {
    remove(staging);
    // Another run may have been quicker.
    if (lastUseOf(folder) === undefined) throw error;
  }
}

/** Removes the copies that have long been unused, and what killed runs have left. */
function clearOld(store: string, current?: string): void {
  for (const name of fs().readdirSync(store)) {
    const path = join(store, name);
    const age = Date.now() - (fs().lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    const owner = /^partial-(\d+)-/.exec(name)?.[1];
    const isOldCopy = /^[\da-f]{24}$/.test(name) && path !== current && age > keptUnused;
    if (owner ? age > day || !isRunning(Number(owner)) : isOldCopy) discard(path);
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Renames a folder before it removes it, so that a kill leaves no part of it under its old name. */
function discard(folder: string): void {
  const aside = join(dirname(folder), `partial-${process.pid}-${Math.random().toString(36).slice(2)}`);
  ignoring("", () => fs().renameSync(folder, aside));
  remove(aside);
}

function remove(folder: string): void {
  ignoring("", () => fs().rmSync(folder, { recursive: true, force: true }));
}

/** Runs `work`, and drops an error whose code begins with `code`. */
function ignoring(code: string, work: () => unknown): void {
  try {
    work();
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).startsWith(code)) throw error;
  }
}
