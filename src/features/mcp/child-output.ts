// No runtime has `dup2`, so the spawn functions are wrapped to keep children from writing to our stdout.
import childProcess from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import { interceptBunChildren } from "../../platform/bun-output.ts";
import { type Interceptor, intercept, type Undo, undoAll } from "../../platform/intercept.ts";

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

/** Sends to stderr what children would write to this process's stdout. */
export function divertChildOutput(): Undo {
  const onSpawn: Interceptor = (args, spawn, self) => spawn.call(self, ...args.map((argument) => redirected(argument)));
  const undo =
    interceptBunChildren(onSpawn) ??
    undoAll([
      intercept(childProcess.ChildProcess.prototype, "spawn", onSpawn),
      ...["spawn", "spawnSync", "execSync", "execFileSync"].map((name) => intercept(childProcess, name, onSpawn)),
    ]);
  syncBuiltinESMExports();
  return () => {
    undo();
    syncBuiltinESMExports();
  };
}
