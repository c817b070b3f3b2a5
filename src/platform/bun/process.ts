import type { ProcessPlatform } from "../interface.ts";
import { writeAll } from "../write-all.ts";

/** Taken now, so that an app which replaces `console.log` does not redirect `print` too. */
const log = console.log;

// Only `writeSync` of `node:fs` both waits for a slow reader and reports errors, but loading it takes as long as the
// rest of a short run. So the first few lines go without it.
const QUICK_WRITES = 64;
const QUICK_LENGTH = 16_384;
/** Counted from the start of the process. A program that has run this long does not notice the load. */
const QUICK_NANOSECONDS = 100e6;

let writes = 0;
let canFillUp = false;

/** Writes a line the cheap way if that is still allowed. Gives whether it did. */
function writeQuickly(text: string): boolean {
  if (process.platform === "win32" || text.length > QUICK_LENGTH || !text.endsWith("\n")) return false;
  if (writes++ === 0) {
    const { size, lastModified } = Bun.stdout;
    canFillUp = size !== Infinity || lastModified === Bun.file("/dev/full").lastModified;
  } else if (writes > QUICK_WRITES || Bun.nanoseconds() > QUICK_NANOSECONDS) return false;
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

// `import.meta.require` with a literal is the one way to load a built-in module late that `--trim` can follow.
function writeSurely(fd: 1 | 2, data: string | Uint8Array): void {
  writeAll(fd, data, import.meta.require("node:fs").writeSync, sleep);
}

export const write: ProcessPlatform["write"] = (fd, data) => {
  if (fd === 2 || typeof data !== "string" || !writeQuickly(data)) writeSurely(fd, data);
};

export const IS_DENO: ProcessPlatform["IS_DENO"] = false;

/** Bun's `console.log` already waits for a slow reader. */
export function prepareOutput(): void {}

/** Asks what `node:tty` would, without loading it or `process.stdout`, whose first use outlasts Bun's whole start. */
export const isTerminal: ProcessPlatform["isTerminal"] = (fd) =>
  (process.binding("tty_wrap") as { isTTY(fd: number): boolean }).isTTY(fd);

export const sleep: ProcessPlatform["sleep"] = (milliseconds) => Bun.sleepSync(milliseconds);

export const processEnv: ProcessPlatform["processEnv"] = () => process.env;

export const readProcFile: ProcessPlatform["readProcFile"] = (name) => {
  try {
    return import.meta.require("node:fs").readFileSync(`/proc/self/${name}`);
  } catch {
    return undefined;
  }
};

export const withResolvers: ProcessPlatform["withResolvers"] = () => Promise.withResolvers();

// `Bun.file` would give 0 for a file that is missing.
export const fileSize: ProcessPlatform["fileSize"] = (path) => {
  try {
    const stats = import.meta.require("node:fs").statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
};
