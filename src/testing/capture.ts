import { QuietExit } from "../core/command/errors.ts";
import { capturing } from "../platform/capture.ts";
import type { Host } from "../platform/host.ts";

function exit(code: number | undefined): never {
  throw new QuietExit("process.exit was called", { exitCode: Number(code ?? process.exitCode ?? 0) });
}

/** Runs work with all that it writes to the console and the process's streams going to these streams. */
export function captureOutput<Result>(
  streams: Pick<Host, "stdout" | "stderr">,
  work: () => Promise<Result>,
): Promise<Result> {
  return capturing({ write: (stream, data) => streams[stream].write(data), exit }, work);
}
