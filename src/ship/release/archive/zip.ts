import { gzipAsBun } from "./compress.ts";
import { bytesOf, type Entry, modeOf } from "./entry.ts";

const signatures = { local: 0x04034b50, central: 0x02014b50, end: 0x06054b50 };
const formatVersion = 20;
const madeOnUnix = (3 << 8) | formatVersion;
const utf8Names = 1 << 11;
const deflate = 8;
/** 1 January 2000, as MS-DOS writes dates. */
const date = ((2000 - 1980) << 9) | (1 << 5) | 1;
const regularFile = 0o100000;

const settings = shorts(formatVersion, utf8Names, deflate, 0, date);

/** Whether the bytes begin as a `.zip` written here does. */
export function isOwnZip(start: Buffer): boolean {
  const expected = Buffer.concat([longs(signatures.local), settings]);
  return expected.equals(start.subarray(0, expected.length));
}

/** A `.zip` of the entries, in the order given. */
export function zip(entries: Entry[]): Uint8Array {
  const members: Uint8Array[] = [];
  const directory: Uint8Array[] = [];
  let offset = 0;
  for (const entry of entries) {
    const name = Buffer.from(entry.path);
    const content = bytesOf(entry);
    // A gzip stream is a header of ten bytes, the deflated data, its CRC-32 and its length.
    const stream = gzipAsBun(content);
    const packed = stream.subarray(10, -8);
    const facts = Buffer.concat([
      settings,
      stream.subarray(-8, -4),
      longs(packed.length, content.length),
      shorts(name.length, 0),
    ]);
    const header = Buffer.concat([longs(signatures.local), facts, name]);
    const place = [shorts(0, 0, 0), longs((regularFile | modeOf(entry)) * 0x10000, offset)];
    members.push(header, packed);
    directory.push(longs(signatures.central), shorts(madeOnUnix), facts, ...place, name);
    offset += header.length + packed.length;
  }
  const listing = Buffer.concat(directory);
  const end = [longs(signatures.end), shorts(0, 0, entries.length, entries.length), longs(listing.length, offset)];
  return Buffer.concat([...members, listing, ...end, shorts(0)]);
}

function shorts(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 2);
  for (const [index, value] of values.entries()) bytes.writeUInt16LE(value, index * 2);
  return bytes;
}

function longs(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  for (const [index, value] of values.entries()) bytes.writeUInt32LE(value, index * 4);
  return bytes;
}
