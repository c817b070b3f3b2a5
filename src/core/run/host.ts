import { isTerminal, write } from "#platform/process";
import type { Env, Host, InputStream, OutputStream } from "../../platform/host.ts";
import { processEnv, terminalColumns, workingFolder } from "../../platform/process.ts";
import { CliError, QuietExit } from "../command/errors.ts";
import { type OpenStdin, openStdin } from "./stdin.ts";

/** What a shell reports for a program that a closed pipe has ended. */
export const CLOSED_PIPE = 141;

/** A failed write as a run reports it: a `QuietExit` for a closed pipe, and a `CliError` for the rest. */
export function writeFailure(fd: number, cause: unknown): CliError {
  const { code, message } = cause as NodeJS.ErrnoException;
  if (code === "EPIPE" || code === "ECONNRESET" || code === "EOF") {
    return new QuietExit("the reader has gone", { exitCode: CLOSED_PIPE });
  }
  const reason = code === "ENOSPC" ? "no space left on device" : message;
  const hint = code === "ENOSPC" ? "the output is incomplete; free some disk space and try again" : undefined;
  return new CliError(`cannot write to ${fd === 1 ? "stdout" : "stderr"}: ${reason}`, { hint, cause });
}

function outputStream(fd: 1 | 2): OutputStream & { readonly fd: number } {
  return {
    fd,
    write(data): void {
      try {
        write(fd, data);
      } catch (cause) {
        throw writeFailure(fd, cause);
      }
    },
    get isTTY(): boolean {
      return isTerminal(fd);
    },
    get columns(): number | undefined {
      return terminalColumns(fd);
    },
  };
}

/** Marks the stream of the process's own stdin, so that a command from another copy of Cheer knows it too. */
const PROCESS_STDIN = "cheer.processStdin";

let opened: OpenStdin | undefined;
let stderr: OutputStream | undefined;

function openProcessStdin(): OpenStdin {
  const open = openStdin(isTerminal(0), processHost.stderr);
  Object.defineProperty(open.stdin, Symbol.for(PROCESS_STDIN), { value: true });
  return open;
}

export function isProcessStdin(stdin: unknown): boolean {
  return Symbol.for(PROCESS_STDIN) in Object(stdin);
}

/** The process as the world around a run. Each part is made when it is first asked for. */
export const processHost: Host = {
  get env(): Env {
    return processEnv();
  },
  get cwd(): string {
    return workingFolder();
  },
  get stdin(): InputStream {
    opened ??= openProcessStdin();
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
