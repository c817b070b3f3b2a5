import { processHost } from "../../core/run/host.ts";
import { currentCapture, divert, divertStrayOutput } from "../../platform/capture.ts";
import { divertChildOutput } from "../../platform/child-output.ts";
import { takeOver } from "../../platform/take-over.ts";
import { Call, type Service } from "./call.ts";

/** Keeps the app's output off the protocol's stream, and uncaught errors from ending the server. Returns the undo. */
export function takeOverProcess(service: Service): () => void {
  const onStrayError = (error: unknown): void => {
    const call = currentCapture();
    if (call instanceof Call) call.handleUncaught(error);
    else service.logFailure("outside any call", error, service.secrets);
  };
  const undo = [
    takeOver("uncaughtException", onStrayError),
    takeOver("unhandledRejection", onStrayError),
    divertStrayOutput((_stream, data) => service.log(Buffer.from(data).toString())),
    divertChildOutput(),
    // A handler may run another command with `run`, which prints here.
    divert(processHost.stdout, "write", (sink, [data]) => sink.write("stdout", data as string)),
  ];
  return () => {
    for (const restore of undo) restore();
  };
}
