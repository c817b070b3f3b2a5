import { withResolvers } from "#platform/process";

/** How long a handler has to end once its signal has aborted. */
export const GRACE_MS = 2000;

/** The part of a run that outlasts its handler: the abort signal and the cleanup. It starts as `{}`. */
export interface Lifetime {
  /** Called when the run first has something to abort or clean up. */
  onNeeded?: (() => void) | undefined;
  /** Gets a failure that comes too late to be the run's, for a process that outlives the run. */
  onLateFailure?: (error: unknown) => void;
  cleanups?: (() => unknown)[];
  controller?: AbortController;
  /** Why the run was first told to stop. */
  stopped?: { readonly reason: unknown };
  /** The timer that abandons the handler at the end of the grace period. */
  deadline?: ReturnType<typeof setTimeout>;
  /** Whether the handler gave up, or was given up on, because the run was told to stop. */
  interrupted?: true;
  /** All that has gone wrong, in order. The first is the run's failure. */
  failures?: unknown[];
  /** Called as the cleanup starts. */
  onCleaning?: () => void;
  /** Stops waiting for the handler, or for the cleanup that is running. */
  abandon?: (reason: unknown) => void;
  /** Whether the handler was left running. Once the cleanup is over, its context writes nothing. */
  abandoned?: true;
  /** Absent while the handler is waited for. */
  phase?: "cleaning" | "ended";
}

/** The most failures of one run that are kept. A loop may raise one at each turn. */
const MAX_FAILURES = 10;

function markNeeded(lifetime: Lifetime): void {
  if (lifetime.phase !== "ended") lifetime.onNeeded?.();
  lifetime.onNeeded = undefined;
}

export function signalOf(lifetime: Lifetime): AbortSignal {
  markNeeded(lifetime);
  return stopSignalOf(lifetime);
}

/** The run's signal, for Cheer's own use: asking for it does not make the process listen for Ctrl-C. */
export function stopSignalOf(lifetime: Lifetime): AbortSignal {
  lifetime.controller ??= new AbortController();
  if (lifetime.stopped) lifetime.controller.abort(lifetime.stopped.reason);
  return lifetime.controller.signal;
}

export function defer(lifetime: Lifetime, cleanup: () => unknown): void {
  if (lifetime.phase === "ended") {
    // The run has ended, so clean up now. Its caller has usually returned, so a failure may go unreported.
    (async () => cleanup())().catch((error) => lifetime.onLateFailure?.(error));
    return;
  }
  markNeeded(lifetime);
  lifetime.cleanups ??= [];
  lifetime.cleanups.push(cleanup);
}

/** Aborts the signal, and stops waiting for the handler once the grace time is up. That may be infinite. */
export function stop(lifetime: Lifetime, reason: unknown, grace: number = GRACE_MS): void {
  if (lifetime.phase === "ended") return;
  lifetime.stopped ??= { reason };
  if (grace < Infinity) {
    lifetime.deadline ??= setTimeout(() => {
      if (lifetime.phase) return;
      lifetime.abandoned = true;
      lifetime.abandon?.(lifetime.stopped?.reason);
    }, grace);
  }
  lifetime.controller?.abort(reason);
}

/** Like `stop`, but the run fails with the error whatever the handler then does. */
export function fail(lifetime: Lifetime, error: unknown, grace: number = GRACE_MS): void {
  if (lifetime.phase === "ended" || isStop(lifetime, error)) return;
  noteFailure(lifetime, error);
  stop(lifetime, error, grace);
}

function noteFailure(lifetime: Lifetime, error: unknown): void {
  lifetime.failures ??= [];
  const { failures } = lifetime;
  if (failures.length < MAX_FAILURES && !failures.includes(error)) failures.push(error);
}

/** Makes a caller's signal stop a run. Gives the function that lets go of the signal. */
export function stopOnAbort(lifetime: Lifetime, signal: AbortSignal | undefined): () => void {
  const onAbort = (): void => stop(lifetime, signal?.reason);
  if (signal?.aborted) onAbort();
  signal?.addEventListener("abort", onAbort);
  return () => signal?.removeEventListener("abort", onAbort);
}

/** Whether an error is only the run's abort reason, or an `AbortError` that follows from it. */
export function isStop({ stopped, failures }: Lifetime, error: unknown): boolean {
  if (!stopped || failures?.includes(error)) return false;
  return error === stopped.reason || (Object(error) as Error).name === "AbortError";
}

function abandonable<Result>(lifetime: Lifetime, work: Promise<Result>): Promise<Result> {
  const { promise, resolve, reject } = withResolvers<Result>();
  let onFailure: (error: unknown) => void = reject;
  lifetime.abandon = (reason): void => {
    onFailure = (error): void => lifetime.onLateFailure?.(error);
    reject(reason);
  };
  work.then(resolve, (error) => onFailure(error));
  return promise;
}

/** Waits for the work and then runs the cleanup. Rejects with the first error of either. */
export function supervise<Result>(lifetime: Lifetime, work: Promise<Result>): Promise<Result> {
  return abandonable(lifetime, work).then(
    (result) => {
      if (lifetime.cleanups || lifetime.stopped) return cleanUp(lifetime).then(() => result);
      lifetime.phase = "ended";
      return result;
    },
    async (error) => {
      // An abort is not recorded as a failure, or it could hide a real one.
      if (isStop(lifetime, error)) lifetime.interrupted = true;
      else noteFailure(lifetime, error);
      await cleanUp(lifetime);
      throw error;
    },
  );
}

async function cleanUp(lifetime: Lifetime): Promise<void> {
  lifetime.phase = "cleaning";
  lifetime.onCleaning?.();
  while (lifetime.cleanups?.length) {
    try {
      await abandonable(lifetime, Promise.resolve(lifetime.cleanups.pop()?.()));
    } catch (error) {
      if (!isStop(lifetime, error)) noteFailure(lifetime, error);
    }
  }
  lifetime.phase = "ended";
  clearTimeout(lifetime.deadline);
  if (lifetime.failures) throw lifetime.failures[0];
}

/** For `process.exit`, which waits for nothing: starts each cleanup, so that the synchronous ones finish. */
export function cleanUpNow(lifetime: Lifetime): void {
  lifetime.phase = "ended";
  while (lifetime.cleanups?.length) {
    try {
      Promise.resolve(lifetime.cleanups.pop()?.()).catch(() => {});
    } catch (error) {
      noteFailure(lifetime, error);
    }
  }
}
