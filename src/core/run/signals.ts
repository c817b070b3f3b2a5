import { sleep } from "#platform/process";
import { keepAlive, nextTurn, onceIdle, onExit } from "../../platform/process.ts";
import { appListensFor, listenForStop, type Signal, stopSignals } from "../../platform/signals.ts";
import { GRACE_MS, stop } from "./lifetime.ts";
import type { Run } from "./state.ts";
import { endAtExit } from "./sudden-exit.ts";

/** One Ctrl-C arrives twice under `npm run`, from the terminal and from npm. A person cannot press it this fast. */
const ECHO_MS = 25;

/** Listens for signals on behalf of one run. */
export interface SignalWatch {
  /** Stops listening. Gives the signal that ended the run, if one did. */
  close(): Promise<Signal | undefined>;
}

/** Makes the signals that ask a program to stop end a run, and `process.exit` run its cleanup. */
export function watchSignals(run: Run): SignalWatch {
  const { lifetime } = run;
  let fatal: Signal | undefined;
  let latest: Signal | undefined;
  const listeners = new Map<Signal, () => void>();

  function onSignal(signal: Signal): void {
    if (fatal) return;
    latest = signal;
    const reason = new DOMException(`Stopped by ${signal}`, "AbortError");
    // An app that listens for itself is told, and then decides if and when the run ends.
    if (appListensFor(signal)) {
      stop(lifetime, reason, Infinity);
      if (signal === "SIGTERM") stopOnceIdle(reason);
    } else {
      fatal = signal;
      // The other listeners for this signal must still find ours in place.
      queueMicrotask(() => stopForGood(reason));
    }
  }

  /** A listener that only closes a server leaves the handler waiting for nothing. After Ctrl-C it may wait for another. */
  function stopOnceIdle(reason: unknown): void {
    letEnd();
    others.push(onceIdle(() => stop(lifetime, reason, 0)));
  }

  function stopForGood(reason: unknown): void {
    sleep(ECHO_MS);
    // With no listener left, a second signal ends the process at once, even in a busy loop. But a terminal that is
    // closed sends several hang-ups.
    for (const [signal, unlisten] of listeners) if (signal !== "SIGHUP") unlisten();
    stop(lifetime, reason);
  }

  for (const signal of stopSignals()) {
    listeners.set(
      signal,
      listenForStop(signal, () => onSignal(signal)),
    );
  }
  // A listener alone does not keep the process alive for a handler that only waits for its signal.
  const letEnd = keepAlive();
  const others = [onExit(() => endAtExit(run)), letEnd];
  lifetime.onCleaning = (): void => {
    letEnd();
    // Cleanup has no time limit, so if it is slow, print the handler's failure without waiting for it.
    const timer = setTimeout(() => void tellEarly(run), GRACE_MS).unref();
    others.push(() => clearTimeout(timer));
  };

  return {
    async close(): Promise<Signal | undefined> {
      // A signal that came during synchronous work is only seen once the event loop has turned.
      await nextTurn();
      await nextTurn();
      for (const undo of [...listeners.values(), ...others]) undo();
      return fatal ?? (lifetime.interrupted ? latest : undefined);
    },
  };
}

async function tellEarly(run: Run): Promise<void> {
  const { failures, phase } = run.lifetime;
  if (failures && phase === "cleaning") await (await import("./report.ts")).reportFailure(run, failures[0]);
}
