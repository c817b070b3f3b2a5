import { processHost } from "../../core/run/host.ts";
import { currentCapture, divert, divertStrayOutput } from "../../platform/capture.ts";
import { type Undo, undoAll } from "../../platform/intercept.ts";
import { takeOverErrors } from "../../platform/take-over.ts";
import { Call, type Service } from "./call.ts";
import { divertChildOutput } from "./child-output.ts";

/** Keeps the app's output off the protocol's stream, and uncaught errors from ending the server. */
export function takeOverProcess(service: Service): Undo {
  const onStrayError = (error: unknown): void => {
    const call = currentCapture();
    if (call instanceof Call) call.handleUncaught(error);
    else service.logFailure("outside any call", error, service.secrets);
  };
  return undoAll([
    takeOverErrors(onStrayError),
    divertStrayOutput((_stream, data) => service.log(Buffer.from(data).toString())),
    divertChildOutput(),
    // A handler may run another command with `run`, which prints here.
    divert(processHost.stdout, "write", (sink, [data]) => sink.write("stdout", data as string)),
  ]);
}
