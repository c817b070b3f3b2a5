import { IS_DENO, isTerminal, readProcFile, sleep } from "#platform/process";

/** A signal that stops a run. */
export type Signal = "SIGINT" | "SIGTERM" | "SIGHUP" | "SIGBREAK";

const NUMBERS: Readonly<Record<Signal, number>> = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15, SIGBREAK: 21 };

/** Marks the listeners of every copy of Cheer. */
const OWN = Symbol.for("cheer.listener");

let unignored: Signal[] | undefined;

/** The signals that ask a program to stop, less those it was started with ignored, as by `nohup` or a script's `&`. */
export function stopSignals(): readonly Signal[] {
  // A listener replaces "ignored" for good, so this is read only once.
  unignored ??= process.platform === "win32" ? ["SIGINT", "SIGBREAK", "SIGTERM", "SIGHUP"] : unixStopSignals();
  return unignored;
}

function unixStopSignals(): Signal[] {
  const status = new TextDecoder().decode(readProcFile("status"));
  const mask = /^SigIgn:\s*\w*(\w{4})$/m.exec(status)?.[1];
  const all: Signal[] = ["SIGINT", "SIGTERM", "SIGHUP"];
  if (mask) {
    const isIgnored = (signal: Signal): boolean => ((Number.parseInt(mask, 16) >> (NUMBERS[signal] - 1)) & 1) === 1;
    // At its first listener for any signal, Deno stops ignoring the others.
    if (IS_DENO) for (const signal of all.filter(isIgnored)) listen(signal, () => {});
    return all.filter((signal) => !isIgnored(signal));
  }
  // Only Linux reports ignored signals. Elsewhere, assume `nohup` if neither output is a terminal.
  return isTerminal(1) || isTerminal(2) ? all : ["SIGINT", "SIGTERM"];
}

/** Keeps a listener from counting as the app's. */
export function markAsOwn(listener: () => void): () => void {
  return Object.assign(() => listener(), { [OWN]: true });
}

/** Listens for a signal ahead of the app's own listeners. Gives the way to stop. */
export function listen(signal: NodeJS.Signals, listener: () => void): () => void {
  const marked = markAsOwn(listener);
  process.prependListener(signal, marked);
  return () => void process.off(signal, marked);
}

/** Like `listen`, for one of the `stopSignals`. A SIGHUP or SIGBREAK that the app listens for is no request to stop. */
export function listenForStop(signal: Signal, onStop: () => void): () => void {
  const hadTerminal = signal === "SIGHUP" && hasTerminal();
  const unlisten = listen(signal, () => {
    if (signal === "SIGINT" || signal === "SIGTERM" || !appListensFor(signal)) onStop();
    else if (hadTerminal && !hasTerminal()) queueMicrotask(giveWay);
  });
  // What looks like the app's listener may be an exit hook that ends the process only if it is the last one left.
  function giveWay(): void {
    if (!appListensFor(signal)) return;
    unlisten();
    // With `process.emit`, `--trim` would keep all of Bun.
    for (const listener of process.rawListeners("SIGHUP")) listener("SIGHUP");
  }
  return unlisten;
}

function hasTerminal(): boolean {
  return isTerminal(0) || isTerminal(1) || isTerminal(2);
}

/** The `signal-exit` package, which many libraries use, listens only to tidy up, and then lets the signal kill. */
function tidyingListeners(): number {
  type Counter = { count?: number } | undefined;
  const version4 = (globalThis as Record<symbol, Counter>)[Symbol.for("signal-exit emitter")];
  const version3 = (process as unknown as { __signal_exit_emitter__: Counter }).__signal_exit_emitter__;
  return (version4?.count ?? 0) + (version3?.count ?? 0);
}

/** Whether the app has a listener of its own for a signal, and so decides what it does. */
export function appListensFor(signal: NodeJS.Signals): boolean {
  const tidying = signal === "SIGBREAK" ? 0 : tidyingListeners();
  return process.listeners(signal).filter((listener) => !(OWN in listener)).length > tidying;
}

/** Whether Cheer listens for a signal. */
export function isWatched(signal: NodeJS.Signals): boolean {
  return process.listeners(signal).some((listener) => OWN in listener);
}

/** Ends the process by a signal, not a code, which is what makes a shell loop around it stop. */
export function dieBy(signal: Signal): never {
  if (tidyingListeners()) for (const listener of process.listeners(signal)) listener(signal);
  process.removeAllListeners(signal);
  if (process.platform !== "win32") {
    process.kill(process.pid, signal);
    // Deno handles the signal in another thread, so wait for that.
    sleep(200);
  }
  // Reached on Windows, and as process 1 of a container, which ignores signals it has no listener for.
  return process.exit(128 + NUMBERS[signal]);
}
