import type { Context } from "../../command/context.ts";
import { runOf } from "../../run/context.ts";
import { processHost } from "../../run/host.ts";

/** Whether `main` started this run, so that it is all that the process does. */
export function isWholeProcess(context: Context): boolean {
  const run = runOf(context);
  return run?.host === processHost && !run.keepsResult;
}
