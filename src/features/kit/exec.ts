import type { Context } from "../../core/command/context.ts";
import { CliError } from "../../core/command/errors.ts";
import type { ExecOptions, ExecResult } from "./exec/types.ts";
import { signalForWork } from "./stopping.ts";

/**
 * Runs a program with no shell, in the run's environment and folder. A failure is a `CliError` with the end of its
 * stderr. When the run is stopped or ends, the program and all it started get SIGTERM, and SIGKILL a second later.
 *
 * @example
 * const { stdout } = await exec(context, ["git", "rev-parse", "HEAD"]);
 */
export function exec(context: Context, argv: readonly string[], options: ExecOptions = {}): Promise<ExecResult> {
  const signal = signalForWork(context);
  const pending = stopAtCleanup(context);
  const signals = signal ? [signal, pending.runEnded] : [pending.runEnded];
  const result = import("./exec/run.ts").then(({ runProgram }) => runProgram(context, argv, options, signals));
  pending.result = result;
  // The caller gets a separate promise, so a failure that nobody awaits is still an unhandled rejection. Being stopped
  // along with the run is not a failure, so that rejection is marked as handled.
  const returned: Promise<ExecResult> = result.finally(() => {
    pending.result = undefined;
    if (signals.some(({ aborted }) => aborted)) returned.catch(() => {});
  });
  return returned;
}

/** A call that may still be going on when its run ends. */
interface Pending {
  readonly runEnded: AbortSignal;
  result?: Promise<unknown> | undefined;
}

/**
 * Makes the run's cleanup stop the call and wait for it. The callback lives as long as the run, so it must not keep a
 * finished call's output in memory.
 */
function stopAtCleanup(context: Context): Pending {
  const controller = new AbortController();
  const pending: Pending = { runEnded: controller.signal };
  context.defer(() => {
    // If the run has already ended, `defer` calls this at once. Nothing is aborted then, so that work which outlives
    // the run can still start programs.
    if (pending.result) controller.abort(new CliError("the command ended before a program that it had started"));
    return pending.result?.catch(() => {});
  });
  return pending;
}
