import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import type { Writable } from "node:stream";
import { type Exit, exitOf } from "../../../platform/child-exit.ts";
import type { Env } from "../../../platform/host.ts";
import { OS } from "../../../platform/process.ts";
import { systemProgram } from "../../../platform/which.ts";
import { batchFileArguments, isBatchFile, PERCENT_VARIABLE } from "./batch-file.ts";
import type { Pipes } from "./pipes.ts";

/** A program to start, and where its streams go. */
export interface Launch {
  /** The program's file. */
  readonly path: string;
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly env: Env;
  /** `inherit` gives it this process's streams. `stderr` does too, but with stderr for its stdout. */
  readonly streams: "pipe" | "inherit" | "stderr";
  readonly hasInput: boolean;
  onOutput(stream: "stdout" | "stderr", chunk: Uint8Array): void;
}

/** A program that was started. */
export interface Child {
  /** Its id, for as long as it runs. */
  pid(): number | undefined;
  /** Rejects with the system's error if it could not start. */
  readonly exited: Promise<Exit>;
  /** Gives it its input as fast as it reads, then the end of it. Rejects only if the chunks do. */
  feed(chunks: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>): Promise<void>;
  /** Once it has exited, waits for the rest of its output. */
  drain(): Promise<void>;
  /** Closes this end of its pipes. */
  close(): void;
}

/** A child's background process may hold the pipes open forever, so reading stops after this many waits. */
const DRAIN_TURNS = 20;
const DRAIN_TURN_MS = 50;

function spawnProgram(
  { path, argv: [name, ...args], cwd, env, streams, hasInput }: Launch,
  pipes: Pipes | undefined,
): ChildProcess {
  const [stdin, stdout, stderr] = pipes?.childEnds ?? (["pipe", "pipe", "pipe"] as const);
  const input = hasInput ? stdin : streams === "pipe" ? "ignore" : "inherit";
  const stdio: StdioOptions = streams === "pipe" ? [input, stdout, stderr] : [input, streams === "stderr" ? 2 : 1, 2];
  if (OS !== "win32") return spawn(path, args, { cwd, env, stdio, ...(name && { argv0: name }) });
  if (!isBatchFile(path)) return spawn(path, args, { cwd, env, stdio });
  return spawn(systemProgram("cmd.exe"), batchFileArguments([path, ...args]), {
    cwd,
    env: { ...env, [PERCENT_VARIABLE]: "%" },
    stdio,
    windowsVerbatimArguments: true,
  });
}

function written(stdin: Writable, chunk: string | Uint8Array): Promise<boolean> {
  return new Promise((resolve) => stdin.write(chunk, (error) => resolve(!error)));
}

/** Starts a program. The system's refusal is thrown, or comes through `exited`. The caller closes `pipes`. */
export function startChild(launch: Launch, pipes: Pipes | undefined): Child {
  const child = spawnProgram(launch, pipes);
  pipes?.closeChildEnds();
  const { stdin, stdout, stderr } = pipes ?? child;
  let hasExited = false;
  child.on("exit", () => {
    hasExited = true;
  });
  let openPipes = 0;
  let onDrained = (): void => {};
  for (const name of ["stdout", "stderr"] as const) {
    const pipe = name === "stdout" ? stdout : stderr;
    if (pipe) openPipes++;
    pipe?.on("data", (chunk: Uint8Array) => launch.onOutput(name, chunk));
    pipe?.on("close", () => --openPipes || onDrained());
  }
  // A program need not read its input.
  stdin?.on("error", () => {});

  return {
    pid: () => (hasExited ? undefined : child.pid),
    exited: exitOf(child, "exit"),
    async feed(chunks): Promise<void> {
      for await (const chunk of chunks) if (!stdin || hasExited || !(await written(stdin, chunk))) break;
      stdin?.end();
    },
    async drain(): Promise<void> {
      // Count waits, not elapsed time: on a busy machine a second may pass before the pipes have been read.
      for (let turn = 0; openPipes && turn < DRAIN_TURNS; turn++) {
        await new Promise<void>((resolve) => {
          const timer = setTimeout(resolve, DRAIN_TURN_MS);
          onDrained = (): void => {
            clearTimeout(timer);
            resolve();
          };
        });
      }
    },
    close(): void {
      for (const pipe of [stdin, stdout, stderr]) pipe?.destroy();
    },
  };
}
