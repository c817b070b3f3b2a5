/** Kills the process after a time, from another thread: no timer fires while a completer is in a busy loop. */
export function killAfter(milliseconds: number): void {
  const code = `setTimeout(() => process.kill(process.pid, "SIGKILL"), ${milliseconds});`;
  new Worker(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
}
