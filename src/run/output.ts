import { CliError, QuietExit } from "../command/errors.ts";

/** Taken now, so that an app which replaces `console.log` does not redirect `print` too. */
const log = console.log;

/** What a shell reports for a program that a closed pipe has ended. */
export const CLOSED_PIPE = 141;

// Only `writeSync` of `node:fs` both waits for a slow reader and reports errors, but loading it takes as long as the
// rest of a short run. So the first few lines go without it.
const QUICK_WRITES = 64;
const QUICK_LENGTH = 16_384;
const QUICK_MS = 100;

let writes = 0;
let quickUntil = 0;
let canFillUp = false;

/** Writes a line the cheap way if that is still allowed. Gives whether it did. */
function writeQuickly(text: string): boolean {
  if (writes++ === 0 && process.platform !== "win32") {
    const { size, lastModified } = Bun.stdout;
    canFillUp = size !== Infinity || lastModified === Bun.file("/dev/full").lastModified;
    quickUntil = Date.now() + QUICK_MS;
  }
  if (writes > QUICK_WRITES || Date.now() > quickUntil || text.length > QUICK_LENGTH || !text.endsWith("\n")) {
    return false;
  }
  // On a pipe or terminal `console.log` waits for the reader. It cannot see a closed pipe, but a later write will.
  if (!canFillUp) log(text.slice(0, -1));
  return !canFillUp || writeToFile(text);
}

/** A short write to a file is over when `Bun.write` returns. If it failed, `writeSync` will find out why. */
function writeToFile(text: string): boolean {
  const written = Bun.write(1 as unknown as string, text);
  if (Bun.peek.status(written) !== "rejected") return true;
  written.catch(() => {});
  return false;
}

/** Writes all of the data before it returns. Throws a `QuietExit` at a closed pipe, a `CliError` at other failures. */
export function writeTo(fd: 1 | 2, data: string | Uint8Array): void {
  if (fd === 2 || typeof data !== "string" || !writeQuickly(data)) writeSurely(fd, data);
}

function writeSurely(fd: 1 | 2, data: string | Uint8Array): void {
  const { writeSync } = process.getBuiltinModule("node:fs");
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
