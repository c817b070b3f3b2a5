import type { Context } from "../../../core/command/context.ts";
import { runOf } from "../../../core/run/context.ts";
import { hasStandardFlag } from "../../../core/run/standard-flags.ts";
import { hasUnicode } from "../../../core/text/colour.ts";
import { printable } from "../../../core/text/escape.ts";
import type { Host } from "../../../platform/host.ts";
import { nextTurn } from "../../../platform/process.ts";
import { safeLine } from "../safe-line.ts";
import { hasColour, isInteractive, stopSignal } from "../surroundings.ts";
import type { ProgressOptions, Task } from "../task.ts";
import { amountText } from "./amounts.ts";
import type { Bar } from "./bars.ts";
import { boardOf } from "./boards.ts";
import { isBusy, pendingAbort, watchForStop } from "./busy.ts";

/** The most calls of `advance` between two readings of the clock, which costs more than the rest of a call. */
const LONGEST_STRIDE = 32;
/** The rate is averaged over the last one or two spans of this length. */
const RATE_SPAN_MS = 3000;
const FIRST_RATE_MS = 250;
const REPORT_MS = 100;

type Outcome = "done" | "failed" | "stopped";

/** Where a task is shown. */
interface Reporter {
  /** Its title or total has changed. */
  changed?(): void;
  /** Called during synchronous work, when no timer can fire. */
  tick?(now: number): void;
  end(outcome: Outcome): void;
}

const asAmount = (value: number | undefined): number | undefined =>
  value !== undefined && Number.isFinite(value) && value >= 0 ? value : undefined;

/** The state of one task. */
class Tracker implements Bar {
  count = 0;
  total: number | undefined;
  readonly unit: string | undefined;
  readonly startedAt: number = Date.now();
  readonly colour: boolean;
  readonly unicode: boolean;
  /** Absent for work that began after the run was stopped, such as cleanup, which must go on. */
  readonly signal: AbortSignal | undefined;
  readonly isOver: () => boolean;
  private readonly context: Context;
  private givenTitle: string;
  private safeTitle: string | undefined;
  private samples: { at: number; done: number }[] = [];

  constructor(context: Context, title: string, { total, unit }: ProgressOptions) {
    this.context = context;
    this.givenTitle = title;
    this.total = asAmount(total);
    this.unit = unit && printable(unit);
    this.colour = hasColour(context.stderr, context.env);
    this.unicode = hasUnicode(context.env);
    const signal: AbortSignal | undefined = stopSignal(context);
    this.signal = signal?.aborted ? undefined : signal;
    const lifetime = runOf(context)?.lifetime;
    // A handler that has succeeded may leave work behind, such as a server, which may start tasks of its own.
    const isLate = lifetime?.phase === "ended" && !lifetime.abandoned;
    this.isOver = (): boolean => !!this.signal?.aborted || (lifetime?.phase === "ended" && !isLate);
  }

  /** Masked and escaped only when it is shown, since a loop may set a title for each item. */
  get title(): string {
    this.safeTitle ??= safeLine(this.context, String(this.givenTitle), "drop");
    return this.safeTitle;
  }

  set title(title: string) {
    this.givenTitle = title;
    this.safeTitle = undefined;
  }

  get done(): number {
    return Math.max(this.count, 0);
  }

  rate(now: number): number | undefined {
    // Measuring starts from the first amount that is seen: it may be work that was done before, as in a resumed download.
    if (!this.samples.length && this.done) this.samples = [{ at: now, done: this.done }];
    const newest = this.samples.at(-1);
    if (!newest) return undefined;
    if (now - newest.at >= RATE_SPAN_MS && this.done !== newest.done)
      this.samples = [newest, { at: now, done: this.done }];
    const { at, done } = this.samples[0] ?? newest;
    return now - at >= FIRST_RATE_MS && this.done > done ? (1000 * (this.done - done)) / (now - at) : undefined;
  }
}

function barReporter(tracker: Tracker, context: Context): Reporter {
  const board = boardOf(context);
  const end = board.add(tracker, context, tracker.signal);
  return { changed: () => board.changed(), tick: (now) => board.tick(now), end };
}

function lineReporter(tracker: Tracker, { stderr }: Context): Reporter {
  stderr.write(`${tracker.title}...\n`);
  return {
    end(outcome) {
      const { title, done, total, unit } = tracker;
      stderr.write(`${title}: ${outcome}${done || total ? ` (${amountText(done, total, unit)})` : ""}\n`);
    },
  };
}

function hostReporter(tracker: Tracker, { stderr }: Context, onProgress: NonNullable<Host["onProgress"]>): Reporter {
  let last = "";
  let lastAt = 0;
  const report = (): void => {
    const { title, done, total } = tracker;
    const state = `${done} ${total} ${title}`;
    lastAt = Date.now();
    if (state === last || tracker.isOver()) return;
    last = state;
    onProgress({ title, done, total }, tracker);
  };
  report();
  const timer = setInterval(report, REPORT_MS);
  timer.unref();
  return {
    tick: (now) => void (now - lastAt >= REPORT_MS && report()),
    end(outcome) {
      clearInterval(timer);
      report();
      // Progress has no way to tell of a failure, and the handler may catch it and go on.
      if (outcome === "failed") stderr.write(`${tracker.title}: failed\n`);
    },
  };
}

function reporterFor(tracker: Tracker, context: Context): Reporter {
  const run = runOf(context);
  if (hasStandardFlag(run, "quiet")) return { end() {} };
  if (run?.host.onProgress) return hostReporter(tracker, context, run.host.onProgress);
  return isInteractive(context.stderr, context.env) ? barReporter(tracker, context) : lineReporter(tracker, context);
}

/** Runs work as a task, and shows it in the way that suits the run. */
export async function track<Result>(
  context: Context,
  title: string,
  work: (task: Task) => Result,
  options: ProgressOptions,
): Promise<Awaited<Result>> {
  const tracker = new Tracker(context, title, options);
  const stopWatching = watchForStop(context.stderr.isTTY);
  let reporter: Reporter | undefined;
  let abortReason: unknown;
  let stride = 1;
  let callsUntilPoll = 1;
  let polledAt = 0;

  function poll(): void {
    const now = Date.now();
    stride = now === polledAt ? Math.min(stride * 2, LONGEST_STRIDE) : 1;
    callsUntilPoll = stride;
    polledAt = now;
    if (!reporter || !isBusy(now)) return;
    reporter.tick?.(now);
    if (!tracker.signal) return;
    tracker.signal.throwIfAborted();
    abortReason ??= pendingAbort(now);
    if (abortReason) throw abortReason;
  }

  const task: Task = {
    advance(amount = 1) {
      if (Number.isFinite(amount)) tracker.count += amount;
      if (--callsUntilPoll <= 0) poll();
    },
    update(changes) {
      if (changes.title !== undefined) tracker.title = changes.title;
      if ("total" in changes) tracker.total = asAmount(changes.total);
      reporter?.changed?.();
      poll();
    },
  };

  const end = (outcome: Outcome): void => {
    const ended = reporter;
    reporter = undefined;
    ended?.end(outcome);
  };
  try {
    reporter = reporterFor(tracker, context);
    const result = await work(task);
    end(tracker.signal?.aborted ? "stopped" : "done");
    return result;
  } catch (error) {
    // Let the signal's listener run first, or the run would report this error as a failure.
    if (abortReason) await nextTurn().then(nextTurn);
    try {
      end(tracker.signal?.aborted ? "stopped" : "failed");
    } catch {
      // A stream that cannot be written to must not hide why the work failed.
    }
    throw error;
  } finally {
    stopWatching();
  }
}
