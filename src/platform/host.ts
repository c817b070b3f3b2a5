/** Environment variables by name. */
export type Env = Readonly<Record<string, string | undefined>>;

export function homeOf(env: Env): string | undefined {
  return env["HOME"] || env["USERPROFILE"];
}

/** Whether a typed path starts with `~/`. No shell expands that in `--file=~/a`, so Cheer does. */
export function startsAtHome(path: string): boolean {
  return /^~[\\/]/.test(path);
}

/** A run's stdout or stderr. */
export interface OutputStream {
  /** Writes text or bytes as they are, with no newline added. */
  write(data: string | Uint8Array): void;
  /** Whether the stream is a terminal. */
  readonly isTTY: boolean;
  /** The terminal's width, if it is one. */
  readonly columns: number | undefined;
}

/** A run's stdin. */
export interface InputStream {
  /** All that is left of the input. It is read as UTF-8, or as UTF-16 after a byte-order mark. */
  text(): Promise<string>;
  /** Each line as it arrives, without its LF or CRLF. */
  lines(): AsyncIterable<string>;
  /** Whether the stream is a terminal. */
  readonly isTTY: boolean;
}

/** The key under which a stream that only passes data on holds the stream behind it, in every copy of Cheer. */
export const INNER_STREAM = "cheer.innerStream";

/** How far one call of the kit's `progress` has come. */
export interface ProgressReport {
  /** One line, with secrets masked. */
  readonly title: string;
  readonly done: number;
  readonly total: number | undefined;
}

/** All that a run takes from the world around it. */
export interface Host {
  readonly env: Env;
  readonly cwd: string;
  readonly stdin: InputStream;
  /** Whether `stdin` stands for the process's own, which is the only one that a prompt can read. */
  readonly ownsStdin: boolean;
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  /** The text of a piped `--config`. A pipe can be read only once, so runs that share it get this copy. */
  readonly pipedConfig?: string | undefined;
  /** Gets progress in place of stderr: at a task's start, at most ten times a second while it changes, and at its end. */
  readonly onProgress?: ((report: ProgressReport, task: object) => void) | undefined;
  /** Gives the answer to each question in place of the terminal, or throws. */
  readonly answer?: ((question: string) => string | boolean | readonly string[]) | undefined;
}
