// In raw mode a terminal sends no signals, so Ctrl-C and Ctrl-Z have to be passed on as it would have sent them.
import { closeSync, fstatSync, openSync } from "node:fs";
import { sleep } from "#platform/process";
import { processStat } from "./processes.ts";

/** This process's job-control state on the terminal that is its stdin. */
interface Job {
  /** "detached" if that terminal does not control this process. */
  readonly place: "foreground" | "background" | "detached";
  /** Whether Ctrl-Z stops it: the signal is not ignored, and there is a shell to bring it back. */
  readonly canSuspend: boolean;
}

/** The device number of `/dev/tty` on Linux, which stands for whichever terminal controls the process. */
const OWN_TERMINAL = 0x500;
const SIGTSTP_BIT = 1 << 19;

/** Whether another job has this process's terminal. Only Linux tells. */
export function isInBackground(): boolean {
  const stat = processStat("self");
  return !!stat?.terminal && stat.group !== stat.foreground;
}

export function currentJob(): Job {
  const stat = processStat("self");
  if (!stat)
    return hasTerminal() ? { place: "foreground", canSuspend: true } : { place: "detached", canSuspend: false };
  const { group, session, terminal, foreground, ignoredSignals } = stat;
  if (!terminal || ![terminal, OWN_TERMINAL].includes(fstatSync(0).rdev))
    return { place: "detached", canSuspend: false };
  const isIgnored = (ignoredSignals & SIGTSTP_BIT) !== 0;
  return { place: group === foreground ? "foreground" : "background", canSuspend: group !== session && !isIgnored };
}

function hasTerminal(): boolean {
  if (process.platform === "win32") return false;
  try {
    closeSync(openSync("/dev/tty", "r"));
    return true;
  } catch {
    return false;
  }
}

/** Sends SIGINT to the whole job. A script's loop stops only if its shell gets the signal too. */
export function interruptJob(): void {
  // On Windows, `kill` would end the process without telling any listener.
  if (process.platform === "win32") process.emit("SIGINT", "SIGINT");
  else process.kill(currentJob().place === "foreground" ? 0 : process.pid, "SIGINT");
}

export function quitJob(): void {
  if (process.platform === "win32") return;
  process.kill(currentJob().place === "foreground" ? 0 : process.pid, "SIGQUIT");
  // Deno handles the signal in another thread, so wait for that.
  sleep(100);
}

/** Stops the whole job, or this process alone, and returns once it has been continued. */
export function suspend(whom: "job" | "process"): void {
  process.kill(whom === "job" ? 0 : process.pid, "SIGTSTP");
  // Deno handles the signal in another thread, so wait for that.
  sleep(100);
}

/**
 * Stops a background job until `fg`, as reading the terminal would. Before that the terminal's modes are the shell's,
 * and must not be saved as those to restore. Gives false for a job that no shell can bring to the foreground.
 */
export function reachForeground(): boolean {
  // SIGTTIN does not stop an orphaned job, so the tries are limited. Each `bg` also uses up one.
  for (let tries = 0; currentJob().place === "background"; tries++) {
    if (tries === 20) return false;
    process.kill(0, "SIGTTIN");
    sleep(10);
  }
  return true;
}
