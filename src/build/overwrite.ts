import { closeSync, lstatSync, openSync, readSync, type Stats } from "node:fs";
import { CliError } from "../command/errors.ts";
import { isInside } from "./paths.ts";
import type { Plan } from "./plan.ts";

/** How ELF, Mach-O and Windows programs begin. */
const programStart = /^(7f454c46|cffaedfe|4d5a)/;
const chunkSize = 4 * 1024 * 1024;

/** Throws if writing a binary to `path` would replace something other than an earlier build. */
export function refuseOverwrite(plan: Plan, path: string): void {
  const stats = statsOf(path);
  // Renaming over a folder fails by itself.
  if (!stats || stats.isDirectory()) return;
  const isInput = [plan.entry, ...plan.assets].some((input) => isInside(input, path));
  // The default path may always be replaced, even if a later step such as a packer has changed the binary there.
  if ((plan.usualPlace && !isInput) || (stats.isFile() && isCompiled(path, stats.size, plan.name))) return;
  throw new CliError(`will not replace ${path}: a build did not write it`, {
    hint: "Move it, or choose another --name or --outdir.",
  });
}

function statsOf(path: string): Stats | undefined {
  try {
    return lstatSync(path);
  } catch {
    return undefined;
  }
}

/** Whether a file is a binary that Bun compiled under this name, which it records near its end as its entry's path. */
function isCompiled(path: string, size: number, name: string): boolean {
  const marks = ["/$bunfs/root/", "/~BUN/root/"].map((root) => Buffer.from(root + name));
  const chunk = Buffer.alloc(chunkSize + Buffer.byteLength(name) + 16);
  const fd = openSync(path, "r");
  try {
    const read = (position: number): Buffer => chunk.subarray(0, readSync(fd, chunk, 0, chunk.length, position));
    if (!programStart.test(read(0).toString("hex", 0, 4))) return false;
    for (let end = size; end > 0; end -= chunkSize) {
      const bytes = read(Math.max(0, end - chunkSize));
      if (marks.some((mark) => bytes.includes(mark))) return true;
    }
    return false;
  } finally {
    closeSync(fd);
  }
}
