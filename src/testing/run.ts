import type { RootCommand } from "../core/command/mountable.ts";
import type { ResultOf } from "../core/command/types.ts";
import { type Ending, execute } from "../core/run/execute.ts";
import { fail, stopOnAbort } from "../core/run/lifetime.ts";
import { reportFailure } from "../core/run/report.ts";
import { createRun } from "../core/run/state.ts";
import { type StdinSource, toInputStream } from "../core/run/stdin.ts";
import type { Env, Host, OutputStream } from "../platform/host.ts";
import { claimExitCode } from "../platform/process.ts";
import { scriptedAnswers } from "./answers.ts";
import { captureOutput } from "./capture.ts";
import { Transcript, type Written } from "./transcript.ts";

/** What the in-process {@link run} takes. */
export interface TestOptions {
  /** The program's name in help and errors. Defaults to the root's name. */
  readonly prog?: string | undefined;
  /** The whole environment. Defaults to an empty one. */
  readonly env?: Env | undefined;
  /** The folder that `context.cwd` names and config files are found from. Defaults to the process's. */
  readonly cwd?: string | undefined;
  /** What `context.stdin` reads. Defaults to nothing. */
  readonly stdin?: StdinSource | undefined;
  /** Aborts `context.signal`, as Ctrl-C would. */
  readonly signal?: AbortSignal | undefined;
  /**
   * Answers for prompts, `confirm` and `ask`, in order: text as typed, a boolean for yes or no, or a list for `multi`.
   * A missing or unused answer fails the run.
   */
  readonly answers?: readonly (string | boolean | readonly string[])[] | undefined;
  /** Makes the streams terminals of this width. stdin is one too, unless `stdin` is given. */
  readonly terminal?: { readonly columns: number } | undefined;
}

/** What a program wrote, and how it ended. */
export interface SpawnResult extends Written {
  /** The code it exits with; 128 plus the signal's number if a signal ended it. */
  readonly exitCode: number;
}

/** What the in-process {@link run} gives. */
export interface TestResult<Result = unknown> extends SpawnResult {
  /** The handler's result, after the after-hooks. `undefined` after help, the version or a failure. */
  readonly return: Result | undefined;
  /** What made the run fail: a `UsageError` with its `kind`, or whatever was thrown. */
  readonly error: (Error & { readonly kind?: string; readonly hint?: string | undefined }) | undefined;
}

function sink(transcript: Transcript, stream: "stdout" | "stderr", { terminal }: TestOptions): OutputStream {
  return { write: (data) => transcript.add(stream, data), isTTY: !!terminal, columns: terminal?.columns };
}

/**
 * Runs a command in this process as `main` would, and gives all that it wrote. It never rejects for a failure of the
 * command. Concurrent runs do not see each other's output.
 */
export async function run<Root extends RootCommand>(
  root: Root,
  argv: readonly string[] = [],
  options: TestOptions = {},
): Promise<TestResult<ResultOf<Root>>> {
  const { signal } = options;
  const transcript = new Transcript();
  const stderr = sink(transcript, "stderr", options);
  const stdin = toInputStream(options.stdin ?? "", stderr);
  const script = options.answers && scriptedAnswers(options.answers, (error) => fail(state.lifetime, error));
  const host: Host = {
    env: options.env ?? {},
    cwd: options.cwd ?? process.cwd(),
    stdin: options.terminal && options.stdin === undefined ? { ...stdin, isTTY: true } : stdin,
    ownsStdin: false,
    stdout: sink(transcript, "stdout", options),
    stderr,
    answer: script?.answer,
  };
  const state = createRun(root, argv, host, options.prog);
  state.keepsResult = true;
  const unlisten = stopOnAbort(state.lifetime, signal);

  const takeExitCode = claimExitCode();
  const ending = await captureOutput(host, () => execute(state));
  const leftOver = ending.failure || signal?.aborted ? undefined : script?.leftOver();
  const { result, failure }: Ending = leftOver ? { failure: await reportFailure(state, leftOver) } : ending;
  unlisten();
  const setByHandler = takeExitCode();

  return {
    return: result as ResultOf<Root>,
    ...transcript.written,
    exitCode: signal?.aborted ? 130 : (failure?.exitCode ?? setByHandler),
    error: failure?.error as TestResult["error"],
  };
}
