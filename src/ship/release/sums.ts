import { targets } from "../build/targets.ts";

export const sumsFile = "SHA256SUMS";

/** A line of `SHA256SUMS`. */
export interface Sum {
  path: string;
  digest: string;
}

const sumLine = new RegExp(String.raw`^([\da-f]{64})  ([\w.+-]+-(?:${targets.join("|")})\.(?:tar\.gz|zip))$`);

export function sumsText(sums: Sum[]): string {
  return sums.map(({ digest, path }) => `${digest}  ${path}\n`).join("");
}

/** The lines of a `SHA256SUMS`, or none if any line is not one that a release writes. */
export function parseSums(text: string): Sum[] {
  const lines = text.trimEnd().split("\n");
  const sums = lines.map((line) => sumLine.exec(line)).filter((match) => match !== null);
  return sums.length === lines.length ? sums.map(([, digest = "", path = ""]) => ({ digest, path })) : [];
}
