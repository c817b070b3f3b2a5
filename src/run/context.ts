import type { Context, OutputStream } from "../command/context.ts";
import { CliError } from "../command/errors.ts";
import type { Level } from "../command/level.ts";
import type { Lifetime } from "./lifetime.ts";
import type { Run } from "./state.ts";

/** A stream that writes nothing for an abandoned run, and stops the run when it cannot be written to. */
class RunStream implements OutputStream {
  private readonly stream: OutputStream;
  private readonly lifetime: Lifetime;

  constructor(stream: OutputStream, lifetime: Lifetime) {
    this.stream = stream;
    this.lifetime = lifetime;
  }

  readonly write = (data: string | Uint8Array): void => {
    if (this.lifetime.muted) return;
    try {
      this.stream.write(data);
    } catch (error) {
      if (!(error instanceof CliError)) throw error;
      this.lifetime.fail(error);
      // Cleanup that prints must not be cut short by the same closed pipe that ended the handler.
      if (!this.lifetime.cleaning) throw error;
    }
  };

  get isTTY(): boolean {
    return this.stream.isTTY;
  }

  get columns(): number | undefined {
    return this.stream.columns;
  }
}

export function createContext(run: Run, level: Level): Context {
  const { host, lifetime, json } = run;
  const stdout = new RunStream(host.stdout, lifetime);
  const stderr = new RunStream(host.stderr, lifetime);
  return {
    root: run.root,
    prog: run.prog,
    path: [...level.path],
    argv: run.argv,
    env: host.env,
    get cwd(): string {
      return host.cwd;
    },
    print: (line = "") => (json ? stderr : stdout).write(`${line}\n`),
    json,
    stdout,
    stderr,
    stdin: host.stdin,
    source: (name) => run.values?.get(name)?.origin?.source,
    get signal(): AbortSignal {
      return lifetime.signal;
    },
    defer: (cleanup) => lifetime.defer(cleanup),
  };
}
