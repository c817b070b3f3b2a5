// macOS refuses a program whose pages do not match its code signature. Where Bun adds a program to its runtime and
// leaves the runtime's own signature in place, this writes the kind that Apple's linker does: ad hoc, with no identity.
import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";

const headerSize = 32;
const segmentCommand = 0x19;
const signatureCommand = 0x1d;
const signatureMagic = 0xfade0cc0;
const directoryMagic = 0xfade0c02;
/** The signature's header, and the one entry of its index. */
const indexSize = 20;
const directoryHeaderSize = 88;
const adHocFlag = 0x2;
const linkerSignedFlag = 0x2_0000;
const pageBits = 12;
const pageSize = 2 ** pageBits;
const hashSize = 32;
const memoryPageSize = 0x4000;

/** Where in a Mach-O file the load commands are that signing reads or changes. */
interface Commands {
  text: number;
  linkEdit: number;
  signature: number;
}

/** Gives the 64-bit Mach-O program at `path` an ad-hoc signature under the name `identifier`, unless it has one. */
export async function signAdHoc(path: string, identifier: string): Promise<void> {
  const file = await readFile(path);
  const commands = findCommands(file);
  const start = file.readUInt32LE(commands.signature + 8);
  if (isAdHoc(file.subarray(start))) return;

  const code = file.subarray(0, start);
  const name = Buffer.from(`${identifier}\0`);
  const pages = Math.ceil(start / pageSize);
  const size = indexSize + directoryHeaderSize + name.length + pages * hashSize;
  // The first page holds these, so they are set before it is hashed.
  const linkEditSize = start + size - Number(code.readBigUInt64LE(commands.linkEdit + 40));
  code.writeUInt32LE(size, commands.signature + 12);
  code.writeBigUInt64LE(BigInt(Math.ceil(linkEditSize / memoryPageSize) * memoryPageSize), commands.linkEdit + 32);
  code.writeBigUInt64LE(BigInt(linkEditSize), commands.linkEdit + 48);

  const index = Buffer.alloc(indexSize);
  for (const [field, value] of [signatureMagic, size, 1, 0, indexSize].entries()) index.writeUInt32BE(value, field * 4);
  const hashes = Array.from({ length: pages }, (_, page) =>
    createHash("sha256")
      .update(code.subarray(page * pageSize, (page + 1) * pageSize))
      .digest(),
  );
  const header = directoryHeader(code, commands, name.length, pages);
  await writeFile(path, [code, Buffer.concat([index, header, name, ...hashes])]);
}

function findCommands(file: Buffer): Commands {
  const found = new Map<string, number>();
  for (let left = file.readUInt32LE(16), at = headerSize; left > 0; left--, at += file.readUInt32LE(at + 4)) {
    const kind = file.readUInt32LE(at);
    if (kind === signatureCommand) found.set("signature", at);
    if (kind === segmentCommand) found.set(file.toString("latin1", at + 8, at + 24).replace(/\0+$/, ""), at);
  }
  const find = (name: string): number => {
    const at = found.get(name);
    if (at === undefined) throw new Error(`Bun wrote a macOS binary with no ${name}`);
    return at;
  };
  return { text: find("__TEXT"), linkEdit: find("__LINKEDIT"), signature: find("signature") };
}

/** Whether Bun has already signed it. A leftover signature of Bun's runtime has a certificate, so it is not ad hoc. */
function isAdHoc(signature: Buffer): boolean {
  if (signature.length < indexSize || signature.readUInt32BE(0) !== signatureMagic) return false;
  return (signature.readUInt32BE(signature.readUInt32BE(16) + 12) & adHocFlag) !== 0;
}

/** The fixed fields of a `CS_CodeDirectory` of version 2.4, which the name and the hashes follow. */
function directoryHeader(code: Buffer, { text }: Commands, nameSize: number, pages: number): Buffer {
  const header = Buffer.alloc(directoryHeaderSize);
  const hashesAt = directoryHeaderSize + nameSize;
  header.writeUInt32BE(directoryMagic, 0);
  header.writeUInt32BE(hashesAt + pages * hashSize, 4);
  header.writeUInt32BE(0x2_0400, 8);
  header.writeUInt32BE(adHocFlag | linkerSignedFlag, 12);
  header.writeUInt32BE(hashesAt, 16);
  header.writeUInt32BE(directoryHeaderSize, 20);
  header.writeUInt32BE(pages, 28);
  header.writeUInt32BE(code.length, 32);
  // SHA-256 is hash type 2, and the platform is none.
  header.set([hashSize, 2, 0, pageBits], 36);
  // The executable segment's place and size, and the flag of a main program.
  header.writeBigUInt64BE(code.readBigUInt64LE(text + 40), 64);
  header.writeBigUInt64BE(code.readBigUInt64LE(text + 48), 72);
  header.writeBigUInt64BE(1n, 80);
  return header;
}
