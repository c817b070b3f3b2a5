import { chmodSync, chownSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { sleep } from "#platform/process";

/** A virus scanner holds a new file on Windows for a moment. */
const WINDOWS_TRIES = 20;
const WINDOWS_PAUSE_MS = 100;

/** Changes when a file is replaced or written to. */
export function identityOf(path: string): string {
  const { ino, size, mtimeMs } = statSync(path);
  return `${ino} ${size} ${mtimeMs}`;
}

/** Moves the file `fresh` over a program that may be running, on the same disk. It takes that one's mode and owner. */
export function replaceProgram(path: string, fresh: string): void {
  if (process.platform === "win32") replaceOnWindows(path, fresh);
  else replaceOnUnix(path, fresh);
}

function replaceOnUnix(path: string, fresh: string): void {
  const { mode, uid, gid } = statSync(path);
  let kept = 0o7777;
  try {
    chownSync(fresh, uid, gid);
  } catch {
    // Only root can give a file away. The program must not then run as its new owner.
    kept = 0o777;
  }
  chmodSync(fresh, mode & kept);
  renameSync(fresh, path);
}

/** A running `.exe` can be renamed, but neither replaced nor removed. */
function replaceOnWindows(path: string, fresh: string): void {
  const aside = join(dirname(path), `${asidePrefix(path)}${process.pid}-${Date.now()}`);
  // This rename waits out a virus scanner now, and not later, while no file has the program's name.
  renamePatiently(fresh, `${fresh}.ready`);
  renamePatiently(path, aside);
  try {
    renamePatiently(`${fresh}.ready`, path);
  } catch (error) {
    renamePatiently(aside, path);
    throw error;
  }
}

function asidePrefix(path: string): string {
  return `.${basename(path)}.replaced-`;
}

function renamePatiently(from: string, to: string): void {
  for (let tries = 1; ; tries++) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      if (tries === WINDOWS_TRIES || !["EBUSY", "EPERM", "EACCES"].includes(code)) throw error;
      sleep(WINDOWS_PAUSE_MS);
    }
  }
}

/** Removes the earlier versions that `replaceProgram` set aside on Windows, unless they still run. */
export function clearReplaced(path: string): void {
  if (process.platform !== "win32") return;
  const prefix = asidePrefix(path);
  for (const name of readdirSync(dirname(path))) {
    try {
      if (name.startsWith(prefix) && /^\d+-\d+$/.test(name.slice(prefix.length))) rmSync(join(dirname(path), name));
    } catch {
      // The next update will try again.
    }
  }
}
