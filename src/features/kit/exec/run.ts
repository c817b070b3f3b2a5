import { stripAnsi } from "#platform/text";
import type { Context } from "../../../core/command/context.ts";
import { CliError } from "../../../core/command/errors.ts";
import { lastLines } from "../../../core/errors/thrown.ts";
import { prose, shorten } from "../../../core/text/escape.ts";
import type { Exit } from "../../../platform/child-exit.ts";
import { OS } from "../../../platform/process.ts";
import { stopSignals } from "../../../platform/signals.ts";
import { muteSignal } from "../../../platform/take-over.ts";
import { sharingTerminal, withoutBars } from "../live.ts";
import { onAbort } from "../stopping.ts";
import { maskSecrets } from "../surroundings.ts";
import { type Child, type Launch, startChild } from "./child.ts";
import { newMark } from "./marks.ts";
import { Output } from "./output.ts";
import { openPipes, type Pipes } from "./pipes.ts";
import { prepare, quoteMasked, startFailure } from "./prepare.ts";
import { endTree, endTreeAtExit, MARK_VARIABLE, usesTerminal } from "./process-tree.ts";
import type { ExecOptions, ExecResult } from "./types.ts";

/** Ctrl-C reaches the program and this process together, but the program's exit may be reported before our signal. */
const SIGNAL_LAG_MS = 100;
/** The most of a program's output that is searched for its last lines. */
const TAIL_LENGTH = 64 * 1024;

function waitForSignals(): Promise<void> {
  // After the event loop was blocked, timers run before signal listeners, so wait one more turn.
  return new Promise((resolve) => setTimeout(() => setImmediate(resolve), SIGNAL_LAG_MS));
}

/** Runs a program until it exits or one of `stops` aborts. The context's signal, if it applies, comes first. */
export async function runProgram(
  context: Context,
  argv: readonly string[],
  options: ExecOptions,
  stops: readonly AbortSignal[],
): Promise<ExecResult> {
  const stopped = stops.find(({ aborted }) => aborted);
  if (stopped)
    throw describeTimeout(
      stopped.reason,
      stops,
      `there was no time left to run ${quoteMasked(context, String(argv[0]))}`,
    );
  const { path, cwd, env } = prepare(context, argv, options);
  const name = quoteMasked(context, argv[0] as string);
  const mark = newMark(context, stops[0] as AbortSignal);
  env[MARK_VARIABLE] = `${env[MARK_VARIABLE] ?? ""} ${mark}`.trim();

  const failed = new AbortController();
  const fail = (error: unknown): void => failed.abort(error);
  const output = new Output(context, name, options.show === true, fail);
  const { stdin, interactive } = options;
  const launch: Launch = {
    path,
    argv,
    cwd,
    env,
    streams: !interactive ? "pipe" : context.json ? "stderr" : "inherit",
    hasInput: stdin !== undefined,
    onOutput: (stream, chunk) => output.add(stream, chunk),
  };
  let child: Child | undefined;
  const isAsking = (): boolean => {
    const pid = child?.pid();
    return pid !== undefined && usesTerminal(pid);
  };
  const run = async (): Promise<Exit> => {
    const pipes = interactive && stdin === undefined ? undefined : await openPipes();
    try {
      for (const stop of stops) stop.throwIfAborted();
      child = start(context, launch, pipes);
      if (stdin !== undefined)
        child.feed(typeof stdin === "string" || stdin instanceof Uint8Array ? [stdin] : stdin).catch(fail);
      return await waitOrKill(child, mark, [...stops, failed.signal]);
    } finally {
      pipes?.close();
      output.flush();
    }
  };
  try {
    const exit = await (interactive
      ? withoutBars(context, () => withoutCtrlC(run))
      : sharingTerminal(context, isAsking, run));
    failed.signal.throwIfAborted();

    const stderr = await output.text("stderr");
    if (exit.exitCode && options.check !== false) {
      // Some programs, such as tsc, report on stdout. What has a NUL is data, and no report.
      const report = stderr.trim() ? stderr : await output.text("stdout", false);
      throw exitFailure(context, name, exit, report !== stderr && report.includes("\0") ? "" : report);
    }
    return { stdout: await output.text("stdout"), stderr, exitCode: exit.exitCode };
  } catch (error) {
    const failure = describeTimeout(error, stops, `${name} took too long, and was stopped`);
    if (failure instanceof CliError) output.endLine();
    throw failure;
  }
}

/**
 * Replaces the reason of `AbortSignal.timeout`, which does not say what timed out. Other errors are returned as they
 * are.
 */
function describeTimeout(error: unknown, stops: readonly AbortSignal[], message: string): unknown {
  const isTimeout = error instanceof DOMException && error.name === "TimeoutError";
  return isTimeout && stops.some(({ reason }) => reason === error) ? new CliError(message, { cause: error }) : error;
}

function start(context: Context, launch: Launch, pipes: Pipes | undefined): Child {
  const refuse = (cause: unknown): never => {
    throw startFailure(context, launch.argv[0] as string, cause);
  };
  try {
    const child = startChild(launch, pipes);
    return { ...child, exited: child.exited.catch(refuse) };
  } catch (cause) {
    return refuse(cause);
  }
}

/** Waits for a program and its output. If a signal aborts first, ends all of its processes and throws the reason. */
async function waitOrKill(child: Child, mark: string, stops: readonly AbortSignal[]): Promise<Exit> {
  const undo = [endTreeAtExit(child.pid, mark)];
  const aborted = new Promise<undefined>((resolve) => {
    for (const stop of stops) undo.push(onAbort(stop, () => resolve(undefined)));
  });
  const finished = child.exited.then(async (exit) => {
    await child.drain();
    // A shell, or a program that cleans up first, reports a signal only as an exit code above 128.
    if (exit.exitCode > 128) await waitForSignals();
    return exit;
  });
  try {
    const exit = await Promise.race([finished, aborted]);
    const stop = stops.find((signal) => signal.aborted);
    if (!stop) return exit as Exit;
    await endTree(child.pid(), mark);
    throw stop.reason;
  } finally {
    for (const step of undo) step();
    child.close();
  }
}

/** Ignores the terminal's signals during some work, as a shell does while a program has the terminal. */
async function withoutCtrlC<Result>(work: () => Promise<Result>): Promise<Result> {
  const signals = [OS === "win32" ? "SIGBREAK" : "SIGQUIT", ...stopSignals().filter((signal) => signal === "SIGINT")];
  const restore = signals.map((signal) => muteSignal(signal));
  try {
    return await work();
  } finally {
    await waitForSignals();
    for (const undo of restore) undo();
  }
}

function exitFailure(context: Context, name: string, { exitCode, signal }: Exit, report: string): CliError {
  const headline = signal ? `${name} was ended by ${signal}` : `${name} failed with exit code ${exitCode}`;
  const tail = maskSecrets(context, stripAnsi(report.slice(-TAIL_LENGTH))).trimEnd();
  // A progress meter rewrites its line with `\r`. Keep only the last version, as a terminal would.
  const lines = tail
    ? lastLines(tail).map((line) => prose(shorten(line.trimEnd().split("\r").at(-1) ?? "", 1000)))
    : [];
  // Only where `openPipes` could make none.
  const hint = /\/dev\/(std(in|out|err)|fd\/[012])\b.*No such device or address/i.test(tail)
    ? "its streams are sockets, which cannot be opened by name; use - for /dev/stdin, and >&2 for /dev/stderr"
    : undefined;
  return new CliError([headline, ...lines].join("\n"), hint ? { hint } : {});
}
