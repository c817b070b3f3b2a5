// The one way that `new`, `init`, `add` and `upgrade` change a folder. A failure takes the change back. After a kill, the next
// run takes it back first, and so starts where an undisturbed run would.
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { mkdir, rename, rm, rmdir, writeFile } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import { writing } from "../../build/staging.ts";
import { CliError } from "../../index.ts";
import type { Entry } from "../../release/archive/entry.ts";
import { printable } from "../../text/escape.ts";
import {
  fingerprint,
  isHalfWritten,
  type Journal,
  journalFile,
  newMark,
  readJournal,
  saveFile,
  workFolder,
  writeWhole,
} from "./journal.ts";
import { lockfiles } from "./manager.ts";
import { foldersUpFrom } from "./paths.ts";

/** What to do to a project. */
export interface Change {
  root: string;
  /** The workspace's root, or else the same as `root`. */
  top: string;
  files: Entry[];
  obsolete?: string[];
  /** Whether this makes the project. */
  isNew?: boolean;
  /** Sets node_modules aside whole, so that the install starts afresh and can be taken back. */
  freshInstall?: boolean;
  /** No package manager runs, so taking the change back leaves lockfiles and node_modules alone. */
  filesOnly?: boolean;
}

/** Runs a package manager, and gives what went wrong, if anything did. */
type Installer = () => Promise<string | undefined>;

/** Lies in a node_modules that a stopped install may have left half-written. */
const damageMark = ".create-cheer-reinstall";

const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true, maxRetries: 3 });
const isThere = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;
const asidePath = (root: string, path: string): string => join(root, workFolder, `old-${encodeURIComponent(path)}`);

/** Whether the project has Cheer installed, by an install that ran to its end. */
export function isInstalled(root: string, top: string): boolean {
  const has = (path: string): boolean => [root, top].some((folder) => existsSync(join(folder, "node_modules", path)));
  return has("create-cheer/package.json") && !has(damageMark);
}

/** Writes the files, then calls `work`, which must run its installer through the function that it gets. */
export async function makeChange<T>(
  change: Change,
  work: (guard: (install: Installer) => ReturnType<Installer>) => Promise<T>,
): Promise<T> {
  const { root, files } = change;
  const newFolders = foldersUpFrom(root).filter((folder) => !existsSync(folder));
  const journal = planJournal(change);
  let result: T;
  try {
    await writing(root, async () => {
      await mkdir(join(root, workFolder), { recursive: true });
      if (change.isNew) await writeFile(join(root, workFolder, newMark), "");
      await writeWhole(root, journalFile(root), JSON.stringify(journal));
      for (const { path, content } of files) {
        await mkdir(dirname(join(root, path)), { recursive: true });
        await writeWhole(root, join(root, path), content);
      }
    });
    result = await work((install) => writing(root, () => guardInstall(change, journal, install)));
    for (const path of journal.obsolete) if (isThere(join(root, path))) await setAside(root, path);
  } catch (error) {
    const edited = existsSync(journalFile(root)) ? await takeBack(root, journal) : undefined;
    if (edited !== undefined) {
      const message = `${printable(edited)} was edited meanwhile, so nothing was taken back`;
      throw new CliError(message, { cause: error, hint: "Run the command again to finish." });
    }
    await remove(join(root, workFolder)).catch(() => {});
    for (const folder of newFolders) await rmdir(folder).catch(() => {});
    throw error;
  }
  await rm(journalFile(root));
  await remove(join(root, workFolder));
  return result;
}

/**
 * Takes back what a killed run left in `root`. If the user has since edited one of its files, they all stay, and the
 * caller adds what is missing. Gives the files that the run had yet to remove.
 */
export async function recover(root: string, { isNew = false } = {}): Promise<string[]> {
  if (!isNew && isHalfWritten(root)) {
    throw new CliError(`the project in ${printable(root)} is half-written`, {
      hint: "To finish it, run the same create-cheer new again.",
    });
  }
  const journal = readJournal(root);
  const edited = journal && (await writing(root, () => takeBack(root, journal)));
  if (journal && edited !== undefined) return journal.obsolete;
  if (existsSync(join(root, workFolder))) await writing(root, () => remove(join(root, workFolder)));
  return [];
}

