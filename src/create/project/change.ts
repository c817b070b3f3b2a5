// `new`, `init`, `add` and `upgrade` make all their changes through this file. A failure rolls the change back.
// If the process is killed, the next run rolls it back from the journal before it starts.
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { mkdir, rename, rm, rmdir, writeFile } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import { writing } from "../../core/errors/system.ts";
import { printable } from "../../core/text/escape.ts";
import { CliError } from "../../index.ts";
import type { Entry } from "../../ship/release/archive/entry.ts";
import {
  backupOf,
  fingerprint,
  isHalfWritten,
  type Journal,
  journalFile,
  newProjectMarker,
  readJournal,
  workFolder,
  writeProjectFile,
} from "./journal.ts";
import { lockfiles } from "./manager.ts";
import { foldersUpFrom } from "./paths.ts";

/** What to do to a project. */
export interface Change {
  root: string;
  /** Where the package manager runs: the workspace's root, or else `root`. */
  installRoot: string;
  files: Entry[];
  /** Files to remove once the rest has worked. */
  obsolete?: string[];
  /** Whether this creates the project. */
  isNew?: boolean;
  /** Moves node_modules out of the way, so that the install starts from nothing and can be rolled back. */
  freshInstall?: boolean;
  /** No package manager runs, so a rollback leaves lockfiles and node_modules alone. */
  filesOnly?: boolean;
}

/** Runs a package manager, and returns its error output if it fails. */
type Installer = () => Promise<string | undefined>;

/** A file that is in node_modules during an install. If it is still there later, the install was interrupted. */
const reinstallMarker = ".create-cheer-reinstall";

const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true, maxRetries: 3 });
const exists = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;
const backupPath = (root: string, path: string): string => join(root, workFolder, `old-${encodeURIComponent(path)}`);

/** Whether the project has Cheer installed, by an install that finished. */
export function isInstalled(root: string, installRoot: string): boolean {
  const has = (path: string): boolean =>
    [root, installRoot].some((folder) => existsSync(join(folder, "node_modules", path)));
  return has("create-cheer/package.json") && !has(reinstallMarker);
}

