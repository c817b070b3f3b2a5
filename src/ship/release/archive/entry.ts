import { createHash } from "node:crypto";
import type { OutputFile } from "../../build/replace.ts";

/** A file in an archive. Archives record no time or owner, so the same entries give the same bytes. */
export type Entry = OutputFile;

/** The entry's content as bytes. */
export function bytesOf({ content }: Entry): Uint8Array<ArrayBuffer> {
  return typeof content === "string" ? new TextEncoder().encode(content) : (content as Uint8Array<ArrayBuffer>);
}

/** The entry's Unix permissions. */
export function modeOf({ executable }: Entry): number {
  return executable ? 0o755 : 0o644;
}

/** The same entries, inside `folder`. */
export function inFolder(folder: string, entries: Entry[]): Entry[] {
  return entries.map((entry) => ({ ...entry, path: `${folder}/${entry.path}` }));
}

/** The SHA-256 digest, in hexadecimal. */
export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}
