import { gzipAsBun } from "./compress.ts";
import { bytesOf, type Entry, modeOf } from "./entry.ts";

/** Some tools take a time of zero for a broken file. */
const mtime = new Date("2000-01-01T00:00:00Z");

/** A `.tar.gz` of the entries, in the order given. */
export async function tarGz(entries: Entry[]): Promise<Uint8Array> {
  return gzipAsBun(await tar(entries));
}

/** An uncompressed `.tar` of the entries, in the order given. */
export async function tar(entries: Entry[]): Promise<Uint8Array<ArrayBuffer>> {
  const { packTar } = await import("modern-tar");
  return packTar(
    entries.map((entry) => {
      const body = bytesOf(entry);
      return { header: { name: entry.path, size: body.length, mode: modeOf(entry), mtime }, body };
    }),
  );
}
