import type { ChildProcess } from "node:child_process";
import { constants } from "node:os";

/** How a program ended. After a signal, the code is 128 plus its number, as a shell has it. */
export interface Exit {
  readonly exitCode: number;
  readonly signal: string | undefined;
}

/** Waits until a child has exited, or with "close" also for its output. Rejects if it could not start. */
export function exitOf(child: ChildProcess, event: "exit" | "close"): Promise<Exit> {
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on(event, (code: number | null, signal: NodeJS.Signals | null) => {
      resolve({ exitCode: signal ? 128 + constants.signals[signal] : (code ?? 1), signal: signal ?? undefined });
    });
  });
}
