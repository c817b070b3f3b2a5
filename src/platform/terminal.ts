// The one owner of the terminal's modes and keys. It is loaded on need, since touching the process's streams is slow.
// Calls on it go through `attempt`: a terminal that has hung up fails them all, and has nothing left to restore.

import { isTerminal } from "#platform/process";
import { attempt } from "./attempt.ts";
import { currentJob, interruptJob, quitJob, reachForeground, suspend } from "./job-control.ts";
import { onExit } from "./process.ts";
import { RESIZE_SETTLE_MS } from "./resize.ts";
import { appListensFor, dieBy, isWatched, listen, listenForStop, type Signal, stopSignals } from "./signals.ts";
import { typedAhead } from "./typed-ahead.ts";

/** What is on the screen while the terminal is held. */
export interface View {
  /** The codes that set and reset any modes it needs, such as a hidden cursor. */
  readonly modes?: readonly [on: string, off: string] | undefined;
  write(text: string): void;
  /** Draws it: over what it last drew, or afresh after `leave`. */
  draw(): void;
  /** Takes it off the screen until it is next drawn. */
  erase?(): unknown;
  /** Moves to a new line below it, so that others can write. Does nothing if it is not on the screen. */
  leave(): void;
}

/** Why the terminal can no longer be read: a signal that stops a run, or a job that cannot reach the foreground. */
export class TerminalLost extends Error {
  readonly reason: Signal | "background";

  constructor(reason: Signal | "background") {
    super(`the terminal was lost to ${reason}`);
    this.reason = reason;
  }
}

/** The size of the terminal that a descriptor writes to, or the usual one if it reports none that can be used. */
export function terminalSize(fd: 1 | 2): { columns: number; rows: number } {
  const { columns, rows } = fd === 1 ? process.stdout : process.stderr;
  return { columns: columns >= 8 ? columns : 80, rows: rows || 24 };
}

/** The terminal in raw mode. What is typed gathers in `typedAhead`. */
export class Terminal {
  private readonly view: View;
  private readonly undo: (() => void)[] = [];
  private unlistenSuspend: (() => void) | undefined;
  private isRaw = false;
  private ended: { readonly error: unknown } | undefined;
  private wake: (() => void) | undefined;

  constructor(view: View) {
    this.view = view;
  }

