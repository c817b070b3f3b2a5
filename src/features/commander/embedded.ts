// Runs a line of commander inside a larger process: for `run`, the test runner and the REPL.
// commander and its actions use `process` itself, so for one line at a time that stands for the run's host.
import { AsyncLocalStorage } from "node:async_hooks";
import { Readable } from "node:stream";
import { QuietExit } from "../../core/command/errors.ts";
import { processHost } from "../../core/run/host.ts";
import { stopSignalOf } from "../../core/run/lifetime.ts";
import type { Run } from "../../core/run/state.ts";
import { type Capture, capturing, currentCapture } from "../../platform/capture.ts";
import type { Env, Host } from "../../platform/host.ts";
import type { Undo } from "../../platform/intercept.ts";
import { nextTurn, returnToFolder } from "../../platform/process.ts";
import type { CommanderCommand } from "./program.ts";

type Defer = (undo: Undo) => void;
type Parse = (defer: Defer) => Promise<void>;

let lastInLine: Promise<unknown> | undefined;
const ownCaptures = new WeakSet<object>();

/** Waits for its turn, and then calls `parse`. Rejects with a `QuietExit` where the program exits with a failure. */
export async function runEmbedded(program: CommanderCommand, run: Run, parse: Parse): Promise<void> {
  // An action that runs another line has the turn already.
  if (ownCaptures.has(currentCapture() ?? {})) return runNow(program, run, parse);
  const start = (): Promise<void> => runNow(program, run, parse);
  // The extra turn lets the run before this one collect its `process.exitCode`.
  const work = lastInLine ? lastInLine.then(nextTurn).then(start) : start();
  const settled = work.catch(() => {});
  lastInLine = settled;
  await settled;
  if (lastInLine === settled) lastInLine = undefined;
  return work;
}

async function runNow(program: CommanderCommand, run: Run, parse: Parse): Promise<void> {
  const undos: Undo[] = [];
  const defer: Defer = (undo) => void undos.unshift(undo);
  const signal = stopSignalOf(run.lifetime);
  signal.throwIfAborted();
  let end: (reason: unknown) => void = () => {};
  let hasEnded = false;
  // An action may catch what `process.exit` throws here, but the line is over all the same.
  const ended = new Promise<never>((_, reject) => {
    end = (reason): void => {
      hasEnded = true;
      reject(reason);
    };
  });
  signal.addEventListener("abort", () => end(signal.reason));
  // The host may itself write to the process's streams, which must not come back here.
  const write = AsyncLocalStorage.bind<Capture["write"]>((stream, data) => run.host[stream].write(data));
  const capture: Capture = {
    write: (stream, data) => void (hasEnded || write(stream, data)),
    exit(code): never {
      const exit = new QuietExit("process.exit was called", { exitCode: Number(code ?? process.exitCode ?? 0) });
      end(exit);
      throw exit;
    },
  };
  ownCaptures.add(capture);
  try {
    forgetLastLine(program);
    standInForProcess(run, defer);
    await capturing(capture, () => Promise.race([ended, parse(defer)]));
  } catch (thrown) {
    const error = isFromExitOverride(thrown) ? new QuietExit(thrown.message, { ...thrown, cause: thrown }) : thrown;
    if (!(error instanceof QuietExit && error.exitCode === 0)) throw error;
  } finally {
    for (const undo of undos) undo();
  }
}

/** commander has printed the message of such an error already. */
function isFromExitOverride(error: unknown): error is Error & { exitCode: number } {
  return error instanceof Error && error.name === "CommanderError" && "exitCode" in error;
}

function standInForProcess({ host, argv }: Run, defer: Defer): void {
  const [words, env, folder] = [process.argv, { ...process.env }, process.cwd()];
  defer(() => {
    process.argv = words;
    returnToFolder(folder);
  });
  process.argv = [...words.slice(0, 2), ...argv];
  if (host.cwd !== folder) process.chdir(host.cwd);
  if (host.env !== processHost.env) {
    defer(() => replaceEnv(env));
    replaceEnv({ ...host.env });
  }
  if (!host.ownsStdin) defer(replaceStdin(host));
}

/** Changes the object in place, since a module may have kept it. */
function replaceEnv(env: Env): void {
  for (const name of Object.keys(process.env)) if (env[name] === undefined) delete process.env[name];
  for (const [name, value] of Object.entries(env)) if (value !== undefined) process.env[name] = value;
}

function replaceStdin({ stdin }: Host): Undo {
  async function* chunks(): AsyncGenerator<Buffer> {
    yield Buffer.from(await stdin.text());
  }
  const stream = Object.assign(Readable.from(chunks(), { objectMode: false }), { isTTY: stdin.isTTY });
  const original = Object.getOwnPropertyDescriptor(process, "stdin") as PropertyDescriptor;
  Object.defineProperty(process, "stdin", { configurable: true, value: stream });
  return () => void Object.defineProperty(process, "stdin", original);
}

const firstValues = new WeakMap<CommanderCommand, Pick<CommanderCommand, "_optionValues" | "_optionValueSources">>();

/** Before version 13, commander keeps the options of one line for the next. */
function forgetLastLine(command: CommanderCommand): void {
  if (command.restoreStateBeforeParse) return;
  const first = firstValues.get(command) ?? {
    _optionValues: { ...command._optionValues },
    _optionValueSources: { ...command._optionValueSources },
  };
  firstValues.set(command, first);
  for (const key of ["_optionValues", "_optionValueSources"] as const) {
    for (const name of Object.keys(command[key])) delete command[key][name];
    Object.assign(command[key], first[key]);
  }
  for (const child of command.commands) forgetLastLine(child);
}
