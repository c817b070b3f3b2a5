/** How long a handler has to end once its signal has aborted. */
export const GRACE_MS = 2000;

/** The part of a run that outlasts its handler: the abort signal and the cleanup. It starts as `{}`. */
export interface Lifetime {
  /** Called when the run first has something to abort or clean up. */
  onNeeded?: (() => void) | undefined;
  cleanups?: (() => unknown)[];
  controller?: AbortController;
  /** Why the run was told to stop, and whether that alone makes it a failure. */
  stopped?: { readonly reason: unknown; readonly failure: boolean; readonly timer: Timer };
  /** Stops waiting for the handler. */
  abandon?: (reason: unknown) => void;
  /** Whether the handler was left running. Once the cleanup is over, its context writes nothing. */
  abandoned?: true;
  /** Absent while the handler is waited for. */
  phase?: "cleaning" | "ended";
}

function need(lifetime: Lifetime): void {
  if (lifetime.phase !== "ended") lifetime.onNeeded?.();
  lifetime.onNeeded = undefined;
}

export function signalOf(lifetime: Lifetime): AbortSignal {
  need(lifetime);
  lifetime.controller ??= new AbortController();
  if (lifetime.stopped) lifetime.controller.abort(lifetime.stopped.reason);
  return lifetime.controller.signal;
}

export function defer(lifetime: Lifetime, cleanup: () => unknown): void {
  if (lifetime.phase === "ended") {
    // There is no later moment. Whoever started the run has gone, so a failure has nowhere to go either.
    Promise.try(cleanup).catch(() => {});
    return;
  }
  need(lifetime);
  lifetime.cleanups ??= [];
  lifetime.cleanups.push(cleanup);
}

/** Aborts the signal, and stops waiting for the handler once the grace time is up. */
export function stop(lifetime: Lifetime, reason: unknown, failure = false, grace: number = GRACE_MS): void {
  if (lifetime.stopped || lifetime.phase === "ended") return;
  const timer = setTimeout(() => {
    if (lifetime.phase) return;
    lifetime.abandoned = true;
    lifetime.abandon?.(reason);
  }, grace);
  lifetime.stopped = { reason, failure, timer };
  lifetime.controller?.abort(reason);
}

/** Like `stop`, but the run fails with the error whatever the handler then does. */
export function fail(lifetime: Lifetime, error: unknown, grace: number = GRACE_MS): void {
  stop(lifetime, error, true, grace);
}

/** Makes a caller's signal stop a run. Gives the function that lets go of the signal. */
export function stopOnAbort(lifetime: Lifetime, signal: AbortSignal | undefined): () => void {
  const onAbort = (): void => stop(lifetime, signal?.reason);
  if (signal?.aborted) onAbort();
  signal?.addEventListener("abort", onAbort);
  return () => signal?.removeEventListener("abort", onAbort);
}

/** Whether an error only passes on that the run was told to stop. */
export function isStop({ stopped }: Lifetime, error: unknown): boolean {
  if (!stopped || stopped.failure) return false;
  return error === stopped.reason || (error instanceof Error && error.name === "AbortError");
}

/** Waits for the work and then runs the cleanup. Rejects with the first error of either. */
export function supervise<Result>(lifetime: Lifetime, work: Promise<Result>): Promise<Result> {
  const { promise, resolve, reject } = Promise.withResolvers<Result>();
  lifetime.abandon = reject;
  work.then(resolve, reject);
  return promise.then(
    (result) => {
      if (lifetime.cleanups || lifetime.stopped) return cleanUp(lifetime, []).then(() => result);
      lifetime.phase = "ended";
      return result;
    },
    (error) => cleanUp(lifetime, [error]) as Promise<never>,
  );
}

async function cleanUp(lifetime: Lifetime, errors: unknown[]): Promise<void> {
  // A handler that caught a failed write, or outlived a stray error, has still failed.
  if (lifetime.stopped?.failure) errors.unshift(lifetime.stopped.reason);
  lifetime.phase = "cleaning";
  while (lifetime.cleanups?.length) {
    try {
      await lifetime.cleanups.pop()?.();
    } catch (error) {
      errors.push(error);
    }
  }
  lifetime.phase = "ended";
  clearTimeout(lifetime.stopped?.timer);
  // The same failure may have come only during the cleanup.
  if (lifetime.stopped?.failure) errors.push(lifetime.stopped.reason);
  // Being told to stop is no failure of its own, and must not hide one.
  const failures = errors.filter((error) => !isStop(lifetime, error));
  if (errors.length) throw (failures.length ? failures : errors)[0];
}

/** For `process.exit`, which waits for nothing: starts each cleanup, so that the synchronous ones finish. */
export function cleanUpNow(lifetime: Lifetime): void {
  lifetime.phase = "ended";
  while (lifetime.cleanups?.length) defer(lifetime, lifetime.cleanups.pop() as () => unknown);
}
