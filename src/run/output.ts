import { CliError, QuietExit } from "../command/errors.ts";

/** Taken now, so that an app which replaces `console.log` does not redirect `print` too. */
const log = console.log;

/**
 * Only `writeSync` of `node:fs` both waits for a slow reader and reports errors, but loading it takes a third as long
 * as Bun's whole start. So the first few short writes of a young process go without it.
 */
const QUICK = { writes: 64, length: 16_384, ageMs: 100 };

/** What a shell reports for a program that a closed pipe has ended. */
export const CLOSED_PIPE = 141;

let quickWrites = 0;
let isPipe = false;
let isDevice = true;

/** Looks at what stdout is, which allows the quick writes. */
export async function inspectStdout(): Promise<void> {
  if (process.platform === "win32") return;
  const stats = await Bun.stdout.stat();
  isPipe = stats.isFIFO() || stats.isSocket();
  isDevice = stats.isCharacterDevice();
  quickWrites = QUICK.writes;
}

/** False only where it is already known that a stream is no terminal. */
export function mayBeTerminal(fd: 1 | 2): boolean {
  return fd === 2 || isDevice;
}

function writeQuickly(text: string): boolean {
  if (quickWrites-- <= 0 || !text || text.length > QUICK.length || performance.now() > QUICK.ageMs) return false;
  if (isPipe) {
    // `console.log` waits for the reader. It cannot see a closed pipe, but a later write will.
    if (!text.endsWith("\n")) return false;
    log(text.slice(0, -1));
    return true;
  }
  // A short write to a file or device is over when `Bun.write` returns. If it failed, `writeSync` will say why.
  const written = Bun.write(1 as unknown as string, text);
  if (Bun.peek.status(written) !== "rejected") return true;
  written.catch(() => {});
  return false;
}

/** Writes all of the data before it returns. Throws a `QuietExit` at a closed pipe, a `CliError` at other failures. */
export function writeTo(fd: 1 | 2, data: string | Uint8Array): void {
  if (fd === 1 && typeof data === "string" && writeQuickly(data)) return;
  const { writeSync } = require("node:fs") as typeof import("node:fs");
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(fd, bytes, done);
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      // Touching `process.stdout` makes a pipe non-blocking, so a full one must be waited for here.
      if (code === "EAGAIN") Bun.sleepSync(1);
      else if (code === "EPIPE" || code === "ECONNRESET")
        throw new QuietExit("the reader has gone", { exitCode: CLOSED_PIPE });
      else {
        const reason = code === "ENOSPC" ? "no space left on device" : message;
        const hint = code === "ENOSPC" ? "the output is incomplete; free some disk space and try again" : undefined;
        throw new CliError(`cannot write to ${fd === 1 ? "stdout" : "stderr"}: ${reason}`, { hint, cause });
      }
    }
  }
}
