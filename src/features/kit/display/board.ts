// The bottom of a terminal, where bars and questions are drawn. All other output goes above them. Bars change no
// terminal mode and do not hide the cursor, so there is nothing to restore and no need to listen for signals. A
// listener would keep Ctrl-C and Ctrl-Z from acting during synchronous work.
import type { Context } from "../../../core/command/context.ts";
import { runOf } from "../../../core/run/context.ts";
import { INNER_STREAM, type OutputStream } from "../../../platform/host.ts";
import { undoAll } from "../../../platform/intercept.ts";
import { isInBackground } from "../../../platform/job-control.ts";
import { OS, onExit } from "../../../platform/process.ts";
import { listen } from "../../../platform/signals.ts";
import { typedAhead } from "../../../platform/typed-ahead.ts";
import { type Around, watchProcessOutput, watchStream } from "../../../platform/watch-output.ts";
import { type Bar, barLines, FRAME_MS } from "./bars.ts";
import { Canvas } from "./canvas.ts";
import { watchModes } from "./modes.ts";

/** A question on the screen. It draws itself as keys come. */
interface ActiveQuestion {
  draw(): void;
  /** Returns whether it was on the screen. */
  erase(): boolean;
}

/** Drawing is rate-limited by a token bucket: up to this many changes are drawn at once, then one per frame. */
const BURST = 12;
/** A process that has not run for this long may have been suspended with Ctrl-Z. */
const SUSPENDED_MS = 1000;
/** A frame that took this long to work out may have been interrupted by Ctrl-Z, so the terminal is checked again. */
const SLOW_FRAME_MS = 5;

/** The stream that a wrapper's data ends up in. */
export function innermost(stream: object): OutputStream & { readonly fd?: number } {
  const inner = (stream as Record<symbol, object | undefined>)[Symbol.for(INNER_STREAM)];
  return inner ? innermost(inner) : (stream as OutputStream);
}

