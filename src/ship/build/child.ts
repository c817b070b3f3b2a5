import { spawn } from "node:child_process";
import type { Readable } from "node:stream";
import { CliError } from "../../core/command/errors.ts";
import { exitOf } from "../../platform/child-exit.ts";
import { startGuard } from "../../platform/guard.ts";
import { sendSignal } from "../../platform/processes.ts";

/** Where and how a child process runs. */
export interface ChildOptions {
  cwd: string;
  env?: Record<string, string | undefined> | undefined;
  signal?: AbortSignal | undefined;
  input?: string;
  /** Milliseconds after which it is killed. */
  timeout?: number;
}

/** How a child process ended, and what it wrote. */
export interface ChildResult {
  ok: boolean;
  timedOut: boolean;
  stdout: string;
  stderr: string;
}

const grouped = process.platform !== "win32";

/**
 * Runs a program to its end. An abort stops it, waits until it is gone, and rejects with the signal's reason.
 * It does not outlive this process, even one that is killed. Unlike the kit's `exec`, it gets no terminal.
 */
export async function runChild(argv: string[], options: ChildOptions): Promise<ChildResult> {
  const { cwd, env, signal, input, timeout } = options;
  const deadline = timeout === undefined ? undefined : AbortSignal.timeout(timeout);
  signal?.throwIfAborted();
  const [program = "", ...args] = argv;
  // A build runs the code of every dependency, and none of it may see the key that signs updates.
  const { CHEER_UPDATE_KEY: _, ...withoutKey } = env ?? process.env;
  // On Windows the system ends a process's children with it.
  const guard = grouped ? startGuard() : undefined;
  let stop = (): void => {};
  try {
    // In a group of its own, Ctrl-C reaches it only through `signal`, and cannot be mistaken for a failure.
    const child = spawn(program, args, { cwd, env: withoutKey, detached: grouped, windowsHide: true });
    const { pid } = child;
    if (pid !== undefined) {
      guard?.add(-pid);
      stop = (): void => void sendSignal(grouped ? -pid : pid, "SIGKILL");
    }
    for (const each of [signal, deadline]) each?.addEventListener("abort", stop);
    // A child need not read its input.
    child.stdin?.on("error", () => {}).end(input);
    const [stdout, stderr] = [collect(child.stdout), collect(child.stderr)];
    const { exitCode } = await exitOf(child, "close").catch((cause: Error) => {
      throw new CliError(`cannot start ${program}: ${cause.message}`, { cause });
    });
    signal?.throwIfAborted();
    return { ok: exitCode === 0, timedOut: deadline?.aborted ?? false, stdout: stdout(), stderr: stderr() };
  } finally {
    for (const each of [signal, deadline]) each?.removeEventListener("abort", stop);
    guard?.dismiss();
  }
}

function collect(stream: Readable | null): () => string {
  const chunks: Buffer[] = [];
  stream?.on("data", (chunk: Buffer) => chunks.push(chunk));
  return () => Buffer.concat(chunks).toString();
}
