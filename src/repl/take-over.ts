import type { EventEmitter } from "node:events";
import { fail } from "../run/lifetime.ts";
import { reportFailure } from "../run/report.ts";
import { createRun } from "../run/state.ts";
import type { Session } from "./session.ts";

/** Makes a listener the only one for an event. Gives the function that puts the others back. */
function borrow(event: string, listener: (value: unknown) => void): () => void {
  const emitter: EventEmitter = process;
  const others = emitter.rawListeners(event) as (() => void)[];
  emitter.on(event, listener);
  for (const other of others) emitter.off(event, other);
  return () => {
    for (const other of others) emitter.on(event, other);
    emitter.off(event, listener);
  };
}

/** Keeps Ctrl-C and stray errors, which would end the program, to the running line. Gives the way to undo that. */
export function takeOverProcess(session: Session): () => void {
  const onStrayError = (error: unknown): void => {
    session.exitCode = 1;
    if (session.current) fail(session.current.lifetime, error, 0);
    else void reportFailure(createRun(session.root, [], session.host, session.prog), error);
  };
  const undo = [borrow("uncaughtException", onStrayError), borrow("unhandledRejection", onStrayError)];
  // The running line has a listener of its own. This one only keeps the process alive.
  if (session.interactive) undo.push(borrow("SIGINT", () => {}));
  return () => {
    for (const giveBack of undo) giveBack();
  };
}
