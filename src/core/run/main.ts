import { IS_DENO, prepareOutput } from "#platform/process";
import {
  exit,
  exitWithin,
  keepAlive,
  outputThatRaised,
  processWords,
  setExitCode,
  watchEventLoop,
} from "../../platform/process.ts";
import { dieBy, stopSignals } from "../../platform/signals.ts";
import { CliError } from "../command/errors.ts";
import type { RootCommand } from "../command/mountable.ts";
import { type Ending, execute } from "./execute.ts";
import { processHost, releaseStdin, writeFailure } from "./host.ts";
import { fail, GRACE_MS, isStop } from "./lifetime.ts";
import { otherReaderOf } from "./reader.ts";
import { type SignalWatch, watchSignals } from "./signals.ts";
import { createRun, type Run } from "./state.ts";

/** What {@link main} takes. */
export interface MainOptions {
  /** The program's name in help and errors. Defaults to the root's name. */
  readonly prog?: string | undefined;
}

/**
 * Runs a command on the process's own arguments, prints any failure and sets the exit code:
 * 0, 2 for a `UsageError`, a `CliError`'s own, or 1.
 */
export async function main(root: RootCommand, options: MainOptions = {}): Promise<void> {
  const reader = otherReaderOf(root);
  const argv = reader ? await reader.start(root, processWords()) : processWords();
  if (!argv) return;
  // Deno stops ignoring signals as soon as a terminal's stream is touched, so there they are looked up before that.
  if (IS_DENO) stopSignals();
  prepareOutput();
  if (argv[0] === "__complete") return answerTab(root, argv.slice(1));

  const run = createRun(root, argv, processHost, options.prog);
  let signals: SignalWatch | undefined;
  run.lifetime.onNeeded = (): void => {
    signals = watchSignals(run);
  };
  watchEventLoop(
    (error) => void failFromOutside(run, error),
    () => run.lifetime.phase === "ended" || failStalled(run),
  );

  const { failure } = await execute(run);
  releaseStdin();
  // Only a handler that has succeeded may leave work behind, such as a server.
  if (failure || signals || !run.values) await finish(run, failure, signals);
}

async function answerTab(root: RootCommand, request: readonly string[]): Promise<never> {
  const { answerShell } = await import("../completion/exchange.ts");
  return exit(await answerShell(root, request, processHost));
}

async function finish(run: Run, failure: Ending["failure"], signals: SignalWatch | undefined): Promise<void> {
  const signal = await signals?.close();
  if (signal) dieBy(signal);
  if (failure) setExitCode(failure.exitCode);
  if (run.lifetime.abandoned) exit();
  if (failure || !run.values) exitWithin(GRACE_MS);
}

/** Left alone, the runtime would end the process with no message, or with one about a top-level await. */
function failStalled({ lifetime }: Run): void {
  const what = lifetime.phase ? "a cleanup" : "the command";
  const hint = "this is a mistake in the program, not in what you typed";
  const error = new CliError(`${what} never finished: it waits for a promise that nothing can settle`, { hint });
  // Both branches resume from a timer, so that `beforeExit` fires again if the run stalls again.
  if (lifetime.phase) setTimeout(() => lifetime.abandon?.(error));
  else fail(lifetime, error, 0);
}

/** Treats a throw in a callback, or a rejection that nothing awaits, as a failure of the run. */
async function failFromOutside(run: Run, thrown: unknown): Promise<void> {
  const fd = outputThatRaised(thrown);
  const error = fd ? writeFailure(fd, thrown) : thrown;
  if (run.lifetime.phase !== "ended") return fail(run.lifetime, error, 0);
  if (isStop(run.lifetime, error)) return;
  // Keep the process alive while the error printer loads, and fail even if it cannot load.
  setExitCode(1);
  keepAlive();
  try {
    const { reportFailure } = await import("./report.ts");
    setExitCode((await reportFailure(run, error)).exitCode);
  } finally {
    exit();
  }
}
