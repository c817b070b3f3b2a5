import { isTerminal } from "#platform/process";
import type { Context } from "../../../core/command/context.ts";
import { sharedBoards } from "../../../platform/watch-output.ts";
import { Board, innermost } from "./board.ts";

/** The board for a context's stderr. All streams that lead to the process's own terminal share one board. */
export function boardOf({ stderr }: Context): Board {
  const boards = sharedBoards<Board>();
  const output = innermost(stderr);
  const isProcess = (output.fd === 1 || output.fd === 2) && isTerminal(2);
  const key = isProcess ? boards : output;
  const board = boards.get(key) ?? new Board(output, isProcess);
  boards.set(key, board);
  return board;
}
