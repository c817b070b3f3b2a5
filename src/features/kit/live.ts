// While bars or a question are drawn, the board intercepts writes to the terminal's streams. So other code needs
// nothing special to write above them: `context.stdout.write` and `context.stderr.write` just work.
import type { Context } from "../../core/command/context.ts";

/** Keeps progress bars off the screen while something else has the terminal, such as an interactive child. */
export async function withoutBars<Result>(context: Context, work: () => Promise<Result>): Promise<Result> {
  if (!context.stderr.isTTY) return work();
  const resume = (await import("./display/boards.ts")).boardOf(context).pause();
  try {
    return await work();
  } finally {
    resume();
  }
}

/** Runs `work`, and stops drawing bars whenever `isUsing` says that a child has opened the terminal, or its modes change. */
export async function sharingTerminal<Result>(
  context: Context,
  isUsing: () => boolean,
  work: () => Promise<Result>,
): Promise<Result> {
  if (!context.stderr.isTTY) return work();
  const stop = (await import("./display/boards.ts")).boardOf(context).share(isUsing);
  try {
    return await work();
  } finally {
    stop();
  }
}
