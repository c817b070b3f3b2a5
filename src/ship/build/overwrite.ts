import { lstatSync } from "node:fs";
import { CliError } from "../../core/command/errors.ts";
import { attempt } from "../../platform/attempt.ts";
import { readBytes } from "../../platform/large-files.ts";
import { isInside } from "./paths.ts";
import type { Plan } from "./plan.ts";

/** How ELF, Mach-O and Windows programs begin. */
const programStart = /^(7f454c46|cffaedfe|4d5a)/;
const chunkSize = 4 * 1024 * 1024;

/** Throws if writing a binary to `path` would replace something other than an earlier build. */
export function refuseOverwrite(plan: Plan, path: string): void {
  const stats = attempt(() => lstatSync(path));
  // Renaming over a folder fails by itself.
  if (!stats || stats.isDirectory()) return;
  const isInput = [plan.entry, ...plan.assets].some((input) => isInside(input, path));
  // The default path may always be replaced, even if a later step such as a packer has changed the binary there.
  if ((plan.usualPlace && !isInput) || (stats.isFile() && isCompiled(path, stats.size, plan.name))) return;
  throw new CliError(`will not replace ${path}: a build did not write it`, {
    hint: "Move it, or choose another --name or --outdir.",
  });
}

/** Whether a file is a binary that Bun compiled under this name, which it records near its end as its entry's path. */
function isCompiled(path: string, size: number, name: string): boolean {
  const marks = ["/$bunfs/root/", "/~BUN/root/"].map((root) => Buffer.from(root + name));
  if (!programStart.test(readBytes(path, 0, 4).toString("hex"))) return false;
  // The chunks overlap, so that a mark cannot fall between two.
  const length = chunkSize + Buffer.byteLength(name) + 16;
  for (let end = size; end > 0; end -= chunkSize) {
    const bytes = readBytes(path, Math.max(0, end - chunkSize), length);
    if (marks.some((mark) => bytes.includes(mark))) return true;
  }
  return false;
}
