import type { Context } from "../../../core/command/context.ts";
import { endTree } from "./process-tree.ts";

/** The programs that were started under one abort signal. Their marks all begin with the prefix. */
interface Group {
  readonly prefix: string;
  size: number;
}

const groups = new WeakMap<AbortSignal, Group>();

/**
 * A unique mark for a program's environment, by which its descendants can be found. A program may exit and leave others
 * running in the background. If the signal aborts later, the run's cleanup ends those too.
 */
export function newMark(context: Context, signal: AbortSignal): string {
  const group = groups.get(signal) ?? { prefix: `${crypto.randomUUID()}.`, size: 0 };
  if (!group.size) {
    groups.set(signal, group);
    context.defer(() => {
      groups.delete(signal);
      return signal.aborted ? endTree(undefined, group.prefix) : undefined;
    });
  }
  return `${group.prefix}${++group.size}.`;
}
