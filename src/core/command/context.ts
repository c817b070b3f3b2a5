import type { Env, InputStream, OutputStream } from "../../platform/host.ts";
import type { RootCommand } from "./mountable.ts";

/** Where a value came from, strongest first. */
export type Source = "argv" | "env" | "config" | "prompt" | "default";

/** The second parameter of every hook and handler. Its functions work when destructured. */
export interface Context {
  /** The root command. */
  readonly root: RootCommand;
  /** The program's name. */
  readonly prog: string;
  /** The names of the subcommands that lead to this one, such as `["db", "migrate"]`. */
  readonly path: readonly string[];
  /** The words of the command line, after the program's name. */
  readonly argv: readonly string[];
  /** The environment variables. Use this in place of `process.env`, so that tests can set them. */
  readonly env: Env;
  /** The working folder. Use this in place of `process.cwd()`, so that tests can set it. */
  readonly cwd: string;
  /** Writes one line to stdout, or to stderr under `--json`. */
  readonly print: (line?: string) => void;
  /** Whether `--json` was given. */
  readonly json: boolean;
  /** Standard output. All that you write reaches even a slow reader. If the reader closes the pipe, the run ends. */
  readonly stdout: OutputStream;
  /** Standard error. */
  readonly stderr: OutputStream;
  /** Standard input. */
  readonly stdin: InputStream;
  /** Where the value of an option or argument came from, or `undefined` if it has none. */
  readonly source: (name: string) => Source | undefined;
  /** Aborts on Ctrl-C, SIGTERM, and a SIGHUP that the program does not listen for. The handler then has two seconds to end. */
  readonly signal: AbortSignal;
  /** Registers a cleanup function. It runs once, after success, an error or a signal. The last one added runs first. */
  readonly defer: (cleanup: () => unknown) => void;
}
