import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { writing } from "../../build/staging.ts";
import { CliError } from "../../index.ts";
import { printable } from "../../text/escape.ts";

const maxWaitMs = 30_000;
/** A lock is empty for a moment, between its creation and the write of its owner's process id. */
const maxEmptyMs = 5_000;

/** Runs `work` while no other process holds the project's lock. Two edits of one file at once would lose one. */
export async function withLock<T>(root: string, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
  const file = join(root, ".create-cheer-lock");
  const deadline = Date.now() + maxWaitMs;
  while (!(await writing(root, async () => tryLock(file)))) {
    if (Date.now() > deadline) {
      throw new CliError(`another create-cheer is changing ${printable(root)}`, {
        hint: `Wait for it to end. If none is running, remove ${printable(file)}.`,
      });
    }
    await sleep(25);
    signal.throwIfAborted();
  }
  try {
    return await work();
  } finally {
    rmSync(file, { force: true });
  }
}

function tryLock(file: string): boolean {
  try {
    writeFileSync(file, `${process.pid}`, { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
  const owner = ownerOf(file);
  if (owner === undefined) return false;
  const isStale = owner
    ? !isOtherCreateCheer(Number(owner))
    : Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Date.now()) > maxEmptyMs;
  // The owner may just have ended in good order, and another process taken the lock.
  if (isStale && ownerOf(file) === owner) rmSync(file, { force: true });
  return false;
}

function ownerOf(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
}

/** Whether `pid` is a create-cheer that is still running, other than this one. */
export function isOtherCreateCheer(pid: number): boolean {
  if (pid === process.pid || !(pid > 0)) return false;
  try {
    // On Linux, the command line also rules out a zombie, and another program that was given the same id.
    if (existsSync("/proc/self/cmdline")) return /create|cheer/.test(readFileSync(`/proc/${pid}/cmdline`, "utf8"));
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
