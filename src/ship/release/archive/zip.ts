import type { ZipInputFile } from "fflate/browser";
import { gzipAsBun } from "./compress.ts";
import { bytesOf, type Entry, modeOf } from "./entry.ts";

const unix = 3;
const deflate = 8;
const regularFile = 0o100000;

/** A `.zip` of the entries, in the order given. */
export async function zip(entries: Entry[]): Promise<Uint8Array> {
  // The entry for Node would also load worker threads.
  const { Zip } = await import("fflate/browser");
  const parts: Uint8Array[] = [];
  const archive = new Zip((error, part) => {
    if (error) throw error;
    parts.push(part);
  });
  for (const entry of entries) {
    const content = bytesOf(entry);
    // fflate's own compression takes five times as long as Bun's.
    // A gzip stream is a header of ten bytes, the deflated data, its CRC-32 and its length.
    const stream = gzipAsBun(content);
    const file: ZipInputFile = {
      filename: entry.path,
      size: content.length,
      crc: Buffer.from(stream.subarray(-8)).readUInt32LE(),
      compression: deflate,
      os: unix,
      attrs: (regularFile | modeOf(entry)) << 16,
      // A zip holds local time, so this gives the same bytes in every time zone.
      mtime: new Date(2000, 0, 1),
    };
    archive.add(file);
    file.ondata?.(null, stream.subarray(10, -8), true);
  }
  archive.end();
  return Buffer.concat(parts);
}
