import { fail } from "../../core/run/lifetime.ts";
import { reportFailure } from "../../core/run/report.ts";
import { createRun, type Run } from "../../core/run/state.ts";
import { markAsOwn } from "../../platform/signals.ts";
import { takeOver } from "../../platform/take-over.ts";
import type { Session } from "./state.ts";

/** Prints a failure that came while no line was running. */
export function reportLateFailure(session: Session, error: unknown): void {
  session.exitCode = 1;
  const run = { ...createRun(session.root, [], session.host, session.prog), values: session.current?.values };
  const report = (): void => void reportFailure(run as Run, error);
  if (session.terminal) session.terminal.above(report);
  else report();
}

/** Makes Ctrl-C and uncaught errors end only the running line, not the program. Returns a function that undoes this. */
export function takeOverProcess(session: Session): () => void {
  const onStrayError = (error: unknown): void => {
    const lifetime = session.current?.lifetime;
    if (lifetime && lifetime.phase !== "ended") fail(lifetime, error, 0);
    else reportLateFailure(session, error);
  };
  const undo = [takeOver("uncaughtException", onStrayError), takeOver("unhandledRejection", onStrayError)];
  // The running line has a listener of its own. This one only keeps the process alive.
  if (session.interactive)
    undo.push(
      takeOver(
        "SIGINT",
        markAsOwn(() => {}),
      ),
    );
  return () => {
    for (const restore of undo) restore();
  };
}
