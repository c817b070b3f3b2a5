// No runtime has `dup2`, so the spawn functions are wrapped to keep children from writing to our stdout.
import childProcess from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import { replace } from "./capture.ts";

type Options = { stdio?: unknown; stdout?: unknown; stderr?: unknown };

/** An entry of `stdio`, with stderr in the place of this process's stdout. */
function offStdout(target: unknown, fd: number): unknown {
  const isStdout = target === 1 || Object(target).fd === 1;
  return isStdout || (target === "inherit" && fd === 1) ? 2 : target;
}

/** An argument of a function that starts a child. Only its options are changed. */
function redirected(argument: unknown): unknown {
  const { stdio, stdout, stderr } = Object(argument) as Options;
  if (!stdio && !stdout && !stderr) return argument;
  const list = stdio === "inherit" ? [stdio, stdio, stdio] : stdio;
  return {
    ...(argument as Options),
    ...(Array.isArray(list) && { stdio: list.map((target, fd) => offStdout(target, fd)) }),
    ...(stdout !== undefined && { stdout: offStdout(stdout, 1) }),
    ...(stderr !== undefined && { stderr: offStdout(stderr, 2) }),
  };
}

function redirect(owner: object, name: string): () => void {
  return replace(
    owner,
    name,
    (original) =>
      function (this: unknown, ...args) {
        return original.apply(
          this,
          args.map((argument) => redirected(argument)),
        );
      },
  );
}

/** Makes `Bun.$` quiet, and gives what it would have shown to the run that awaits it. */
function divertShell(): (() => void)[] {
  const shell = Bun.$.ShellPromise.prototype;
  const settled = new WeakSet<object>();
  const noting = (name: string): (() => void) =>
    replace(
      shell,
      name,
      (original) =>
        function (this: object, ...args) {
          if (name !== "quiet" || args[0] !== false) settled.add(this);
          return original.apply(this, args);
        },
    );
  const show = (output: unknown): void => {
    const { stdout, stderr } = Object(output) as Partial<Bun.$.ShellOutput>;
    if (stdout?.length) process.stdout.write(stdout);
    if (stderr?.length) process.stderr.write(stderr);
  };
  const awaiting = replace(
    shell,
    "then",
    (original) =>
      function (this: Bun.$.ShellPromise, ...args) {
        if (!settled.has(this)) original.call(this.quiet(), show, show);
        return original.apply(this, args);
      },
  );
  return [awaiting, ...["quiet", "text", "json", "lines", "arrayBuffer", "bytes", "blob"].map((name) => noting(name))];
}

/** Sends to stderr what children would write to this process's stdout. Gives the undo. */
export function divertChildOutput(): () => void {
  // Bun's `node:child_process` is built on its own two functions.
  const undo =
    typeof Bun === "object"
      ? [redirect(Bun, "spawn"), redirect(Bun, "spawnSync"), ...divertShell()]
      : [
          redirect(childProcess.ChildProcess.prototype, "spawn"),
          ...["spawn", "spawnSync", "execSync", "execFileSync"].map((name) => redirect(childProcess, name)),
        ];
  syncBuiltinESMExports();
  return () => {
    for (const restore of undo) restore();
    syncBuiltinESMExports();
  };
}
