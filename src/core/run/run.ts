import { type Env, type Host, INNER_STREAM, type OutputStream } from "../../platform/host.ts";
import { UsageError } from "../command/errors.ts";
import type { RootCommand } from "../command/mountable.ts";
import type { ResultOf } from "../command/types.ts";
import { Refusal } from "../parse/problem.ts";
import { runOf } from "./context.ts";
import { dispatch } from "./dispatch.ts";
import type { Handled } from "./hooks.ts";
import { isProcessStdin, processHost } from "./host.ts";
import { stopOnAbort, supervise } from "./lifetime.ts";
import { createRun, type Run } from "./state.ts";
import { type StdinSource, toInputStream } from "./stdin.ts";

/** Where a run's stdout or stderr goes. */
interface Writer {
  write(data: string | Uint8Array): unknown;
  readonly isTTY?: boolean | undefined;
  readonly columns?: number | undefined;
}

/** What {@link run} takes. Each defaults to the process's own. */
export interface RunOptions {
  /** The program's name in help and errors. Defaults to the root's name. */
  readonly prog?: string | undefined;
  /** The environment, in place of the process's. */
  readonly env?: Env | undefined;
  /** The folder that `context.cwd` names and config files are found from. */
  readonly cwd?: string | undefined;
  /** Text, bytes or a stream for `context.stdin`. With one, nothing is prompted for. */
  readonly stdin?: StdinSource | undefined;
  /** Gets help, the version, `context.print` and `context.stdout`. */
  readonly stdout?: Writer | undefined;
  /** Gets usage errors, warnings and `context.stderr`. */
  readonly stderr?: Writer | undefined;
  /** Aborts `context.signal`. A handler that has not ended two seconds later is abandoned, and the run rejects. */
  readonly signal?: AbortSignal | undefined;
}

function toOutputStream(writer: Writer): OutputStream {
  return {
    [Symbol.for(INNER_STREAM)]: writer,
    write: (data) => void writer.write(data),
    isTTY: writer.isTTY === true,
    columns: writer.columns,
  };
}

/** The process as a host, but for what the options replace. */
export function hostOf(options: RunOptions): Host {
  const { env, cwd, stdin, stdout, stderr } = options;
  if ((env ?? cwd ?? stdin ?? stdout ?? stderr) === undefined) return processHost;
  const errors = stderr ? toOutputStream(stderr) : processHost.stderr;
  // A handler may run another command with its own context as the options.
  const outer = runOf(options)?.host;
  return {
    onProgress: outer?.onProgress,
    answer: outer?.answer,
    env: env ?? processHost.env,
    get cwd(): string {
      return cwd ?? processHost.cwd;
    },
    stdin: stdin === undefined ? processHost.stdin : toInputStream(stdin, errors),
    ownsStdin: stdin === undefined || isProcessStdin(stdin),
    stdout: stdout ? toOutputStream(stdout) : processHost.stdout,
    stderr: errors,
  };
}

/** The items of `outputEach` must be read before the cleanup, which may close what they come from. */
async function dispatchWhole(state: Run): Promise<Handled | undefined> {
  const handled = await dispatch(state);
  if (!handled || !state.line?.level.definition.outputEach) return handled;
  return (await import("./each.ts")).consumeItems(state, handled, undefined);
}

/**
 * Runs a command on the given words, and never ends the process.
 *
 * Gives the handler's result, after the after-hooks. Help and version print and give `undefined`. A usage failure
 * prints to stderr and gives its {@link UsageError}. Any other error rejects.
 */
export async function run<Root extends RootCommand>(
  root: Root,
  argv: readonly string[],
  options: RunOptions = {},
): Promise<ResultOf<Root> | UsageError | undefined> {
  const { signal } = options;
  signal?.throwIfAborted();
  const state = createRun(root, argv, hostOf(options), options.prog);
  state.keepsResult = true;
  const letGo = stopOnAbort(state.lifetime, signal);
  try {
    return (await supervise(state.lifetime, dispatchWhole(state)))?.result as ResultOf<Root>;
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof UsageError)) throw error;
    const { reportFailure } = await import("./report.ts");
    const reported = (await reportFailure(state, error)).error;
    if (reported instanceof UsageError) return reported;
    throw reported;
  } finally {
    letGo();
  }
}