/** Writes the files, then calls `work`, which must run any install through `guard` so that it can be rolled back. */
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
      if (change.isNew) await writeFile(join(root, workFolder, newProjectMarker), "");
      writeProjectFile(root, journalFile(root), JSON.stringify(journal));
    });
    for (const { path, content } of files) {
      const file = join(root, path);
      await writing(file, async () => {
        await mkdir(dirname(file), { recursive: true });
        writeProjectFile(root, file, content);
      });
    }
    result = await work((install) => writing(root, () => guardInstall(change, journal, install)));
    for (const path of journal.obsolete) if (exists(join(root, path))) await moveToBackup(root, path);
  } catch (error) {
    const edited = existsSync(journalFile(root)) ? await rollBack(root, journal) : undefined;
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
 * Rolls back what a killed run left in `root`. If the user has since edited one of its files, they all stay, and the
 * caller adds what is missing. Returns the obsolete files that the run had not removed yet.
 */
export async function recover(root: string, { isNew = false } = {}): Promise<string[]> {
  if (!isNew && isHalfWritten(root)) {
    throw new CliError(`the project in ${printable(root)} is half-written`, {
      hint: "To finish it, run the same create-cheer new again.",
    });
  }
  const journal = readJournal(root);
  const edited = journal && (await writing(root, () => rollBack(root, journal)));
  if (journal && edited !== undefined) return journal.obsolete;
  if (existsSync(join(root, workFolder))) await writing(root, () => remove(join(root, workFolder)));
  return [];
}

function planJournal({ root, installRoot, files, obsolete = [], filesOnly }: Change): Journal {
  const inBoth = (name: string): string[] => [...new Set([name, relative(root, join(installRoot, name))])];
  const parents = files.flatMap(({ path }) => foldersUpFrom(dirname(join(root, path))));
  const folders = parents.filter((folder) => folder.length > root.length && !existsSync(folder));
  return {
    version: 1,
    pid: process.pid,
    files: files.map(({ path, content }) => ({ ...backupOf(root, path), after: fingerprint(path, content) })),
    lockfiles: filesOnly
      ? []
      : Object.keys(lockfiles).map((name) => backupOf(root, relative(root, join(installRoot, name)))),
    modules: filesOnly ? [] : inBoth("node_modules").map((path) => ({ path, existed: exists(join(root, path)) })),
    obsolete,
    folders: [...new Set(folders)].sort((a, b) => b.length - a.length).map((folder) => relative(root, folder)),
  };
}

async function guardInstall(change: Change, journal: Journal, install: Installer): ReturnType<Installer> {
  const { root, installRoot } = change;
  const marks = journal.modules.map(({ path }) => join(root, path, reinstallMarker));
  const fresh = change.freshInstall || marks.some((mark) => existsSync(mark));
  for (const { path } of journal.modules.filter(({ existed }) => existed)) {
    // A node_modules that is a link, a mount point or in use cannot be moved, and stays.
    if (fresh && lstatSync(join(root, path)).isDirectory()) await moveToBackup(root, path).catch(() => {});
    await markForReinstall(join(root, path));
  }
  const manifests = [root, installRoot]
    .map((folder) => join(folder, "package.json"))
    .filter((file) => existsSync(file));
  const layouts = new Map(manifests.map((file) => [file, readFileSync(file)]));
  try {
    const failure = await install();
    for (const mark of marks) await rm(mark, { force: true });
    return failure;
  } finally {
    // Yarn sorts and formats a package.json whenever it installs, so restore the user's layout.
    for (const [file, before] of layouts) {
      const now = readFileSync(file);
      const isSame = fingerprint(file, now) === fingerprint(file, before);
      if (isSame && !now.equals(before)) writeProjectFile(root, file, before);
    }
  }
}

async function markForReinstall(modules: string): Promise<void> {
  if (existsSync(modules)) await writeFile(join(modules, reinstallMarker), "");
}

function moveToBackup(root: string, path: string): Promise<void> {
  return rename(join(root, path), backupPath(root, path));
}

/**
 * Safe to interrupt and to run again. If the user has edited one of the files, it keeps them all and returns its path.
 */
async function rollBack(root: string, journal: Journal): Promise<string | undefined> {
  for (const { path, existed } of journal.modules) {
    const hasBackup = exists(backupPath(root, path));
    if (hasBackup || !existed) await remove(join(root, path));
  }
  for (const path of [...journal.modules.map(({ path }) => path), ...journal.obsolete]) {
    if (exists(backupPath(root, path))) await rename(backupPath(root, path), join(root, path));
  }

  const states = journal.files.map((file) => ({ ...file, state: stateOf(root, file) }));
  const edited = states.find(({ state }) => state === "edited");
  if (edited) {
    for (const { path } of journal.modules) await markForReinstall(join(root, path));
    return edited.path;
  }
  // If package.json was never written, no install ran, so any change to a lockfile is the user's.
  const manifest = states.find(({ path }) => path === "package.json");
  const written = states.filter(({ state }) => state === "written").reverse();
  for (const { path, before } of [...(manifest?.state === "unwritten" ? [] : journal.lockfiles), ...written]) {
    if (before === undefined) await rm(join(root, path), { force: true });
    else if (backupOf(root, path).before !== before) {
      writeProjectFile(root, join(root, path), Buffer.from(before, "base64"));
    }
  }
  for (const folder of journal.folders) await rmdir(join(root, folder)).catch(() => {});
  await rm(journalFile(root));
  return undefined;
}

function stateOf(root: string, { path, before, after }: Journal["files"][number]): "unwritten" | "written" | "edited" {
  const now = backupOf(root, path).before;
  if (now === before) return "unwritten";
  // A package manager that is killed as it rewrites a file leaves it empty.
  return !now || fingerprint(path, Buffer.from(now, "base64")) === after ? "written" : "edited";
}
