import type { AnyCommand } from "./mountable.ts";

/**
 * Loads the whole tree and rejects with a `DefinitionError` that lists every mistake in it.
 * A run finds only the mistakes of the commands it enters, so call this in a test.
 * It prints a warning for what is only likely to be a mistake, such as a condition that can never hold.
 */
export async function check(root: AnyCommand): Promise<void> {
  // Every program loads this file, and few call it.
  await (await import("./check-tree.ts")).checkTree(root);
}
