import type { Env, InputStream, OutputStream } from "../command/context.ts";
import { GRACE_MS } from "./lifetime.ts";
import { writeTo } from "./output.ts";
import type { Host } from "./state.ts";
import { type OpenStdin, openStdin } from "./stdin.ts";

/** Asks what `node:tty` would, without loading it or `process.stdout`, whose first use outlasts Bun's whole start. */
function isTerminal(fd: number): boolean {
  return (process.binding("tty_wrap") as { isTTY(fd: number): boolean }).isTTY(fd);
}

function outputStream(fd: 1 | 2): OutputStream {
  return {
    write: (data) => writeTo(fd, data),
    get isTTY(): boolean {
      return isTerminal(fd);
    },
    get columns(): number | undefined {
      return this.isTTY ? (fd === 1 ? process.stdout : process.stderr).columns : undefined;
    },
  };
}

let opened: OpenStdin | undefined;
let stderr: OutputStream | undefined;

/** The process as the world around a run. Each part is made when it is first asked for. */
export const processHost: Host = {
  get env(): Env {
    return process.env;
  },
  get cwd(): string {
    return process.cwd();
  },
  get stdin(): InputStream {
    opened ??= openStdin(isTerminal(0));
    return opened.stdin;
  },
  ownsStdin: true,
  stdout: outputStream(1),
  get stderr(): OutputStream {
    stderr ??= outputStream(2);
    return stderr;
  },
};

/** Lets the process end although its stdin has not. */
export function releaseStdin(): void {
  opened?.release();
}

/** For a run that is not the whole process. The function it gives takes back any exit code set since, as the run's. */
export function claimExitCode(): () => number {
  const before = process.exitCode ?? 0;
  return () => {
    const now = process.exitCode ?? 0;
    if (now === before) return 0;
    process.exitCode = before;
    return Number(now);
  };
}

/** Keeps a server or timer that a failed handler left behind from holding the process for longer than the grace time. */
export function exitDespiteLeftovers(): void {
  setTimeout(() => process.exit(), GRACE_MS).unref();
}
