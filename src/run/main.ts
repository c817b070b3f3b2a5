import type { RootCommand } from "../command/types.ts";
import { type Ending, execute } from "./execute.ts";
import { fail } from "./lifetime.ts";
import { exitDespiteLeftovers, processHost, releaseStdin } from "./process.ts";
import { dieBy, type SignalWatch, watchSignals } from "./signals.ts";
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
  const argv = process.argv.slice(2);
  if (argv[0] === "__complete") return answerTab(root, argv.slice(1));

  const run = createRun(root, argv, processHost, options.prog);
  let signals: SignalWatch | undefined;
  run.lifetime.onNeeded = (): void => {
    signals = watchSignals(run.lifetime);
  };
  const onStrayError = (error: unknown): void => void failFromOutside(run, error);
  process.on("uncaughtException", onStrayError).on("unhandledRejection", onStrayError);

  const { failure } = await execute(run);
  releaseStdin();
  if (failure || signals) await finish(run, failure, signals);
}

async function answerTab(root: RootCommand, request: readonly string[]): Promise<never> {
  const { answerShell } = await import("../completion/exchange.ts");
  process.exit(await answerShell(root, request, processHost));
}

async function finish(run: Run, failure: Ending["failure"], signals: SignalWatch | undefined): Promise<void> {
  const signal = await signals?.close();
  if (signal) dieBy(signal);
  if (!failure) return;
  process.exitCode = failure.exitCode;
  if (run.lifetime.abandoned) process.exit();
  exitDespiteLeftovers();
}

/** Treats a throw in a callback, or a rejection that nothing awaits, as a failure of the run. */
async function failFromOutside(run: Run, error: unknown): Promise<void> {
  if (run.lifetime.phase !== "ended") return fail(run.lifetime, error, 0);
  const { reportFailure } = await import("./report.ts");
  process.exit((await reportFailure(run, error)).exitCode);
}
