import type { Host } from "../../platform/host.ts";

/** What a `notifications/progress` says. */
export interface Progress {
  readonly progress: number;
  readonly total?: number;
  readonly message: string;
}

/** The protocol requires `progress` to increase with each notification, even if only the title has changed. */
const MIN_STEP = 1 / 1024;

/** Sums the tasks of one call, since the protocol has one progress value for each request. */
export function progressSender(send: (progress: Progress) => void): NonNullable<Host["onProgress"]> {
  const tasks = new WeakMap<object, { done: number; total: number | undefined }>();
  const sum = { done: 0, total: 0 };
  let last: Progress | undefined;
  return ({ title, done, total }, task) => {
    const before = tasks.get(task);
    tasks.set(task, { done, total });
    sum.done += done - (before?.done ?? 0);
    sum.total += (total ?? done) - (before?.total ?? before?.done ?? 0);
    if (last && sum.done <= last.progress && title === last.message) return;
    const progress = last && sum.done <= last.progress ? last.progress + MIN_STEP : sum.done;
    last = { progress, ...(total !== undefined && { total: Math.max(sum.total, progress) }), message: title };
    send(last);
  };
}
