import { sha256 } from "../archive/entry.ts";

const blank = "0".repeat(64);
const stampPattern = /(?<=Written by create-cheer release \(format 1, )[\da-f]{64}/;

/** A placeholder that `stamp` fills in. It must come before any text of the author's, which could imitate it. */
export const blankStamp = `Written by create-cheer release (format 1, ${blank}).`;

/** Puts the digest of a file, and of its place in the release, into the file itself. */
export function stamp(path: string, text: string): string {
  const unstamped = text.replace(stampPattern, blank);
  return unstamped.replace(stampPattern, sha256(`${path}\n${unstamped}`));
}

/** Whether a release wrote `text` at `path`, with no change since. */
export function isStamped(path: string, text: string): boolean {
  return stampPattern.test(text) && stamp(path, text) === text;
}
