import type { Context } from "../../../core/command/context.ts";
import { runOf } from "../../../core/run/context.ts";
import { processHost } from "../../../core/run/host.ts";

/** Whether `main` started this run, so that it is all that the process does. */
export function isWholeProcess(context: Context): boolean {
  const run = runOf(context);
  return run?.host === processHost && !run.keepsResult;
}
