import type { Context } from "../../core/command/context.ts";
import type { ProgressOptions, Task } from "./task.ts";

/** All calls share one import, so that tasks start in the order of the calls. */
let tracking: Promise<typeof import("./display/tracker.ts")> | undefined;

/**
 * Shows on stderr that work is going on, and gives what the work gives. A terminal gets a spinner, or a bar if there is
 * a total. Anything else gets a line at the start and one at the end.
 *
 * @example
 * await progress(context, "Uploading", async (task) => {
 *   for (const file of files) await upload(file).then(() => task.advance());
 * }, { total: files.length });
 */
export async function progress<Result>(
  context: Context,
  title: string,
  work: (task: Task) => Result,
  options: ProgressOptions = {},
): Promise<Awaited<Result>> {
  tracking ??= import("./display/tracker.ts");
  return await (await tracking).track(context, title, work, options);
}
