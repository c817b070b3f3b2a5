// A listener hears of a signal only when the event loop turns, so a busy loop never learns of Ctrl-C. But Ctrl-C goes
// to the whole job, and Linux shows at any moment what an idle child has died of.
import { type ChildProcess, spawn } from "node:child_process";
import { processStat } from "../../../platform/processes.ts";
import { appListensFor, isWatched, type Signal } from "../../../platform/signals.ts";

const SIGNALS: Readonly<Record<number, Signal>> = { 1: "SIGHUP", 2: "SIGINT", 15: "SIGTERM" };

let child: ChildProcess | undefined;

/** Starts the child, unless it runs. It reads a pipe, so it ends with this process however that ends. */
export function startSentinel(): void {
  // Without a SIGINT listener, Ctrl-C kills the process at once, so no sentinel is needed.
  if (child || process.platform !== "linux" || !isWatched("SIGINT")) return;
  try {
    const started = spawn("/bin/cat", [], { stdio: ["pipe", "ignore", "ignore"], cwd: "/", env: {} });
    const forget = (): void => {
      if (child === started) child = undefined;
    };
    child = started;
    started.on("error", forget).on("exit", forget).unref();
    (started.stdin as { unref?(): void } | null)?.unref?.();
  } catch {
    // Without it, Ctrl-C is heard when the loop ends.
  }
}

export function stopSentinel(): void {
  child?.stdin?.destroy();
  child = undefined;
}

/** The signal that has come to stop the run, but that no listener has heard yet. */
export function pendingSignal(): Signal | undefined {
  if (!child?.pid) return undefined;
  const signal = SIGNALS[processStat(child.pid)?.exitStatus ?? 0];
  return signal && isWatched(signal) && !appListensFor(signal) ? signal : undefined;
}
