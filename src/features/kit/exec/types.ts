import type { Env } from "../../../platform/host.ts";

/** What `exec` takes. */
export interface ExecOptions {
  /** Variables to add to the run's environment. `undefined` removes one. */
  readonly env?: Env | undefined;
  /** The folder to run in, relative to the run's working folder. */
  readonly cwd?: string | undefined;
  /** What the program reads. Defaults to nothing, or with `interactive` to the run's stdin. */
  readonly stdin?: string | Uint8Array | AsyncIterable<string | Uint8Array> | undefined;
  /** With `false`, an exit code other than 0 is a result and not an error. */
  readonly check?: boolean | undefined;
  /** Also writes its output to the run's streams as it comes. Under `--json`, all of it goes to stderr. */
  readonly show?: boolean | undefined;
  /** Gives it the terminal, as an editor or a pager needs. Nothing is captured, and Ctrl-C does not stop the run. */
  readonly interactive?: boolean | undefined;
}

/** What a program wrote, and how it ended. */
export interface ExecResult {
  /** All of its stdout, with any final newline. */
  readonly stdout: string;
  /** All of its stderr. */
  readonly stderr: string;
  /** Its exit code; 128 plus the signal's number if a signal ended it. */
  readonly exitCode: number;
}
