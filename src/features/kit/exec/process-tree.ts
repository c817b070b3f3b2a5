// A child stays in this process's group, or it could not ask for a password on /dev/tty, and Ctrl-Z would pass it by.
// So we cannot kill by group. Descendants are found by parent id, and orphans by a mark in their environment.

import { spawnSync } from "node:child_process";
import { readdirSync, readlinkSync } from "node:fs";
import { sleep } from "#platform/process";
import { attempt } from "../../../platform/attempt.ts";
import { startGuard } from "../../../platform/guard.ts";
import { onExit } from "../../../platform/process.ts";
import { processStat, procText, sendSignal } from "../../../platform/processes.ts";
import { systemProgram } from "../../../platform/which.ts";

/** The variable that holds the marks of a process, outermost first. */
export const MARK_VARIABLE = "CHEER_EXEC";

/** How long a program has between SIGTERM and SIGKILL. */
const GRACE_MS = 1000;
/** How long to keep sending SIGKILL. Another user's process, as under `sudo`, cannot be killed. */
const KILLING_MS = 300;
const POLL_MS = 20;

interface Entry {
  readonly pid: number;
  readonly parent: number;
  /** The session id, or the group id if it comes from `ps`. A daemon has its own, and so is left alone. */
  readonly job: number;
  environment(): string;
}

function listByProc(): Entry[] {
  return readdirSync("/proc").flatMap((name) => {
    const pid = Number(name);
    const stat = pid ? processStat(pid) : undefined;
    if (!stat || stat.isZombie) return [];
    return { pid, parent: stat.parent, job: stat.session, environment: () => procText(pid, "environ") };
  });
}

function listByPs(): Entry[] {
  const words = ["axeww", "-o", "pid=", "-o", "ppid=", "-o", "pgid=", "-o", "stat=", "-o", "command="];
  const { stdout } = spawnSync("/bin/ps", words, { encoding: "latin1", maxBuffer: 2 ** 28 });
  return [...(stdout ?? "").matchAll(/^ *(\d+) +(\d+) +(\d+) +[^Z\s].*$/gm)].map(([line, pid, parent, job]) => ({
    pid: Number(pid),
    parent: Number(parent),
    job: Number(job),
    environment: () => line,
  }));
}

/** Those of `known` that still run, the processes with the mark, and all that descend from either. */
function findTree(known: readonly number[], mark: string): number[] {
  const entries = processStat("self") ? listByProc() : listByPs();
  const self = entries.find(({ pid }) => pid === process.pid);
  if (!self) return known.filter((pid) => sendSignal(pid, 0));
  const found = new Set(
    entries.filter(
      (entry) => known.includes(entry.pid) || (entry.job === self.job && entry.environment().includes(mark)),
    ),
  );
  for (const { pid } of found) for (const entry of entries) if (entry.parent === pid) found.add(entry);
  return [...found].map(({ pid }) => pid);
}

/** Whether a process or a descendant has /dev/tty open, as it must to ask for a password. Only Linux tells. */
export function usesTerminal(pid: number): boolean {
  const home = `/proc/${pid}`;
  // We cannot list the open files of a setuid program such as `sudo`, so assume that it is asking.
  const user = /^Uid:\s+\d+\s+(\d+)/m.exec(procText(pid, "status"))?.[1];
  if (user && process.geteuid?.() && Number(user) !== process.geteuid?.()) return true;
  const list = (folder: string): string[] => attempt(() => readdirSync(`${home}/${folder}`)) ?? [];
  if (list("fd").some((fd) => attempt(() => readlinkSync(`${home}/fd/${fd}`)) === "/dev/tty")) return true;
  const children = list("task").flatMap((task) => procText(pid, `task/${task}/children`).match(/\d+/g) ?? []);
  return children.some((child) => usesTerminal(Number(child)));
}

/** Ends a tree of processes. It yields each time it has to wait. */
function* ending(root: number | undefined, mark: string): Generator<void> {
  if (process.platform === "win32") {
    if (root === undefined) return;
    // Windows has no SIGTERM, so the tree is killed at once.
    spawnSync(systemProgram("taskkill.exe"), ["/f", "/t", "/pid", `${root}`], { stdio: "ignore", windowsHide: true });
    sendSignal(root, "SIGKILL");
    return;
  }
  let pids = findTree(root === undefined ? [] : [root], mark);
  if (!pids.length) return;
  // The guard sends SIGKILL if this process dies first, as at a second Ctrl-C.
  const guard = startGuard(pids);
  for (const pid of pids) {
    sendSignal(pid, "SIGTERM");
    // A suspended process cannot handle SIGTERM until it is continued.
    sendSignal(pid, "SIGCONT");
  }
  const killAt = performance.now() + GRACE_MS;
  while (pids.length && performance.now() < killAt) {
    yield;
    pids = findTree(pids, mark);
  }
  for (let tries = KILLING_MS / POLL_MS; pids.length && tries > 0; tries--) {
    for (const pid of pids) sendSignal(pid, "SIGKILL");
    yield;
    pids = findTree(pids, mark);
  }
  guard.dismiss();
}

/** Sends SIGTERM to a process and all that it started, and SIGKILL a second later. `root` is its id while it runs. */
export async function endTree(root: number | undefined, mark: string): Promise<void> {
  for (const _ of ending(root, mark)) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
}

/** The trees that `process.exit` would have to end, by mark. */
const running = new Map<string, () => number | undefined>();
let stopListening: (() => void) | undefined;

/** No timer fires after `process.exit`, so this waits in place, for all the trees at once. */
function endAllNow(): void {
  let endings = [...running].map(([mark, root]) => ending(root(), mark));
  for (; endings.length; sleep(POLL_MS)) endings = endings.filter((steps) => !steps.next().done);
}

/** Has `process.exit` end a tree first. Gives the way to undo that. */
export function endTreeAtExit(root: () => number | undefined, mark: string): () => void {
  if (!running.size) stopListening = onExit(endAllNow);
  running.set(mark, root);
  return () => {
    running.delete(mark);
    if (!running.size) stopListening?.();
  };
}
