// Watches what other code writes to the terminal. Touching the process's streams is slow, so it is loaded on need.
import { isTerminal } from "#platform/process";
import { attempt } from "./attempt.ts";
import { CONSOLE_METHODS, intercept, type Undo, undoAll } from "./intercept.ts";

/** Wraps a write. It must call `write` once, and return its result. */
export type Around = (data: string | Uint8Array, write: () => unknown) => unknown;

export function watchStream(stream: object, around: Around): Undo {
  return watch(stream, "write", around, ([data]) => asData(data));
}

/** Watches the console and the process's streams, as far as they lead to the terminal. */
export function watchProcessOutput(around: Around): Undo {
  const watchAll = (stream: object, methods: readonly string[]): Undo[] => [
    watchStream(stream, around),
    ...methods.map((name) => watch(console, name, around, (args) => endOfConsoleText(name, args))),
  ];
  return undoAll([
    ...watchAll(process.stderr, CONSOLE_METHODS.stderr),
    ...(isTerminal(1) ? watchAll(process.stdout, CONSOLE_METHODS.stdout) : []),
  ]);
}

/** `dataOf` returns what a call writes, or at least its end. */
function watch(owner: object, name: string, around: Around, dataOf: (args: unknown[]) => string | Uint8Array): Undo {
  if (typeof Reflect.get(owner, name) !== "function") return () => {};
  let isOn = true;
  // A frozen object refuses this, and its writes go unseen.
  const undo = attempt(() =>
    intercept(owner, name, (args, original) => {
      const write = (): unknown => original.apply(owner, args);
      return isOn ? around(dataOf(args), write) : write();
    }),
  );
  return () => {
    isOn = false;
    if (undo) attempt(undo);
  };
}

function endOfConsoleText(method: string, args: unknown[]): string | Uint8Array {
  if (method === "write") return Buffer.concat(args.map((arg) => Buffer.from(asData(arg))));
  const isSilent = method === "assert" ? args[0] : method.startsWith("group") && !args.length;
  return isSilent ? "" : "\n";
}

function asData(value: unknown): string | Uint8Array {
  return typeof value === "string" || value instanceof Uint8Array ? value : "";
}
