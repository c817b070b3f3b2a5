import { fstatSync, openSync } from "node:fs";
import { isatty, ReadStream } from "node:tty";
import type { StdinPlatform } from "../interface.ts";
import { readChunks } from "../read-chunks.ts";
import { typedLines } from "../typed-ahead.ts";
import { IS_DENO } from "./process.ts";

export const readStdin: StdinPlatform["readStdin"] = async function* (signal) {
  // Bun can run a script build too. Its `ReadStream` cannot be stopped, and would take the next line that is typed.
  if (process.versions["bun"]) return yield* (await import("../bun/stdin.ts")).readStdin(signal);
  if (yield* typedLines()) return;
  const stats = fstatSync(0);
  if (stats.isFile() || stats.isDirectory()) return yield* readChunks(0, signal);
  // Deno's `process.stdin` reads ahead, and that read holds the process for as long as the pipe stays open.
  if (IS_DENO && !isatty(0) && (yield* readOnDemand(signal))) return;
  if (signal.aborted) return;
  const stream = (isatty(0) && reopenTerminal()) || process.stdin;
  signal.addEventListener("abort", () => stream.destroy());
  try {
    yield* stream;
  } catch (error) {
    if (!signal.aborted) throw error;
  }
};

/** Reads a pipe only while a chunk is asked for. Returns false if the pipe is non-blocking, which needs a stream. */
async function* readOnDemand(signal: AbortSignal): AsyncGenerator<Uint8Array, boolean> {
  const chunks = readChunks(0, signal);
  try {
    for (;;) {
      const { done, value } = await new Promise<IteratorResult<Uint8Array>>((resolve, reject) => {
        const stop = (): void => resolve({ done: true, value: undefined });
        signal.addEventListener("abort", stop);
        chunks
          .next()
          .then(resolve, reject)
          .finally(() => signal.removeEventListener("abort", stop));
      });
      if (done) return true;
      yield value;
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EAGAIN") return false;
    throw error;
  }
}

/** Ctrl-D would end `process.stdin` for good, and prompts and the REPL's editor still need it. */
function reopenTerminal(): ReadStream | undefined {
  for (const path of process.platform === "win32" ? ["\\\\.\\CONIN$"] : ["/dev/stdin", "/dev/tty"]) {
    try {
      return new ReadStream(openSync(path, "r+"));
    } catch {
      // After `su`, the terminal still belongs to the first user.
    }
  }
  return undefined;
}
