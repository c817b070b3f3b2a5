import { fail } from "../../core/run/lifetime.ts";
import { reportFailure } from "../../core/run/report.ts";
import { createRun, type Run } from "../../core/run/state.ts";
import { undoAll } from "../../platform/intercept.ts";
import { muteSignal, takeOverErrors } from "../../platform/take-over.ts";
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
  // The running line has a SIGINT listener of its own. Between lines the process only has to stay alive.
  return undoAll([takeOverErrors(onStrayError), session.interactive ? muteSignal("SIGINT") : undefined]);
}
