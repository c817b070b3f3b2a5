import type { Context } from "../../core/command/context.ts";
import { runOf } from "../../core/run/context.ts";
import { stopSignal } from "./surroundings.ts";

/**
 * The signal for work that starts now. Work in the cleanup of a stopped run gets none, or it would be aborted at once.
 */
export function signalForWork(context: Context): AbortSignal | undefined {
  const signal = stopSignal(context);
  return signal.aborted && runOf(context)?.lifetime.phase === "cleaning" ? undefined : signal;
}

const listenersBySignal = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Listens for an abort, and returns a function that stops listening. Callers share one event listener, since Node 20
 * warns of more than ten.
 */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const listeners = listenersBySignal.get(signal) ?? listenTo(signal);
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

function listenTo(signal: AbortSignal): Set<() => void> {
  const listeners = new Set<() => void>();
  listenersBySignal.set(signal, listeners);
  signal.addEventListener("abort", () => {
    for (const listener of listeners) listener();
  });
  return listeners;
}

/**
 * Yields the items until the signal aborts. It then throws the reason at once, even if it is waiting on a silent pipe.
 */
export async function* untilAborted<Item>(
  items: AsyncIterable<Item>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Item> {
  const iterator = items[Symbol.asyncIterator]();
  let interrupt: ((reason: unknown) => void) | undefined;
  const unlisten = signal && onAbort(signal, () => interrupt?.(signal.reason));
  try {
    for (;;) {
      signal?.throwIfAborted();
      const next = await new Promise<IteratorResult<Item>>((resolve, reject) => {
        interrupt = reject;
        iterator.next().then(resolve, reject);
      });
      interrupt = undefined;
      if (next.done) return;
      yield next.value;
    }
  } finally {
    unlisten?.();
    const closed = iterator.return?.();
    // `return()` waits for a pending read, which may never finish, so it is not awaited in that case.
    if (interrupt) closed?.catch(() => {});
    else await closed;
  }
}
