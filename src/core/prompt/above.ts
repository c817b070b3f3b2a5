import type { OutputStream } from "../../platform/host.ts";
import { type Undo, undoAll } from "../../platform/intercept.ts";
import { type Around, watchProcessOutput, watchStream } from "../../platform/watch-output.ts";
import { type Frame, freshLine } from "./frame.ts";

/**
 * Puts what other code writes above a frame, which would else draw over it. The kit's questions leave this to their
 * board, which knows of bars too.
 */
export function keepOutputAbove(frame: Frame, streams: readonly (OutputStream | undefined)[]): Undo {
  const terminals = [...new Set(streams)].flatMap((stream) => (stream?.isTTY ? [stream] : []));
  const around: Around = (data, write) => {
    if (frame.isWriting || !data.length || !frame.erase()) return write();
    try {
      return write();
    } finally {
      frame.write(freshLine(terminals[0]?.columns));
      frame.draw();
    }
  };
  return undoAll([watchProcessOutput(around), ...terminals.map((stream) => watchStream(stream, around))]);
}
