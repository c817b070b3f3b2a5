import { type Env, INNER_STREAM, type InputStream, type OutputStream } from "../../platform/host.ts";
import type { Context } from "../command/context.ts";
import { CliError } from "../command/errors.ts";
import { defer, fail, type Lifetime, signalOf } from "./lifetime.ts";
import type { Run } from "./state.ts";

/** Writes nothing for an abandoned run, and stops the run when the stream cannot be written to. */
function write(lifetime: Lifetime, stream: OutputStream, data: string | Uint8Array): void {
  if (lifetime.abandoned && lifetime.phase === "ended") return;
  try {
    stream.write(data);
  } catch (error) {
    if (error instanceof CliError) fail(lifetime, error);
    // Cleanup that prints must not be cut short by the same closed pipe that ended the handler.
    if (!(error instanceof CliError && lifetime.phase === "cleaning")) throw error;
  }
}

function guarded(lifetime: Lifetime, stream: OutputStream): OutputStream {
  return {
    [Symbol.for(INNER_STREAM)]: stream,
    write: (data) => write(lifetime, stream, data),
    get isTTY(): boolean {
      return stream.isTTY;
    },
    get columns(): number | undefined {
      return stream.columns;
    },
  };
}

/** The key under which a context holds its run. A copy made by spreading keeps it, and every copy of Cheer knows it. */
const RUN = Symbol.for("cheer.run");

/** The run that a context belongs to. One that was built by hand has none. */
export function runOf(context: object): Run | undefined {
  return (context as { [RUN]?: Run })[RUN];
}

/** The getters keep a run from paying for what its handler never asks for. */
export function createContext(run: Run, path: readonly string[]): Context {
  const { host, lifetime, json = false } = run;
  let stdout: OutputStream | undefined;
  let stderr: OutputStream | undefined;
  const context: Context & { [RUN]: Run } = {
    [RUN]: run,
    root: run.root,
    prog: run.prog,
    path: path.slice(),
    argv: run.argv,
    json,
    print: (line = "") => write(lifetime, json ? host.stderr : host.stdout, `${line}\n`),
    source: (name) => run.values?.get(name)?.origin?.source,
    defer: (cleanup) => defer(lifetime, cleanup),
    get env(): Env {
      return host.env;
    },
    get cwd(): string {
      return host.cwd;
    },
    get stdin(): InputStream {
      return host.stdin;
    },
    get stdout(): OutputStream {
      stdout ??= guarded(lifetime, host.stdout);
      return stdout;
    },
    get stderr(): OutputStream {
      stderr ??= guarded(lifetime, host.stderr);
      return stderr;
    },
    // The first read makes `main` listen for signals, and `{ ...context }` reads it too. From then on Ctrl-C waits for
    // the event loop, so the kit reads the signal with `stopSignal`, which goes round this getter.
    get signal(): AbortSignal {
      return signalOf(lifetime);
    },
  };
  return context;
}

/** What a renderer returned, with a newline at its end unless it is nothing. */
export function asLine(rendered: unknown): string {
  const text = `${rendered ?? ""}`;
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}
