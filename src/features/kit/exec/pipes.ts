// Node and Bun connect a child's streams with sockets, which Linux cannot open by name: `echo >/dev/stderr` and
// `cat /dev/stdin` fail in the child. Neither runtime can make a real pipe, so a shell makes them, as it does for
// here-documents, and they are opened through /proc.
import { spawn } from "node:child_process";
import { closeSync, constants, fstatSync, openSync, writeSync } from "node:fs";
import { type Readable, Writable } from "node:stream";
import { readPipe } from "#platform/pipe";
import { IS_DENO } from "#platform/process";
import { attempt } from "../../../platform/attempt.ts";

/** Pipes for the stdin, stdout and stderr of one child. */
export interface Pipes {
  /** The descriptors to give to the child. */
  readonly childEnds: readonly [stdin: number, stdout: number, stderr: number];
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly stderr: Readable;
  /** Closes this process's copies of `childEnds`. No stream can end before that. */
  closeChildEnds(): void;
  close(): void;
}

/** Opens three pipes and empties them, prints its id as /proc knows it, and waits for its stdin to close. */
const SCRIPT = [
  "exec 3<<END 4<<END 5<<END",
  ...[3, 4, 5].map(() => "text\nEND"),
  "read _ <&3; read _ <&4; read _ <&5",
  'read pid _ </proc/self/stat && echo "$pid" && read _',
].join("\n");

const MAX_RETRY_MS = 20;

/** Real pipes, or `undefined` where the runtime's own will do or none can be made. It never rejects. */
export async function openPipes(): Promise<Pipes | undefined> {
  // Deno makes real pipes itself.
  if (process.platform !== "linux" || IS_DENO) return undefined;
  const shell = attempt(() =>
    spawn("/bin/sh", ["-c", SCRIPT], { cwd: "/", env: {}, detached: true, stdio: ["pipe", "pipe", "ignore"] }),
  );
  if (!shell) return undefined;
  const pid = await new Promise<string | undefined>((resolve) => {
    shell.on("error", () => resolve(undefined));
    shell.on("close", () => resolve(undefined));
    shell.stdout?.once("data", (line) => resolve(`${line}`.trim()));
  });
  const pipes = pid === undefined ? undefined : pipesOf(pid);
  // While the shell lives it counts as a reader, so a write to a child that has gone would not fail.
  shell.kill("SIGKILL");
  return pipes;
}

function pipesOf(pid: string): Pipes | undefined {
  const { O_RDONLY, O_WRONLY, O_NONBLOCK } = constants;
  const opened: number[] = [];
  const open = (number: number, flags: number): number => {
    const fd = openSync(`/proc/${pid}/fd/${number}`, flags);
    opened.push(fd);
    if (!fstatSync(fd).isFIFO()) throw new Error("this shell keeps here-documents in files, as bash does before 5.1");
    return fd;
  };
  const ends = attempt(() => ({
    child: [open(3, O_RDONLY), open(4, O_WRONLY), open(5, O_WRONLY)] as const,
    own: [open(3, O_WRONLY | O_NONBLOCK), open(4, O_RDONLY | O_NONBLOCK), open(5, O_RDONLY | O_NONBLOCK)] as const,
  }));
  if (!ends) {
    for (const fd of opened) closeSync(fd);
    return undefined;
  }
  const streams = { stdin: writePipe(ends.own[0]), stdout: readPipe(ends.own[1]), stderr: readPipe(ends.own[2]) };
  const unclosed = [...ends.child];
  const closeChildEnds = (): void => {
    for (const fd of unclosed.splice(0)) closeSync(fd);
  };
  const close = (): void => {
    closeChildEnds();
    for (const stream of Object.values(streams)) stream.destroy();
  };
  return { childEnds: ends.child, ...streams, closeChildEnds, close };
}

/** A stream that writes to a pipe, and closes it at the end. It polls a full pipe, so a write can always be given up. */
function writePipe(fd: number): Writable {
  async function send(bytes: Uint8Array): Promise<void> {
    for (let sent = 0, delay = 0; sent < bytes.length; ) {
      if (stream.destroyed) throw new Error("the pipe was closed during a write");
      try {
        sent += writeSync(fd, bytes, sent);
        delay = 0;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
        await new Promise((resolve) => setTimeout(resolve, Math.min(delay++, MAX_RETRY_MS)));
      }
    }
  }
  const stream = new Writable({
    write: (bytes, _encoding, done) => void send(bytes).then(() => done(), done),
    destroy(error, done): void {
      closeSync(fd);
      done(error);
    },
  });
  return stream;
}
