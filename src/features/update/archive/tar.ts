// Reads a tar archive as a stream. `Bun.Archive` would hold all of it, and the binary, in memory, and modern-tar
// takes an entry of a type that it does not know, such as a sparse file, for a plain file.

import { BadArchive, checkCount, isMember } from "./member.ts";

const BLOCK_SIZE = 512;
const MAX_EXTENDED_HEADER = 64 * 1024;

/** A field of a header, which ends at its first NUL. */
function textField(header: Buffer, start: number, length: number): string {
  return header.toString("utf8", start, start + length).split("\0")[0] ?? "";
}

/** Hands out a stream's bytes in the amounts that are asked for. */
class Reader {
  private rest: Buffer = Buffer.alloc(0);
  private readonly chunks: AsyncIterator<Buffer>;

  constructor(chunks: AsyncIterator<Buffer>) {
    this.chunks = chunks;
  }

  async *take(length: number): AsyncGenerator<Buffer> {
    for (let left = length; left > 0; ) {
      if (this.rest.length === 0) {
        const next = await this.chunks.next();
        if (next.done) throw new BadArchive("it is cut off");
        this.rest = next.value;
      }
      const part = this.rest.subarray(0, left);
      this.rest = this.rest.subarray(part.length);
      left -= part.length;
      yield part;
    }
  }

  async read(length: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    for await (const part of this.take(length)) parts.push(part);
    return Buffer.concat(parts);
  }

  async skip(length: number): Promise<void> {
    for await (const _ of this.take(length));
  }
}

/** The bytes of the program in a `.tar`. All of it is read, so that a bad entry after the program is seen too. */
export async function* programInTar(chunks: AsyncGenerator<Buffer>, name: string): AsyncGenerator<Buffer> {
  const reader = new Reader(chunks);
  let found = 0;
  let longPath: string | undefined;
  try {
    for (let header = await reader.read(BLOCK_SIZE); header[0] !== 0; header = await reader.read(BLOCK_SIZE)) {
      const size = Number.parseInt(textField(header, 124, 12), 8);
      const type = textField(header, 156, 1) || "0";
      const isExtension = type === "x" || type === "L";
      if (!(size >= 0) || (isExtension && size > MAX_EXTENDED_HEADER)) throw new BadArchive("it is not a tar archive");
      if (isExtension) {
        // A POSIX or GNU extended header, which holds the next entry's path if that is too long for its own header.
        const text = textField(await reader.read(size), 0, size);
        longPath = type === "L" ? text : /^\d+ path=(.*)$/m.exec(text)?.[1];
      } else {
        const prefix = textField(header, 257, 6) === "ustar" ? textField(header, 345, 155) : "";
        const path = longPath ?? `${prefix && `${prefix}/`}${textField(header, 0, 100)}`;
        longPath = undefined;
        if (isMember(path, name) && type === "0" && ++found === 1) yield* reader.take(size);
        else await reader.skip(size);
      }
      await reader.skip((BLOCK_SIZE - (size % BLOCK_SIZE)) % BLOCK_SIZE);
    }
    // Read to the end, where gzip verifies its checksum.
    for await (const _ of chunks);
  } finally {
    await chunks.return(undefined);
  }
  checkCount(found, name);
}
