import { spawn } from "node:child_process";
import type { Writable } from "node:stream";

/** A shell that kills some processes if this one dies first, even by SIGKILL. */
export interface Guard {
  /** Adds a process, or with a negative id a process group. */
  add(pid: number): void;
  /** Ends the guard, and leaves the processes alone. */
  dismiss(): void;
}

/** The shell reads more ids from a pipe, and kills them all when the system closes that pipe. */
export function startGuard(pids: readonly number[] = []): Guard {
  const script = 'while read -r pid <&3; do set -- "$@" "$pid"; done; kill -9 "$@"';
  const shell = spawn("/bin/sh", ["-c", script, "sh", ...pids.map((pid) => `${pid}`)], {
    cwd: "/",
    env: {},
    detached: true,
    // Bun holds back a write to stdin until the event loop turns, and this process may be dead by then.
    stdio: ["ignore", "ignore", "ignore", "pipe"],
  });
  const pipe = shell.stdio?.[3] as Writable | undefined;
  // With no shell there is no guard, and the caller goes on without one.
  shell.on("error", () => {});
  pipe?.on("error", () => {});
  return {
    add: (pid) => void pipe?.write(`${pid}\n`),
    dismiss: () => void shell.kill("SIGKILL"),
  };
}
