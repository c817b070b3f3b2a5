import type { InputStream, OutputStream } from "../command/context.ts";
import { mayBeTerminal, writeTo } from "./output.ts";
import type { Host } from "./state.ts";
import { readerOf } from "./stdin.ts";

/** Asks without `process.stdout` or `process.stdin`, whose first use takes longer than Bun's whole start. */
function isTerminal(fd: number): boolean {
  return (require("node:tty") as typeof import("node:tty")).isatty(fd);
}

function outputStream(fd: 1 | 2): OutputStream {
  return {
    write: (data) => writeTo(fd, data),
    get isTTY(): boolean {
      return mayBeTerminal(fd) && isTerminal(fd);
    },
    get columns(): number | undefined {
      return this.isTTY ? (fd === 1 ? process.stdout : process.stderr).columns : undefined;
    },
  };
}

let reader: ReturnType<typeof readerOf> | undefined;

function stdinReader(): ReturnType<typeof readerOf> {
  reader ??= readerOf(() => Bun.stdin.stream());
  return reader;
}

/** The process's own stdin, which is the only one that a prompt can read. */
export const processStdin: InputStream = {
  text: () => stdinReader().text(),
  lines: () => stdinReader().lines(),
  get isTTY(): boolean {
    return isTerminal(0);
  },
};

/** The process as the world around a run. */
export const processHost: Host = {
  env: process.env,
  get cwd(): string {
    return process.cwd();
  },
  stdin: processStdin,
  stdout: outputStream(1),
  stderr: outputStream(2),
};
