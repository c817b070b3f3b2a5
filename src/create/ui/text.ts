import { isAbsolute, relative } from "node:path";
import { displayWidth } from "#platform/text";
import { printable } from "../../core/text/escape.ts";
import { shellWord } from "../../core/text/shell.ts";

/** `path` relative to `cwd`, or absolute if that is shorter. */
export function shortestPath(cwd: string, path: string): string {
  const near = relative(cwd, path) || ".";
  return near.length < path.length ? near : path;
}

/** A path as one word of a command that the user can paste. */
export function shellPath(path: string): string {
  const word = path.startsWith("-") && !isAbsolute(path) ? `./${path}` : path;
  if (process.platform === "win32") return /^[\w.:\\-]+$/.test(word) ? word : `"${printable(word)}"`;
  if (printable(word) === word) return shellWord(word);
  const bytes = [...Buffer.from(word)].map((byte) => {
    const character = String.fromCharCode(byte);
    return /[\w ./-]/.test(character) ? character : `\\x${byte.toString(16).padStart(2, "0")}`;
  });
  return `$'${bytes.join("")}'`;
}

/** A line for each file, with the sizes in a column. */
export function fileTable(cwd: string, files: readonly { path: string; size: number }[]): string[] {
  const rows = files.map(({ path, size }) => ({ name: printable(shortestPath(cwd, path)), size: formatSize(size) }));
  const width = Math.max(...rows.map(({ name, size }) => displayWidth(name) + size.length));
  return rows.map(({ name, size }) => `${name}  ${size.padStart(width - displayWidth(name))}`);
}

function formatSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_950 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
