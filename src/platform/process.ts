// The parts of `process` that are the same on every runtime.
// Under `--trim`, a `process` that is passed on or returned, as by `process.on(...).on(...)`, keeps all of Bun.
import { isTerminal, readProcFile } from "#platform/process";

export { processEnv } from "#platform/process";

/** The operating system, as `process.platform` names it. */
export const OS: string = process.platform;

/** The words after the program's name. */
export function processWords(): string[] {
  return process.argv.slice(2);
}

export function workingFolder(): string {
  return process.cwd();
}

/** Goes back to a working folder that other code has left, if it is still there. */
export function returnToFolder(folder: string): void {
  try {
    if (process.cwd() !== folder) process.chdir(folder);
  } catch {}
}

/** The width of stdout or stderr, if it is a terminal. */
export function terminalColumns(fd: 1 | 2): number | undefined {
  if (!isTerminal(fd)) return undefined;
  return fd === 1 ? process.stdout.columns : process.stderr.columns;
}

/** Ends the process now, with a code or else the one that is set. */
export function exit(code?: number): never {
  return process.exit(code ?? process.exitCode);
}

/** Ends the process after a time, unless it ends by itself before. */
export function exitWithin(milliseconds: number): void {
  setTimeout(exit, milliseconds).unref();
}

export function setExitCode(code: number): void {
  process.exitCode = code;
}

/** Sets the exit code, unless one that tells of a failure is set already. */
export function failUnlessSet(code: number): void {
  if (!process.exitCode) process.exitCode = code;
}

/** For an embedded run. The returned function restores `process.exitCode`, and returns the code that the run set. */
export function claimExitCode(): () => number {
  const before = process.exitCode ?? 0;
  return () => {
    const now = process.exitCode ?? 0;
    if (now === before) return 0;
    process.exitCode = before;
    return Number(now);
  };
}

/** Calls a function at `process.exit`. Gives the way to undo that. */
export function onExit(listener: () => void): () => void {
  process.on("exit", listener);
  return () => void process.off("exit", listener);
}

/** Calls a function when nothing is left for the process to wait for. Gives the way to undo that. */
export function onceIdle(listener: () => void): () => void {
  process.once("beforeExit", listener);
  return () => void process.off("beforeExit", listener);
}

/**
 * Calls `onError` for a throw in a callback and for a rejection that nothing awaits, and `onIdle` when the process is
 * about to end because nothing is left to wait for.
 */
export function watchEventLoop(onError: (error: unknown) => void, onIdle: () => void): void {
  let hasTurned = false;
  process.on("uncaughtException", onError);
  process.on("unhandledRejection", onError);
  process.on("beforeExit", () => {
    // Bun reports a rejection from the loop's last turn too late to import the error printer, so add one more turn.
    if (hasTurned) onIdle();
    else setImmediate(() => {});
    hasTurned = true;
  });
}

/** Whether an error that nothing caught is a failed write to stdout or to stderr. */
export function outputThatRaised(error: unknown): 1 | 2 | undefined {
  const { fd, syscall } = Object(error) as { fd?: number; syscall?: string };
  if (syscall !== "write") return undefined;
  // Bun's streams write through copies of the descriptors.
  if (fd === 1 || process.stdout.errored === error) return 1;
  return fd === 2 || process.stderr.errored === error ? 2 : undefined;
}

/** Keeps the process alive until the function it gives is called. */
export function keepAlive(): () => void {
  const timer = setInterval(() => {}, 2 ** 30);
  return () => clearInterval(timer);
}

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/**
 * Whether any of these texts with U+FFFD in them, from the command line or the environment, was given as other bytes.
 * Only Linux can tell; elsewhere that is by far the likelier cause.
 */
export function wasMisdecoded(texts: readonly string[], source: "argv" | "env"): boolean {
  const bytes = readProcFile(source === "argv" ? "cmdline" : "environ");
  if (!bytes) return true;
  const words = Buffer.from(bytes).toString("latin1").split("\0");
  const invalid = words
    .map((word) => Buffer.from(word, "latin1"))
    .filter((word) => !word.equals(Buffer.from(`${word}`)));
  const decoded = invalid.join("\0");
  return decoded !== "" && texts.some((text) => decoded.includes(text));
}
