import type { Context } from "../index.ts";

/** Returns `work`, and keeps the program from exiting before it settles, so that it can clean up after Ctrl-C. */
export function finishBeforeExit<T>(context: Context, work: Promise<T>): Promise<T> {
  context.defer(() => work.catch(() => {}));
  return work;
}
