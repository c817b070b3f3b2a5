import { BLOCK_SIZE, paddingAfter, textField } from "../../../features/update/archive/tar-format.ts";
import { gzipAsBun } from "./compress.ts";
import { bytesOf, type Entry, modeOf } from "./entry.ts";

// `Bun.Archive` can set neither the executable bit nor a fixed time, so the format (POSIX pax) is written here.

const maxNameLength = 100;
/** The start of the year 2000. Some tools take a time of zero for a broken file. */
const modified = 946_684_800;

/** A `.tar.gz` of the entries, in the order given. */
export function tarGz(entries: Entry[]): Uint8Array {
  return gzipAsBun(tar(entries));
}

/** An uncompressed `.tar` of the entries, in the order given. */
export function tar(entries: Entry[]): Uint8Array<ArrayBuffer> {
  const blocks = entries.flatMap((entry) => [
    ...(Buffer.byteLength(entry.path) > maxNameLength ? member("PaxHeader", "x", 0o644, longPath(entry.path)) : []),
    ...member(entry.path, "0", modeOf(entry), bytesOf(entry)),
  ]);
  return Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK_SIZE)]);
}

/** Whether the bytes begin as a `.tar` written here does. Other tools record a time, an owner or a folder first. */
export function isOwnTar(start: Buffer): boolean {
  const octal = (offset: number, length: number): number => Number.parseInt(textField(start, offset, length), 8) || 0;
  const type = textField(start, 156, 1);
  return (
    /^[0x]$/.test(type) &&
    headerOf(textField(start, 0, maxNameLength), type, octal(100, 8), octal(124, 12)).equals(
      start.subarray(0, BLOCK_SIZE),
    )
  );
}

function member(path: string, type: string, mode: number, content: Uint8Array): Uint8Array[] {
  const padding = Buffer.alloc(paddingAfter(content.length));
  return [headerOf(path, type, mode, content.length), content, padding];
}

function headerOf(path: string, type: string, mode: number, size: number): Buffer {
  const header = Buffer.alloc(BLOCK_SIZE);
  const octal = (offset: number, digits: number, value: number): number =>
    header.write(`${value.toString(8).padStart(digits, "0")}\0`, offset);
  header.write(path, 0, maxNameLength);
  octal(100, 7, mode);
  octal(108, 7, 0); // user
  octal(116, 7, 0); // group
  octal(124, 11, size);
  octal(136, 11, modified);
  header.write(type, 156);
  header.write("ustar\x0000", 257);
  // The checksum counts its own field as spaces.
  header.fill(" ", 148, 156);
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  octal(148, 6, checksum);
  return header;
}

/** A pax record. It starts with its own length, the digits of that length included. */
function longPath(path: string): Uint8Array {
  const record = ` path=${path}\n`;
  const rest = Buffer.byteLength(record);
  const length = rest + String(rest + String(rest).length).length;
  return Buffer.from(`${length}${record}`);
}
