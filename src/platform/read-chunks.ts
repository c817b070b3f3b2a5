import { closeSync, open, read } from "node:fs";
import { resolve, sep } from "node:path";
import { startsAtHome } from "./host.ts";

const CHUNK_BYTES = 64 * 1024;
/** Each read is a trip to another thread, so a long file is read in larger steps. */
const MAX_CHUNK_BYTES = 1024 * 1024;

/** Reads from a descriptor's own position and moves it on, so that the next program finds only what is left. */
export async function* readChunks(fd: number, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  for (let size = CHUNK_BYTES, fullReads = 0; !signal?.aborted; ) {
    const chunk = new Uint8Array(size);
    const length = await new Promise<number>((resolve, reject) => {
      read(fd, chunk, 0, size, null, (error, count) => (error ? reject(error) : resolve(count)));
    });
    if (!length) return;
    yield chunk.subarray(0, length);
    fullReads = length === size ? fullReads + 1 : 0;
    size = fullReads > 16 ? MAX_CHUNK_BYTES : CHUNK_BYTES;
  }
}

/** A path as typed, made absolute and tidied, as messages show it. */
export function typedPath(cwd: string, path: string, home: string | undefined): string {
  if (home && startsAtHome(path)) return typedPath(home, `./${path.slice(2)}`, undefined);
  // After a link, only the system knows where `..` leads.
  if (sep === "/" && path.includes("../")) return path[0] === "/" ? path : `${cwd}/${path}`;
  return resolve(cwd, path);
}

/** Reads a file, or a pipe such as a shell's `<(...)`. */
export async function* readFileChunks(path: string): AsyncGenerator<Uint8Array> {
  // Opening a pipe waits for its writer.
  const fd = await new Promise<number>((resolve, reject) => {
    open(path, "r", (error, opened) => (error ? reject(error) : resolve(opened)));
  });
  try {
    yield* readChunks(fd);
  } finally {
    closeSync(fd);
  }
}
