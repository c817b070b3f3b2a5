import { existsSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { basename, isAbsolute, join } from "node:path";
import { printable } from "../../core/text/escape.ts";
import { CliError } from "../../index.ts";
import { writeAtomically } from "../../platform/write-atomically.ts";
import { sha256 } from "../../ship/release/archive/entry.ts";
import { isOtherCreateCheer } from "./lock.ts";
import { lockfiles } from "./manager.ts";

/** The folder, in a project, that holds the journal and backups. It exists until a change is complete. */
export const workFolder = ".create-cheer-unfinished";

/**
 * What a change is about to do, saved first so that another run can roll it back. Paths are relative to the project.
 */
export interface Journal {
  version: 1;
  /** The process that makes the change. */
  pid: number;
  /** What is written; `after` is the new content's fingerprint. */
  files: (Backup & { after: string })[];
  /** What the package manager may write. */
  lockfiles: Backup[];
  modules: { path: string; existed: boolean }[];
  /** Files to remove once the rest has worked. */
  obsolete: string[];
  /** Folders that are made for `files`, innermost first. */
  folders: string[];
}

/** A file, with its earlier content in base64 if it had any. */
export interface Backup {
  path: string;
  before?: string;
}

/** A file that only `new` puts in the work folder. It shows that the project itself is unfinished. */
export const newProjectMarker = "new";

export const journalFile = (root: string): string => join(root, workFolder, "journal.json");

export function backupOf(root: string, path: string): Backup {
  return existsSync(join(root, path)) ? { path, before: readFileSync(join(root, path), "base64") } : { path };
}

/** A hash of a file's content. For a package.json it ignores layout and order, which package managers change. */
export function fingerprint(path: string, content: string | Uint8Array): string {
  const sorted = (_: string, value: unknown): unknown =>
    typeof value === "object" && value !== null ? Object.fromEntries(Object.entries(value).sort()) : value;
  if (basename(path) !== "package.json") return sha256(content);
  try {
    return sha256(JSON.stringify(JSON.parse(new TextDecoder().decode(Buffer.from(content))), sorted));
  } catch {
    return sha256(content);
  }
}

/** Writes a file by way of the work folder. A file that is replaced keeps its mode and the links to it. */
export function writeProjectFile(root: string, file: string, content: string | Uint8Array): void {
  const old = statSync(file, { throwIfNoEntry: false });
  try {
    writeAtomically(old ? realpathSync(file) : file, content, join(root, workFolder, "next"), old);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "EXDEV" && code !== "EBUSY") throw error;
    // The file is on another disk, or is itself mounted into a container.
    writeFileSync(file, content);
  }
}

/** The journal that an interrupted run left in `root`, if there is one. */
export function readJournal(root: string): Journal | undefined {
  if (!existsSync(journalFile(root))) return undefined;
  const journal = parseJournal(readFileSync(journalFile(root), "utf8"));
  const folder = printable(join(root, workFolder));
  if (!journal) {
    throw new CliError(`an earlier run left ${folder}, which this create-cheer cannot read`, {
      hint: "Run the create-cheer that made it again, or remove that folder.",
    });
  }
  if (isOtherCreateCheer(journal.pid)) {
    throw new CliError(`another create-cheer (process ${journal.pid}) is changing ${printable(root)}`, {
      hint: `Wait for it to end. If that process is something else, remove ${folder}.`,
    });
  }
  return journal;
}

/** Whether `folder` is a project that `new` did not finish. */
export function isHalfWritten(folder: string): boolean {
  return existsSync(join(folder, workFolder, newProjectMarker));
}

/**
 * A cloned repository could hold a hostile journal. So the only paths allowed outside the project are a workspace's.
 */
function parseJournal(text: string): Journal | undefined {
  const shared = ["package.json", "pnpm-workspace.yaml", "node_modules", ...Object.keys(lockfiles)];
  const isAllowed = (path: string): boolean =>
    shared.includes(path.replace(/^(\.\.[\\/])+/, "")) || (!isAbsolute(path) && !path.split(/[\\/]/).includes(".."));
  try {
    const journal: Journal = JSON.parse(text);
    const paths = [...journal.files, ...journal.lockfiles, ...journal.modules].map(({ path }) => path);
    const isSound =
      [...paths, ...journal.obsolete, ...journal.folders].every(isAllowed) &&
      journal.modules.every(({ path }) => basename(path) === "node_modules");
    return journal.version === 1 && journal.pid > 0 && isSound ? journal : undefined;
  } catch {
    return undefined;
  }
}
