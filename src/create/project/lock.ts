import { lstatSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { writing } from "../../core/errors/system.ts";
import { printable } from "../../core/text/escape.ts";
import { CliError } from "../../index.ts";
import { attempt } from "../../platform/attempt.ts";
import { procText, sendSignal } from "../../platform/processes.ts";

/** The work takes well under a second, so a lock this old was left behind, whoever now has its process id. */
const maxAgeMs = 10_000;

/**
 * Runs `work` while no other process holds the project's lock. Two edits of one file at once would lose one. `work`
 * calls `assertHeld` before it writes, since a process that was suspended may have lost the lock.
 *
 * The file needs no format version: every lock expires by its age alone, whatever it holds. The process id in it only
 * lets a dead owner's lock go sooner.
 */
export async function withLock<T>(
  root: string,
  signal: AbortSignal,
  work: (assertHeld: () => void) => Promise<T>,
): Promise<T> {
  const file = join(root, ".create-cheer-lock");
  while (!(await writing(root, async () => tryLock(file)))) {
    await sleep(25);
    signal.throwIfAborted();
  }
  const isHeld = (): boolean => ownerOf(file) === process.pid;
  try {
    return await work(() => {
      if (isHeld()) return;
      throw new CliError(`another create-cheer took over ${printable(root)}, so nothing was changed`, {
        hint: "Run this again.",
      });
    });
  } finally {
    if (isHeld()) rmSync(file, { force: true });
  }
}

function tryLock(file: string): boolean {
  try {
    writeFileSync(file, `${process.pid}`, { flag: "wx" });
    // The clock of a network disk may differ from the one that measures the age.
    utimesSync(file, new Date(), new Date());
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
  const writtenAt = (): number | undefined => lstatSync(file, { throwIfNoEntry: false })?.mtimeMs;
  const time = writtenAt();
  if (time === undefined) return false;
  const owner = ownerOf(file);
  const isStale = Math.abs(Date.now() - time) > maxAgeMs || (owner !== undefined && !isOtherCreateCheer(owner));
  // The owner may just have ended in good order, and another process taken the lock.
  if (isStale && writtenAt() === time && ownerOf(file) === owner) rmSync(file, { force: true });
  return false;
}

/** The process id in a lock. It has none for a moment after its creation. */
function ownerOf(file: string): number | undefined {
  const text = attempt(() => readFileSync(file, "utf8")) ?? "";
  return /^\d+$/.test(text) ? Number(text) : undefined;
}

/** Whether `pid` is a create-cheer that is still running, other than this one. */
export function isOtherCreateCheer(pid: number): boolean {
  if (pid === process.pid || !(pid > 0)) return false;
  // On Linux, the command line also rules out a zombie, and another program that was given the same id.
  return procText("self", "cmdline") ? /create|cheer/.test(procText(pid, "cmdline")) : sendSignal(pid, 0);
}
