// Loaded only once something is drawn on the terminal, since touching the process's streams is slow.
import { isTerminal } from "#platform/process";
import { onExit } from "./process.ts";
import { listen } from "./signals.ts";

/** Wraps a write. It must call `write` once, and return its result. */
export type Around = (data: string | Uint8Array, write: () => unknown) => unknown;

type Method = (...args: unknown[]) => unknown;

/** Wraps a method in `around`, and returns the undo. `dataOf` returns what a call writes, or at least its end. */
function watch(
  owner: object,
  name: string,
  around: Around,
  dataOf: (args: unknown[]) => string | Uint8Array,
): () => void {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== "function") return () => {};
  const wasOwn = Object.hasOwn(owner, name);
  let isOn = true;
  const watched: Method = (...args) => {
    const write = (): unknown => original.apply(owner, args);
    return isOn ? around(dataOf(args), write) : write();
  };
  // A frozen object refuses this, and its writes go unseen.
  Reflect.set(owner, name, watched);
  return () => {
    isOn = false;
    // Other code has wrapped the method since, and will restore our wrapper, which by then only forwards calls.
    if (Reflect.get(owner, name) !== watched) return;
    if (wasOwn) Reflect.set(owner, name, original);
    else Reflect.deleteProperty(owner, name);
  };
}

const asData = (value: unknown): string | Uint8Array =>
  typeof value === "string" || value instanceof Uint8Array ? value : "";

/** Watches the writes to a stream. Gives the way to stop. */
export function watchStream(stream: object, around: Around): () => void {
  return watch(stream, "write", around, ([data]) => asData(data));
}

/** Watches what the console and the process's streams write to the terminal. Gives the way to stop. */
export function watchProcessOutput(around: Around): () => void {
  const lines = (names: string): (() => void)[] =>
    names.split(" ").map((name) => watch(console, name, around, () => "\n"));
  const undo = [
    watchStream(process.stderr, around),
    ...lines("error warn trace timeLog timeEnd"),
    watch(console, "assert", around, ([holds]) => (holds ? "" : "\n")),
  ];
  if (isTerminal(1)) {
    undo.push(
      watchStream(process.stdout, around),
      ...lines("log info debug dir dirxml table count"),
      ...["group", "groupCollapsed"].map((name) => watch(console, name, around, (args) => (args.length ? "\n" : ""))),
      watch(console, "write", around, (args) => Buffer.concat(args.map((arg) => Buffer.from(asData(arg))))),
    );
  }
  return () => {
    for (const one of undo) one();
  };
}

/** Calls `onEnd` at `process.exit`, and `onResume` after Ctrl-Z and `fg` or `bg`. Gives the way to stop. */
export function watchProcess(onEnd: () => void, onResume: () => void): () => void {
  const undo = [onExit(onEnd)];
  if (process.platform !== "win32") undo.push(listen("SIGCONT", onResume));
  return () => {
    for (const one of undo) one();
  };
}

/** The size of the terminal on stderr now. The runtime learns of a new one only when its event loop turns. */
export function measureTerminal(): { columns: number; rows: number } {
  try {
    (process.stderr as { _refreshSize?(): void })._refreshSize?.();
  } catch {}
  return { columns: process.stderr.columns, rows: process.stderr.rows };
}

/** The processor time that this process has used, in milliseconds. */
export function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * One map for all copies of Cheer whose boards work alike; the name has their version.
 * A symbol as the key would keep the interpreter under `--trim`.
 */
export function sharedBoards<Board>(): WeakMap<object, Board> {
  (process as { __cheerBoards1?: unknown }).__cheerBoards1 ??= new WeakMap();
  return (process as { __cheerBoards1?: unknown }).__cheerBoards1 as WeakMap<object, Board>;
}