  /** Waits for more bytes, and gives whether any came in time. Rejects once the terminal has been given back. */
  async more(milliseconds?: number): Promise<boolean> {
    const before = typedAhead.bytes.length;
    if (!this.ended) {
      let timer: ReturnType<typeof setTimeout> | undefined;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        // After blocking work, timers fire before reads. `setImmediate` lets the waiting bytes arrive first.
        if (milliseconds !== undefined) timer = setTimeout(() => setImmediate(resolve), milliseconds);
      });
      clearTimeout(timer);
    }
    if (this.ended) throw this.ended.error;
    return typedAhead.bytes.length > before;
  }

  /** Does what Ctrl-C does outside raw mode. */
  interrupt(): void {
    typedAhead.bytes = "";
    interruptJob();
  }

  /** Does what Ctrl-\ does outside raw mode. It returns only if the app listens for that signal. */
  quit(): void {
    this.leave();
    quitJob();
    this.resume();
  }

  /** Does what Ctrl-Z does outside raw mode, and returns after `fg`. */
  suspend(whom: "job" | "process" = "job"): void {
    if (!this.unlistenSuspend) return;
    this.leave();
    suspend(whom);
    this.resume();
  }

  /** Lets something else be written above the view. */
  above(write: () => void): void {
    this.view.leave();
    write();
    this.view.draw();
  }

  open(signal: AbortSignal | undefined): void {
    const stdin = process.stdin;
    const outputs = isTerminal(1) ? [process.stdout, process.stderr] : [process.stderr];
    const onData = (chunk: Uint8Array | string): void => {
      typedAhead.bytes += Buffer.from(chunk).toString("latin1");
      this.wake?.();
    };
    const onHangUp = (): void => this.stopBy("SIGHUP");
    const onAbort = (): void => this.close(signal?.reason);
    let settling: ReturnType<typeof setTimeout> | undefined;
    const onResize = (): void => {
      // Each stream learns its new size in turn.
      setImmediate(() => attempt(() => this.isRaw && (this.view.erase ? this.view.erase() : this.view.draw())));
      clearTimeout(settling);
      if (this.view.erase) settling = setTimeout(() => attempt(() => this.isRaw && this.view.draw()), RESIZE_SETTLE_MS);
    };
    if (!reachForeground()) throw new TerminalLost("background");
    stdin.on("error", onHangUp).on("end", onHangUp);
    signal?.addEventListener("abort", onAbort);
    for (const output of outputs) output.on("resize", onResize);
    this.undo.push(
      ...stopSignals().map((name) => listenForStop(name, () => this.stopBy(name))),
      onExit(() => this.close()),
      () => {
        stdin.off("data", onData).off("end", onHangUp).off("error", onHangUp).pause();
        signal?.removeEventListener("abort", onAbort);
        for (const output of outputs) output.off("resize", onResize);
        clearTimeout(settling);
      },
    );
    // After SIGSTOP, which nothing can catch, the shell has put its own modes back.
    if (process.platform !== "win32") this.undo.push(listen("SIGCONT", () => this.resume()));
    this.enter();
    if (!this.ended) stdin.on("data", onData).resume();
  }

  /** Gives the terminal back. Whoever waits for a key gets the error. */
  close(error?: unknown): void {
    if (this.ended) return;
    this.ended = { error };
    this.leave();
    for (const undo of this.undo) undo();
    this.wake?.();
  }

  /** Gives the terminal back, and lets a signal take its course. */
  stopBy(signal: Signal): void {
    typedAhead.bytes = "";
    this.close(new TerminalLost(signal));
    // Listening took the signal's default action away.
    if (stopSignals().includes(signal) && !isWatched(signal) && !appListensFor(signal)) dieBy(signal);
  }

  private enter(): void {
    this.isRaw = true;
    if (currentJob().canSuspend) this.unlistenSuspend ??= listen("SIGTSTP", () => this.suspend("process"));
    process.stdin.setRawMode(true);
    if (this.view.modes) this.view.write(this.view.modes[0]);
  }

  private leave(): void {
    if (!this.isRaw) return;
    this.isRaw = false;
    attempt(() => this.view.leave());
    attempt(() => this.view.modes && this.view.write(this.view.modes[1]));
    attempt(() => process.stdin.setRawMode(false));
    this.unlistenSuspend?.();
    this.unlistenSuspend = undefined;
  }

  private resume(): void {
    if (!reachForeground()) this.close(new TerminalLost("background"));
    if (this.ended) return;
    attempt(() => {
      // The runtime skips a change to the mode that it believes is set.
      if (this.isRaw) process.stdin.setRawMode(false);
      this.enter();
      this.view.draw();
      // A stopped job is not told of a new size.
      process.kill(process.pid, "SIGWINCH");
    });
  }
}

let lastHolder: Promise<unknown> = Promise.resolve();

/** Holds the terminal for some work, once earlier holders are done, and restores it however that ends. */
export function withTerminal<Result>(
  view: View,
  signal: AbortSignal | undefined,
  work: (terminal: Terminal) => Promise<Result>,
): Promise<Result> {
  const held = lastHolder.then(async () => {
    signal?.throwIfAborted();
    const terminal = new Terminal(view);
    try {
      terminal.open(signal);
      return await work(terminal);
    } catch (error) {
      // A write can find that the terminal has hung up before the signal comes.
      if (error instanceof TerminalLost || isTerminal(0)) throw error;
      terminal.stopBy("SIGHUP");
      throw new TerminalLost("SIGHUP");
    } finally {
      terminal.close();
    }
  });
  lastHolder = held.catch(() => {});
  return held;
}
