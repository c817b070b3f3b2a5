// Asks after other processes, and signals them. Only Linux has /proc.
import { readFileSync } from "node:fs";
import { attempt } from "./attempt.ts";

/** The fields of a `stat` file that Cheer uses. See proc(5). */
export interface ProcessStat {
  /** Whether it has ended, and waits for its parent to notice. */
  readonly isZombie: boolean;
  readonly parent: number;
  readonly group: number;
  readonly session: number;
  /** The device number of its controlling terminal, or 0. */
  readonly terminal: number;
  /** The group that has that terminal. */
  readonly foreground: number;
  /** A bit for each signal, with SIGHUP lowest. */
  readonly ignoredSignals: number;
  /** The status that `wait` would give. */
  readonly exitStatus: number;
}

/** A file in a process's folder of /proc, or "" if it cannot be read. */
export function procText(pid: number | "self", name: string): string {
  return attempt(() => readFileSync(`/proc/${pid}/${name}`, "latin1")) ?? "";
}

export function processStat(pid: number | "self"): ProcessStat | undefined {
  const text = procText(pid, "stat");
  if (!text) return undefined;
  // The second field is the program's name, which may hold spaces and brackets.
  const fields = text.slice(text.lastIndexOf(")")).split(" ");
  const field = (number: number): number => Number(fields[number - 2]);
  return {
    isZombie: fields[1] === "Z",
    parent: field(4),
    group: field(5),
    session: field(6),
    terminal: field(7),
    foreground: field(8),
    ignoredSignals: field(33),
    exitStatus: field(52),
  };
}

/** Signals a process, or with a negative id a group. Gives false if it is gone, or is another user's. */
export function sendSignal(pid: number, signal: NodeJS.Signals | 0): boolean {
  return attempt(() => process.kill(pid, signal)) !== undefined;
}

/** Whether a process of any user has this id. A zombie still has its id, but does not count. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
  return !processStat(pid)?.isZombie;
}
