/** Runs clack prompts with a signal that aborts at Ctrl-D or the end of input, where clack would wait for ever. */
export async function cancellable<Result>(ask: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const ended = new AbortController();
  const cancel = (): void => ended.abort();
  const onKey = (character: string | undefined): void => {
    if (character === "\x04") cancel();
  };
  process.stdin.prependListener("keypress", onKey).on("end", cancel);
  // Dying in the middle of a prompt would leave the cursor hidden, so it is closed first.
  const onTerminate = (): void => {
    cancel();
    if (!process.listenerCount("SIGTERM")) process.kill(process.pid, "SIGTERM");
  };
  process.once("SIGTERM", onTerminate);
  try {
    return await ask(ended.signal);
  } finally {
    process.stdin.off("keypress", onKey).off("end", cancel);
    process.off("SIGTERM", onTerminate);
  }
}
