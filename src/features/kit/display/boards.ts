import { isTerminal } from "#platform/process";
import type { Context } from "../../../core/command/context.ts";
import { Board, innermost } from "./board.ts";

/**
 * One map for all copies of Cheer whose boards work alike; the name has their version.
 * A symbol as the key would keep the interpreter under `--trim`.
 */
function sharedBoards(): WeakMap<object, Board> {
  (process as { __cheerBoards1?: unknown }).__cheerBoards1 ??= new WeakMap();
  return (process as { __cheerBoards1?: unknown }).__cheerBoards1 as WeakMap<object, Board>;
}

/** The board for a context's stderr. All streams that lead to the process's own terminal share one board. */
export function boardOf({ stderr }: Context): Board {
  const boards = sharedBoards();
  const output = innermost(stderr);
  const isProcess = (output.fd === 1 || output.fd === 2) && isTerminal(2);
  const key = isProcess ? boards : output;
  const board = boards.get(key) ?? new Board(output, isProcess);
  boards.set(key, board);
  return board;
}
