import type { Target } from "../build/targets.ts";

/** Bun ends a program's own code with this. A tool that rewrites the binary, such as `strip`, can drop that code. */
const programEnd = "\n---- Bun! ----\n";
/** How much signing may change the size: this share of the binary, plus these bytes for certificates if it grows. */
const tolerance = { share: 0.05, bytes: 1_000_000 };

/** The parts of a header that name the format and the processor. */
function identity(binary: Buffer, target: Target): string {
  const hex = (start: number, length: number): string => binary.subarray(start, start + length).toString("hex");
  if (target.startsWith("linux")) return hex(0, 6) + hex(16, 4);
  if (target.startsWith("darwin")) return hex(0, 8) + hex(12, 4);
  return hex(0, 2) + (binary.length >= 64 ? hex(binary.readUInt32LE(60), 6) : "");
}

/** Why `signed` cannot be the program that `built` was, or `undefined` if it looks intact. */
export function findDamage(built: Buffer, signed: Buffer, target: Target): string | undefined {
  if (identity(signed, target) !== identity(built, target)) return "it is no executable for that platform";
  const growth = signed.length - built.length;
  if (Math.abs(growth) > built.length * tolerance.share + (growth > 0 ? tolerance.bytes : 0)) {
    return `it has ${signed.length} bytes, where the binary had ${built.length}`;
  }
  const count = (binary: Buffer): number => {
    let found = 0;
    for (let at = binary.indexOf(programEnd); at >= 0; at = binary.indexOf(programEnd, at + 1)) found++;
    return found;
  };
  // Bun's runtime holds the mark too, to search for it, so compare the counts.
  return count(signed) < count(built) ? "the program's own code is gone from it" : undefined;
}
