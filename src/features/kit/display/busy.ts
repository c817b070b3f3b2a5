// During synchronous work no timer fires and no signal listener runs, so `task.advance` does both jobs.
import { pendingSignal, startSentinel, stopSentinel } from "./sentinel.ts";

/** An event loop that has not turned for this long counts as blocked. */
const BUSY_MS = 50;
/** How long the sentinel process is kept after the last task, in case another starts. */
const LINGER_MS = 500;

let waitingSince = 0;
let tasks = 0;
let lingering: ReturnType<typeof setTimeout> | undefined;
let askedAt = 0;

/** Whether the event loop has been blocked since an earlier call. */
export function isBusy(now: number): boolean {
  if (waitingSince) return now - waitingSince >= BUSY_MS;
  waitingSince = now;
  setImmediate(() => {
    waitingSince = 0;
  });
  return false;
}

/**
 * Makes `pendingAbort` work until the returned function is called. `atOnce` starts the sentinel now and not when the
 * loop first blocks, for a terminal, where Ctrl-C may come at any time.
 */
export function watchForStop(atOnce: boolean): () => void {
  if (atOnce) startSentinel();
  clearTimeout(lingering);
  tasks++;
  return () => {
    if (--tasks) return;
    lingering = setTimeout(stopSentinel, LINGER_MS);
    lingering.unref();
  };
}

/** An `AbortError` if a stop signal has arrived but its listener has not run yet. */
export function pendingAbort(now: number): DOMException | undefined {
  if (now - askedAt < BUSY_MS) return undefined;
  startSentinel();
  const signal = pendingSignal();
  if (!signal) askedAt = now;
  return signal && new DOMException(`Stopped by ${signal}`, "AbortError");
}
