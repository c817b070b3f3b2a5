import { type Undo, undoAll } from "./intercept.ts";
import { markAsOwn } from "./signals.ts";

type Listener = (value: unknown) => void;

/** Sends what nothing catches or awaits to this listener alone. */
export function takeOverErrors(listener: Listener): Undo {
  return undoAll([takeOver("uncaughtException", listener), takeOver("unhandledRejection", listener)]);
}

/** Keeps a signal from ending the process, and from the listeners that it has now. */
export function muteSignal(signal: string): Undo {
  const ignore = markAsOwn(() => {});
  return takeOver(signal, ignore);
}

function takeOver(event: string, listener: Listener): Undo {
  const others = process.rawListeners(event) as Listener[];
  process.on(event, listener);
  for (const other of others) process.off(event, other);
  return () => {
    for (const other of others) process.on(event, other);
    process.off(event, listener);
  };
}