/** The processor time that this process has used, in milliseconds. */
function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export class Board {
  /** Settles when the questions that were asked so far have been answered. */
  questions: Promise<unknown> = Promise.resolve();
  /** For each running child, a check of whether it has opened the terminal itself, as to ask for a password. */
  private readonly terminalUsers: Set<() => boolean> = new Set();
  private readonly canvas: Canvas;
  private readonly isProcess: boolean;
  private readonly bars = new Set<Bar>();
  /** The streams and signals that are watched, each with a function that stops watching it. */
  private readonly watched = new Map<object, () => void>();
  /** Set while bars are drawn beside such a child. */
  private areModesChanged: (() => boolean) | undefined;
  private question: ActiveQuestion | undefined;
  private isWriting = false;
  /** When the process last found that it had been suspended. */
  private resumedAt = 0;
  private users = 0;
  private pauses = 0;
  private drawnAt = 0;
  private processorAt = 0;
  private tokens = BURST;

  constructor(output: OutputStream, isProcess: boolean) {
    this.canvas = new Canvas(output, isProcess);
    this.isProcess = isProcess;
  }

  /** Shows a bar until the returned function is called or the signal aborts. */
  add(bar: Bar, context: Context, signal: AbortSignal | undefined): () => void {
    const leave = this.watchStreams(context);
    if (signal && !this.watched.has(signal)) {
      const onAbort = (): void => this.draw();
      signal.addEventListener("abort", onAbort);
      this.watched.set(signal, () => signal.removeEventListener("abort", onAbort));
    }
    this.bars.add(bar);
    this.changed();
    return () => {
      this.bars.delete(bar);
      if (!this.bars.size || !this.changed()) this.tryWrite(() => this.eraseBars());
      leave();
    };
  }

  /** Draws at once, unless changes come too fast. Returns whether it drew. */
  changed(): boolean {
    const tokens = Math.min(this.tokens + Math.abs(Date.now() - this.drawnAt) / FRAME_MS, BURST);
    if (tokens < 1) return false;
    this.tokens = tokens - 1;
    this.draw();
    return true;
  }

  /** Draws if a frame is due. Synchronous work calls this, since the timer cannot fire then. */
  tick(now: number): void {
    if (Math.abs(now - this.drawnAt) >= FRAME_MS) this.draw();
  }

  /** Hides the bars until the returned function is called. */
  pause(): () => void {
    this.pauses++;
    this.tryWrite(() => this.eraseBars());
    return () => {
      if (--this.pauses) return;
      this.canvas.reset();
      this.draw();
    };
  }

  /** Holds the bars back whenever a child, or a program that it calls on, uses the terminal. Gives the way to stop. */
  share(isUsing: () => boolean): () => void {
    // The usual modes are read before the child can change them.
    if (this.isProcess && this.bars.size && !this.pauses) this.areModesChanged ??= watchModes();
    this.terminalUsers.add(isUsing);
    return () => void this.terminalUsers.delete(isUsing);
  }

  /** Hides the bars for a question. Returns the stream to draw it on, and `end`, which brings the bars back. */
  openQuestion(context: Context): { stderr: OutputStream; onFrame(frame: ActiveQuestion): void; end(): void } {
    const leave = this.watchStreams(context);
    const resume = this.pause();
    const { stderr } = context;
    return {
      stderr: { write: (data) => this.unwatched(() => stderr.write(data)), isTTY: true, columns: stderr.columns },
      onFrame: (frame) => {
        this.question = frame;
        this.tryWrite(() => this.canvas.moveToNewLine(false));
      },
      end: () => {
        this.question = undefined;
        resume();
        leave();
      },
    };
  }

  /** Watches a context's streams. The returned function releases the board, and the last release stops all watching. */
  private watchStreams(context: Context): () => void {
    if (!this.users++) this.start();
    const host = runOf(context)?.host;
    // A copy of a context may have other streams than those that its `print` writes to.
    const streams = [context.stdout, context.stderr];
    if (host && innermost(host.stderr) === innermost(context.stderr)) streams.push(host.stdout, host.stderr);
    for (const stream of streams.filter(({ isTTY }) => isTTY).map(innermost)) {
      if (!this.watched.has(stream)) this.watched.set(stream, watchStream(stream, this.around));
    }
    return () => {
      if (--this.users) return;
      for (const stop of [...this.watched.values()].reverse()) stop();
      this.watched.clear();
      this.areModesChanged = undefined;
    };
  }

  private start(): void {
    this.canvas.reset();
    let firedAt = Date.now();
    let hasSkipped = false;
    const timer = setInterval(() => {
      // A late timer may mean that the process was suspended. Skip a frame so that SIGCONT is handled first: it arrives
      // later in this turn of the event loop, or on Deno in a later one.
      hasSkipped = !hasSkipped && Date.now() - firedAt > 1.5 * FRAME_MS;
      firedAt = Date.now();
      if (!hasSkipped) setImmediate(() => this.draw());
    }, FRAME_MS);
    timer.unref();
    const undo = [() => clearInterval(timer)];
    if (this.isProcess) {
      const onResume = (): void => {
        if (Date.now() - this.resumedAt > FRAME_MS) this.canvas.reset();
      };
      undo.push(
        watchProcessOutput(this.around),
        onExit(() => this.pause()),
      );
      if (OS !== "win32") undo.push(listen("SIGCONT", onResume));
    }
    this.watched.set(this, undoAll(undo));
  }

  /**
   * Whether this process may draw now. It also resets the canvas if others have written to the terminal, as the shell
   * does after Ctrl-Z. That cannot wait for SIGCONT, whose listener may not have run yet.
   */
  private checkTerminal(): boolean {
    if (!this.isProcess) return true;
    const isTaken = isInBackground() || this.isUsedByOthers();
    const gap = Date.now() - this.drawnAt;
    // A single line needs no check: it is redrawn wherever the cursor is, without moving up.
    const wasSuspended = this.canvas.rows > 1 && gap >= SUSPENDED_MS && processorTime() - this.processorAt < gap / 10;
    if (isTaken || wasSuspended) this.canvas.reset();
    if (wasSuspended) this.resumedAt = Date.now();
    return !isTaken;
  }

  private isUsedByOthers(): boolean {
    if (!this.terminalUsers.size) return false;
    if ([...this.terminalUsers].some((isUsing) => isUsing())) return true;
    this.areModesChanged ??= watchModes();
    return this.areModesChanged();
  }

  private readonly around: Around = (data, write) => {
    if (this.isWriting || !data.length) return write();
    let wasAsking = false;
    this.tryWrite(() => {
      wasAsking = this.question?.erase() ?? false;
      if (wasAsking) this.canvas.returnToOpenLine();
      else this.eraseBars();
    });
    try {
      return this.unwatched(write);
    } finally {
      this.canvas.record(data);
      if (wasAsking) this.tryWrite(() => this.drawQuestion());
      else this.changed();
    }
  };

  private drawQuestion(): void {
    this.canvas.moveToNewLine(true);
    this.question?.draw();
  }

  private unwatched<Result>(write: () => Result): Result {
    const { isWriting } = this;
    this.isWriting = true;
    try {
      return write();
    } finally {
      this.isWriting = isWriting;
    }
  }

  /** Ignores failed writes. After a hang-up they all fail, and the run finds out from SIGHUP or its own output. */
  private tryWrite(write: () => void): void {
    try {
      this.unwatched(write);
    } catch {}
  }

  private eraseBars(): void {
    if (this.canvas.rows && this.checkTerminal()) this.canvas.erase();
  }

  private draw(): void {
    if (this.pauses || this.isWriting || !this.users) return;
    this.tryWrite(() => {
      const began = Date.now();
      const mayDraw = this.checkTerminal();
      this.drawnAt = began;
      if (this.isProcess) this.processorAt = processorTime();
      if (!mayDraw) return;
      for (const bar of this.bars) if (bar.isOver()) this.bars.delete(bar);
      if (!this.bars.size) return this.eraseBars();
      if (this.isProcess) typedAhead.followsProgress = true;
      // Leave room after the last line for the terminal to echo `^C`.
      this.canvas.draw(
        (columns, rows) => barLines(this.bars, columns - 3, Math.max(rows - 2, 1), began),
        () => Date.now() - began < SLOW_FRAME_MS || this.checkTerminal(),
      );
    });
  }
}
