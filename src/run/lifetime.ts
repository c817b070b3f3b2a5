/** How long a handler has to end once its signal has aborted. */
export const GRACE_MS = 2000;

/** The part of a run that outlasts its handler: the abort signal and the cleanup. */
export class Lifetime {
  /** Called when the run first has something to abort or clean up. */
  onNeeded: (() => void) | undefined;
  /** Whether the handler was left running. Its context then writes nothing. */
  muted = false;
  /** Why the run was told to stop, if it was. */
  stopped: { readonly reason: unknown; readonly failure: boolean } | undefined;
  /** Whether the cleanup is running. */
  cleaning = false;
  /** Whether the cleanup is over. */
  ended = false;

  private readonly cleanups: (() => unknown)[] = [];
  private controller: AbortController | undefined;
  private abandon: ((reason: unknown) => void) | undefined;
  private timer: Timer | undefined;

  get signal(): AbortSignal {
    this.need();
    this.controller ??= new AbortController();
    if (this.stopped) this.controller.abort(this.stopped.reason);
    return this.controller.signal;
  }

  defer(cleanup: () => unknown): void {
    if (this.ended) {
      // There is no later moment. Whoever started the run has gone, so a failure has nowhere to go either.
      Promise.try(cleanup).catch(() => {});
      return;
    }
    this.need();
    this.cleanups.push(cleanup);
  }

  private need(): void {
    if (!this.ended) this.onNeeded?.();
    this.onNeeded = undefined;
  }

  /** Aborts the signal, and stops waiting for the handler once the grace time is up. */
  stop(reason: unknown): void {
    this.end(reason, false, GRACE_MS);
  }

  /** Like `stop`, but the run fails with the error whatever the handler then does. */
  fail(error: unknown, grace: number = GRACE_MS): void {
    this.end(error, true, grace);
  }

  private end(reason: unknown, failure: boolean, grace: number): void {
    if (this.stopped || this.ended) return;
    this.stopped = { reason, failure };
    this.timer = setTimeout(() => this.abandon?.(reason), grace);
    this.controller?.abort(reason);
  }

  /** Waits for the work and then runs the cleanup. Rejects with the first error of either. */
  async supervise<Result>(work: Promise<Result>): Promise<Result> {
    const errors: unknown[] = [];
    let result: Result | undefined;
    let abandoned = false;
    try {
      result = await new Promise<Result>((resolve, reject) => {
        work.then(resolve, reject);
        this.abandon = (reason): void => {
          abandoned = true;
          reject(reason);
        };
      });
    } catch (error) {
      errors.push(this.stopped?.failure ? this.stopped.reason : error);
    }
    this.abandon = undefined;

    this.cleaning = true;
    for (let cleanup = this.cleanups.pop(); cleanup; cleanup = this.cleanups.pop()) {
      try {
        await cleanup();
      } catch (error) {
        // Being told to stop is no failure of its own, and must not hide one.
        if (errors.length && this.isStop(errors[0])) errors.pop();
        errors.push(error);
      }
    }
    if (this.timer) clearTimeout(this.timer);
    this.cleaning = false;
    this.ended = true;
    this.muted = abandoned;
    if (errors.length) throw errors[0];
    // A handler that caught a failed write, or outlived a stray error, has still failed.
    if (this.stopped?.failure) throw this.stopped.reason;
    return result as Result;
  }

  /** Whether an error only passes on that the run was told to stop. */
  isStop(error: unknown): boolean {
    if (!this.stopped || this.stopped.failure) return false;
    return error === this.stopped.reason || (error instanceof Error && error.name === "AbortError");
  }

  /** For `process.exit`, which waits for nothing: starts each cleanup, so that the synchronous ones finish. */
  cleanUpNow(): void {
    this.ended = true;
    for (const cleanup of this.cleanups.splice(0).reverse()) this.defer(cleanup);
  }
}
