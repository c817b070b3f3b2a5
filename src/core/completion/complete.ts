import type { Env } from "../../platform/host.ts";
import { processEnv, workingFolder } from "../../platform/process.ts";
import type { Context } from "../command/context.ts";
import type { AnyCommand } from "../command/mountable.ts";
import { offerFor, TAB_TIMEOUT_MS } from "./engine.ts";
import type { Completion } from "./offer.ts";
import { addPaths } from "./paths.ts";

/** What {@link complete} takes. Each defaults to the process's own. */
export interface CompleteOptions {
  /** The environment, for completers and for options that name a variable. */
  readonly env?: Env | undefined;
  /** The folder that files are listed from. */
  readonly cwd?: string | undefined;
}

/**
 * What Tab offers. `words` are those after the program's name, with no quoting; the last is the one under the cursor,
 * or `""` for a new word. A completer that throws, or takes over two seconds, gives nothing. It rejects if a
 * command on the way has a mistake in it or fails to load.
 *
 * @example
 * await complete(app, ["build", "--format=j"]); // [{ value: "--format=json" }]
 */
export async function complete(
  root: AnyCommand,
  words: readonly string[],
  options: CompleteOptions = {},
): Promise<Completion[]> {
  const { env = processEnv(), cwd = workingFolder() } = options;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(resolve, TAB_TIMEOUT_MS, undefined);
  });
  const work = offerFor(root, { words, surroundings: { env, cwd, root: root as Context["root"] } });
  const offer = await Promise.race([work, late]).finally(() => clearTimeout(timer));
  if (!offer) return [];
  if (offer.paths) await addPaths(offer, cwd);
  return offer.candidates.map((candidate) => ({ ...candidate, value: offer.lead + candidate.value }));
}
