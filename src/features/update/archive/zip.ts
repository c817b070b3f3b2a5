import { statSync } from "../../../platform/file-system.ts";
import { readBytes, unpackedChunks } from "../../../platform/large-files.ts";
import { BadArchive, checkCount, isMember } from "./member.ts";

const END_SIGNATURE = "PK\x05\x06";
/** The last record, and the longest comment that can follow it. */
const MAX_END = 22 + 0xffff;
const MAX_DIRECTORY = 16 * 1024 * 1024;

interface Member {
  path: string;
  isLink: boolean;
  method: number;
  packedSize: number;
  size: number;
  offset: number;
}

/** Reads the list of members at the archive's end. A number that points outside it throws a `RangeError`. */
function membersOf(file: string): Member[] {
  const tail = readBytes(file, Math.max(0, statSync(file).size - MAX_END), MAX_END);
  const end = tail.lastIndexOf(END_SIGNATURE);
  if (end < 0 || tail.readUInt32LE(end + 12) > MAX_DIRECTORY) throw new BadArchive("it is not a zip archive");
  const directory = readBytes(file, tail.readUInt32LE(end + 16), tail.readUInt32LE(end + 12));
  const members: Member[] = [];
  for (let at = 0; at < directory.length; ) {
    const pathEnd = at + 46 + directory.readUInt16LE(at + 28);
    members.push({
      path: directory.toString("utf8", at + 46, pathEnd),
      isLink: directory.readUInt32LE(at + 38) >>> 28 === 0xa,
      method: directory.readUInt16LE(at + 10),
      packedSize: directory.readUInt32LE(at + 20),
      size: directory.readUInt32LE(at + 24),
      offset: directory.readUInt32LE(at + 42),
    });
    at = pathEnd + directory.readUInt16LE(at + 30) + directory.readUInt16LE(at + 32);
  }
  return members;
}

/** The bytes of the program in a `.zip`. */
export async function* programInZip(file: string, name: string): AsyncGenerator<Buffer> {
  const programs = membersOf(file).filter(({ path, isLink, size }) => isMember(path, name) && !isLink && size > 0);
  checkCount(programs.length, name);
  const { method, packedSize, size, offset } = programs[0] as Member;
  if (method !== 0 && method !== 8) throw new BadArchive("it is packed by an unknown method");
  const header = readBytes(file, offset, 30);
  const start = offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
  let unpacked = 0;
  for await (const chunk of unpackedChunks(file, method ? "deflate" : "stored", { start, length: packedSize })) {
    unpacked += chunk.length;
    yield chunk;
  }
  if (unpacked !== size) throw new BadArchive("it is cut off");
}
