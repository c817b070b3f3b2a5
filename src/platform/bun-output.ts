// What Bun writes natively, past the console and the streams. The names `kWriteStreamFastPath` and `ShellPromise` are
// private to Bun, so `test/platform/private-names.test.ts` checks that they are still there.
import { type Interceptor, intercept, type Undo, undoAll } from "./intercept.ts";

/** The methods after which a `Bun.$` command shows nothing. */
const QUIET_METHODS = ["quiet", "text", "json", "lines", "arrayBuffer", "bytes", "blob"];

/** Bun's `write` goes straight to a native writer if the stream holds one, and otherwise to `_write`, as Node's does. */
export function hideNativeWriter(stream: object): Undo | undefined {
  const key = Object.getOwnPropertySymbols(stream).find(({ description }) => description === "kWriteStreamFastPath");
  if (!key) return undefined;
  const writer: unknown = Reflect.get(stream, key);
  Reflect.set(stream, key, undefined);
  return () => void Reflect.set(stream, key, writer);
}

/**
 * Intercepts the two functions that all of Bun's `node:child_process` is built on, and sends what `Bun.$` shows through
 * the process's streams. On another runtime it gives `undefined`.
 */
export function interceptBunChildren(onSpawn: Interceptor): Undo | undefined {
  if (typeof Bun !== "object") return undefined;
  return undoAll([intercept(Bun, "spawn", onSpawn), intercept(Bun, "spawnSync", onSpawn), relayShellOutput()]);
}

/** Makes `Bun.$` quiet, and writes what it would have shown on behalf of the code that awaits it. */
function relayShellOutput(): Undo {
  const shell = Bun.$.ShellPromise.prototype;
  const quiet = new WeakSet<object>();
  const show = (output: unknown): void => {
    const { stdout, stderr } = Object(output) as Partial<Bun.$.ShellOutput>;
    if (stdout?.length) process.stdout.write(stdout);
    if (stderr?.length) process.stderr.write(stderr);
  };
  return undoAll([
    intercept(shell, "then", (args, then, self) => {
      if (!quiet.has(self as object)) then.call((self as Bun.$.ShellPromise).quiet(), show, show);
      return then.apply(self, args);
    }),
    ...QUIET_METHODS.map((name) =>
      intercept(shell, name, (args, original, self) => {
        if (name !== "quiet" || args[0] !== false) quiet.add(self as object);
        return original.apply(self, args);
      }),
    ),
  ]);
}
