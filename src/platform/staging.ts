import { createHash } from "node:crypto";
import { existsSync, lstatSync, readdirSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { attempt } from "./attempt.ts";
import { isRunning } from "./processes.ts";

/** The format's version, the machine, the process and a random part. */
const stagingName = /^\.cheer-1-([\da-f]{8})-(\d+)-\w{6}$/;
/** No run takes this long, so an older folder is abandoned even if its owner cannot be asked. */
const maxAge = 24 * 60 * 60 * 1000;
const turnMarker = ".turn";

/** Makes a temporary folder in `parent`, and removes those of killed runs. Never keep a file's only copy in one. */
export async function createStaging(parent: string): Promise<string> {
  await mkdir(parent, { recursive: true });
  await clearAbandoned(parent);
  return mkdtemp(join(parent, `.cheer-1-${machine()}-${process.pid}-`));
}

export function removeStaging(staging: string): Promise<void> {
  return rm(staging, { recursive: true, force: true, maxRetries: 3 });
}

/** Removes the staging folders in `parent` whose runs are over. */
export async function clearAbandoned(parent: string): Promise<void> {
  for (const folder of stagingsIn(parent).filter((folder) => !isInUse(folder))) {
    // It may be another user's, or another run may be removing it.
    await rm(folder, { recursive: true, force: true }).catch(() => {});
  }
}

/** Runs `work` under a lock shared by the staging folders of one parent. A killed run's lock is ignored. */
export async function inTurn<T>(staging: string, signal: AbortSignal | undefined, work: () => T): Promise<T> {
  const hasTurn = (other: string): boolean =>
    other !== staging && existsSync(join(other, turnMarker)) && isInUse(other);
  for (;;) {
    signal?.throwIfAborted();
    writeFileSync(join(staging, turnMarker), "");
    try {
      if (!stagingsIn(dirname(staging)).some(hasTurn)) return work();
    } finally {
      rmSync(join(staging, turnMarker));
    }
    await sleep(10 + Math.random() * 50);
  }
}

function stagingsIn(parent: string): string[] {
  return (attempt(() => readdirSync(parent)) ?? [])
    .filter((name) => stagingName.test(name))
    .map((name) => join(parent, name));
}

function isInUse(folder: string): boolean {
  const [, owner, pid] = stagingName.exec(basename(folder)) ?? [];
  const changed = attempt(() => lstatSync(folder).mtimeMs) ?? 0;
  return Date.now() - changed < maxAge && (owner !== machine() || isRunning(Number(pid)));
}

/** Tells apart the machines and containers that share a folder, since each has its own process ids. */
function machine(): string {
  const namespace = attempt(() => readlinkSync("/proc/self/ns/pid"));
  return createHash("sha256").update(`${hostname()} ${namespace}`).digest("hex").slice(0, 8);
}
