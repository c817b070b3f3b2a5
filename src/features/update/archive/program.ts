import { readBytes, unpackedChunks } from "../../../platform/large-files.ts";
import { megabytes } from "../limits.ts";
import { BadArchive } from "./member.ts";
import { programInTar } from "./tar.ts";
import { programInZip } from "./zip.ts";

/**
 * The bytes of the program called `name` in a `.tar.gz` or a `.zip`. Nothing else is unpacked, and no path in the
 * archive is ever written to.
 */
export async function* programIn(
  file: string,
  name: string,
  maxBytes: number,
  signal: AbortSignal,
): AsyncGenerator<Buffer> {
  async function* limited(chunks: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
    let total = 0;
    for await (const chunk of chunks) {
      signal.throwIfAborted();
      total += chunk.length;
      if (total > maxBytes) throw new BadArchive(`it unpacks to more than ${megabytes(maxBytes)}`);
      yield chunk;
    }
  }
  try {
    const isZip = readBytes(file, 0, 2).toString() === "PK";
    yield* isZip ? limited(programInZip(file, name)) : programInTar(limited(unpackedChunks(file, "gzip")), name);
  } catch (cause) {
    const isDamage = cause instanceof RangeError || `${(cause as NodeJS.ErrnoException).code}`.startsWith("Z_");
    throw isDamage ? new BadArchive("it is damaged or cut off", { cause }) : cause;
  }
}
