import { quote } from "../../../core/text/escape.ts";

/** Says why an archive cannot be used. */
export class BadArchive extends Error {}

/** Whether a member is the file `name` in the archive's folder. Throws if its path leads out of that folder. */
export function isMember(path: string, name: string): boolean {
  const parts = path.split(/[\\/]/).filter((part) => part !== ".");
  if (/^([\\/]|[a-z]:)/i.test(path) || parts.includes("..")) {
    throw new BadArchive(`its entry ${quote(path)} leads out of its folder`);
  }
  return parts.length <= 2 && parts.at(-1) === name;
}

/** Throws unless the archive holds the program exactly once. */
export function checkCount(count: number, name: string): void {
  if (count !== 1) throw new BadArchive(`it holds ${count ? "more than one" : "no"} program called ${name}`);
}
