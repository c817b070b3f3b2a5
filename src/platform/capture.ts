// Sends what code writes to the console and the process's streams to the run that the code belongs to.
import { AsyncLocalStorage } from "node:async_hooks";
import { Console } from "node:console";
import { Writable } from "node:stream";
import { hideNativeWriter } from "./bun-output.ts";
import { CONSOLE_METHODS, intercept, type Method, type Undo, undoAll } from "./intercept.ts";

type StreamName = "stdout" | "stderr";

/** What takes the place of the process's streams. */
interface Sink {
  write(stream: StreamName, data: string | Uint8Array): void;
}

/** What takes the place of the process for one run. */
export interface Capture extends Sink {
  exit(code: number | undefined): never;
}

const current = new AsyncLocalStorage<Capture>();
const consoles = new WeakMap<Sink, Console>();
let active = 0;
let restore: Undo | undefined;
let stray: Sink | undefined;

/** Runs work with a capture in the place of the process. All other code still gets the process itself. */
export async function capturing<Result>(capture: Capture, work: () => Promise<Result>): Promise<Result> {
  begin();
  try {
    return await current.run(capture, work);
  } finally {
    end();
  }
}

/** The capture of the run that the running code belongs to. */
export function currentCapture(): Capture | undefined {
  return current.getStore();
}

/** Also takes the output of code that belongs to no run. */
export function divertStrayOutput(write: Sink["write"]): Undo {
  begin();
  stray = { write };
  const undo = undoAll([divertBoundWrites(process.stdout, "stdout"), divertBoundWrites(process.stderr, "stderr")]);
  return () => {
    undo();
    stray = undefined;
    end();
  };
}

/** Replaces a method that writes, for the code whose output is captured. */
export function divert(owner: object, name: string, diverted: (sink: Sink, args: unknown[]) => unknown): Undo {
  return intercept(owner, name, (args, original) => {
    const sink = current.getStore() ?? stray;
    return sink ? diverted(sink, args) : original.apply(owner, args);
  });
}

function begin(): void {
  if (active++ > 0) return;
  restore = undoAll([
    ...Object.values(CONSOLE_METHODS)
      .flat()
      .map((name) =>
        divert(console, name, name === "write" ? writeAsBun : (sink, args) => consoleOf(sink)[name]?.(...args)),
      ),
    divertStream(process.stdout, "stdout"),
    divertStream(process.stderr, "stderr"),
    divertExit(),
  ]);
}

function end(): void {
  if (--active === 0) restore?.();
}

/** Each run has a console of its own, so that groups and counters do not mix. */
function consoleOf(sink: Sink): Record<string, Method> {
  const writable = (stream: StreamName): Writable =>
    new Writable({
      decodeStrings: false,
      write(text: string, _encoding, done): void {
        sink.write(stream, text);
        done();
      },
    });
  if (!consoles.has(sink)) {
    consoles.set(sink, new Console({ stdout: writable("stdout"), stderr: writable("stderr"), colorMode: false }));
  }
  return consoles.get(sink) as unknown as Record<string, Method>;
}

function writeAsBun(sink: Sink, args: unknown[]): number {
  let bytes = 0;
  for (const data of args as (string | Uint8Array)[]) {
    sink.write("stdout", data);
    bytes += Buffer.byteLength(data);
  }
  return bytes;
}

/** This does without `intercept`, since a `process` that is passed on keeps the interpreter in an `--aot` binary. */
function divertExit(): Undo {
  const original = process.exit;
  const replacement: typeof original = (code) =>
    current.getStore()?.exit(code === undefined ? undefined : Number(code)) ?? original(code ?? process.exitCode);
  process.exit = replacement;
  return () => {
    if (process.exit === replacement) process.exit = original;
  };
}

/** Diverts `write`, and keeps one run's `end` or `destroy` from the real stream and from other runs. */
function divertStream(stream: NodeJS.WriteStream, name: StreamName): Undo {
  const owners = new WeakMap<object, Sink>();
  const { on } = stream;

  /** Tells a run's own listeners that the stream is over, and then drops them, which `pipeline` never does. */
  function close(sink: Sink, outcome: "finish" | "error", error?: unknown): NodeJS.WriteStream {
    const listeners = (event: string | symbol): Method[] =>
      (stream.rawListeners(event) as Method[]).filter((listener) => owners.get(listener) === sink);
    queueMicrotask(() => {
      if (outcome === "finish" || error) for (const listener of listeners(outcome)) listener.call(stream, error);
      for (const listener of listeners("close")) listener.call(stream);
      for (const event of stream.eventNames()) for (const listener of listeners(event)) stream.off(event, listener);
    });
    return stream;
  }

  return undoAll([
    divert(stream, "write", (sink, args) => {
      sink.write(name, dataOf(args));
      callBackSoon(args);
      return true;
    }),
    divert(stream, "on", (sink, [event, listener]) => {
      on.call(stream, event as string, listener as Method);
      owners.set(listener as Method, sink);
      return stream;
    }),
    divert(stream, "end", (sink, args) => {
      if (args[0] && typeof args[0] !== "function") sink.write(name, dataOf(args));
      callBackSoon(args);
      return close(sink, "finish");
    }),
    divert(stream, "destroy", (sink, [error]) => {
      seemDestroyedOnce(stream);
      return close(sink, "error", error);
    }),
  ]);
}

/** Also diverts a `write` that was bound beforehand. Only for when all output is captured. */
function divertBoundWrites(stream: NodeJS.WriteStream, name: StreamName): Undo {
  // Runs side by side each add their listeners, which is no leak.
  const limit = stream.getMaxListeners();
  stream.setMaxListeners(0);
  return undoAll([
    () => void stream.setMaxListeners(limit),
    hideNativeWriter(stream),
    divert(stream, "_write", (sink, args) => {
      sink.write(name, dataOf(args));
      (args[2] as Method)();
    }),
  ]);
}

function dataOf([data, encoding]: unknown[]): string | Uint8Array {
  const isEncoded = typeof data === "string" && typeof encoding === "string";
  return isEncoded ? Buffer.from(data, encoding as BufferEncoding) : (data as string | Uint8Array);
}

function callBackSoon(args: unknown[]): void {
  const done = args.find((arg) => typeof arg === "function") as Method | undefined;
  if (done) queueMicrotask(() => done());
}

/** `pipeline` asks a stream at once whether it was destroyed, and if not, marks it so for good. */
function seemDestroyedOnce(stream: object): void {
  const forget = (): boolean => Reflect.deleteProperty(stream, "destroyed");
  Object.defineProperty(stream, "destroyed", { configurable: true, get: forget });
  queueMicrotask(forget);
}