function planJournal({ root, top, files, obsolete = [], filesOnly }: Change): Journal {
  const inBoth = (name: string): string[] => [...new Set([name, relative(root, join(top, name))])];
  const parents = files.flatMap(({ path }) => foldersUpFrom(dirname(join(root, path))));
  const folders = parents.filter((folder) => folder.length > root.length && !existsSync(folder));
  return {
    version: 1,
    pid: process.pid,
    files: files.map(({ path, content }) => ({ ...saveFile(root, path), after: fingerprint(path, content) })),
    lockfiles: filesOnly ? [] : Object.keys(lockfiles).map((name) => saveFile(root, relative(root, join(top, name)))),
    modules: filesOnly ? [] : inBoth("node_modules").map((path) => ({ path, existed: isThere(join(root, path)) })),
    obsolete,
    folders: [...new Set(folders)].sort((a, b) => b.length - a.length).map((folder) => relative(root, folder)),
  };
}

async function guardInstall(change: Change, journal: Journal, install: Installer): ReturnType<Installer> {
  const { root, top } = change;
  const marks = journal.modules.map(({ path }) => join(root, path, damageMark));
  const fresh = change.freshInstall || marks.some((mark) => existsSync(mark));
  for (const { path } of journal.modules.filter(({ existed }) => existed)) {
    // One that is a link, is mounted or is in use has to stay where it is.
    if (fresh && lstatSync(join(root, path)).isDirectory()) await setAside(root, path).catch(() => {});
    await markDamaged(join(root, path));
  }
  const manifests = [root, top].map((folder) => join(folder, "package.json")).filter((file) => existsSync(file));
  const layouts = new Map(manifests.map((file) => [file, readFileSync(file)]));
  try {
    const failure = await install();
    for (const mark of marks) await rm(mark, { force: true });
    return failure;
  } finally {
    // Yarn sorts and formats a package.json whenever it installs.
    for (const [file, before] of layouts) {
      const now = readFileSync(file);
      const isSame = fingerprint(file, now) === fingerprint(file, before);
      if (isSame && !now.equals(before)) await writeWhole(root, file, before);
    }
  }
}

async function markDamaged(modules: string): Promise<void> {
  if (existsSync(modules)) await writeFile(join(modules, damageMark), "");
}

function setAside(root: string, path: string): Promise<void> {
  return rename(join(root, path), asidePath(root, path));
}

/** Safe to be killed in and to run twice. If the user has edited one of the files, it keeps them all and names it. */
async function takeBack(root: string, journal: Journal): Promise<string | undefined> {
  for (const { path, existed } of journal.modules) {
    const isAside = isThere(asidePath(root, path));
    if (isAside || !existed) await remove(join(root, path));
  }
  for (const path of [...journal.modules.map(({ path }) => path), ...journal.obsolete]) {
    if (isThere(asidePath(root, path))) await rename(asidePath(root, path), join(root, path));
  }

  const states = journal.files.map((file) => ({ ...file, state: stateOf(root, file) }));
  const edited = states.find(({ state }) => state === "edited");
  if (edited) {
    for (const { path } of journal.modules) await markDamaged(join(root, path));
    return edited.path;
  }
  // With package.json as it was, a changed lockfile is the user's doing.
  const manifest = states.find(({ path }) => path === "package.json");
  const written = states.filter(({ state }) => state === "written").reverse();
  for (const { path, before } of [...(manifest?.state === "unwritten" ? [] : journal.lockfiles), ...written]) {
    if (before === undefined) await rm(join(root, path), { force: true });
    else if (saveFile(root, path).before !== before) {
      await writeWhole(root, join(root, path), Buffer.from(before, "base64"));
    }
  }
  for (const folder of journal.folders) await rmdir(join(root, folder)).catch(() => {});
  await rm(journalFile(root));
  return undefined;
}

function stateOf(root: string, { path, before, after }: Journal["files"][number]): "unwritten" | "written" | "edited" {
  const now = saveFile(root, path).before;
  if (now === before) return "unwritten";
  // A package manager that is killed as it rewrites a file leaves it empty.
  return !now || fingerprint(path, Buffer.from(now, "base64")) === after ? "written" : "edited";
}
