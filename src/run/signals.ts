import { cleanUpNow, type Lifetime, stop } from "./lifetime.ts";

/** A signal that stops a run. */
export type Signal = "SIGINT" | "SIGTERM";

/** Listens for signals on behalf of one run. */
export interface SignalWatch {
  /** Stops listening. Gives the signal that came, if one did. */
  close(): Promise<Signal | undefined>;
}

/** Makes SIGINT and SIGTERM stop a run, and `process.exit` run its cleanup. */
export function watchSignals(lifetime: Lifetime): SignalWatch {
  let received: Signal | undefined;
  const onExit = (): void => cleanUpNow(lifetime);
  const unlisten = (): void => {
    process.off("SIGINT", onSignal).off("SIGTERM", onSignal);
  };
  const onSignal = (signal: Signal): void => {
    received = signal;
    // With no listener left, a second signal ends the process at once, even in a busy loop.
    unlisten();
    stop(lifetime, new DOMException(`Stopped by ${signal}`, "AbortError"));
  };
  process.on("SIGINT", onSignal).on("SIGTERM", onSignal).on("exit", onExit);
  // A listener alone does not keep the process alive for a handler that only waits for its signal.
  const keepAlive = setInterval(() => {}, 2 ** 30);

  return {
    async close(): Promise<Signal | undefined> {
      // A signal that came during synchronous work is only seen once the event loop has turned.
      await nextTurn();
      await nextTurn();
      unlisten();
      process.off("exit", onExit);
      clearInterval(keepAlive);
      return received;
    },
  };
}

export function nextTurn(): Promise<unknown> {
  const { promise, resolve } = Promise.withResolvers();
  setImmediate(resolve);
  return promise;
}

/** Ends the process by a signal, not a code, which is what makes a shell loop around it stop. */
export function dieBy(signal: Signal): never {
  process.removeAllListeners(signal);
  if (process.platform !== "win32") process.kill(process.pid, signal);
  // Reached on Windows, and as process 1 of a container, which ignores signals it has no listener for.
  process.exit(signal === "SIGINT" ? 130 : 143);
}
