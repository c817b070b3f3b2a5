import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { digestOf } from "../../platform/large-files.ts";

/**
 * Adds the new binary's digest to the receipt that `install.sh` wrote, so that `--uninstall` still recognises it. The
 * old line stays, since either version may be in place after a kill. A program that is not in the receipt is not added.
 */
export async function addToReceipt(program: string, digest: string): Promise<void> {
  const receipt = resolve(program, "../../lib/install-receipts", basename(program));
  if (!existsSync(receipt)) return;
  const lines = readFileSync(receipt, "utf8").split("\n");
  const start = `file ${await digestOf(program)} `;
  const known = lines[0] === "format 1" && lines.find((line) => line.startsWith(start));
  const added = known && `file ${digest} ${known.slice(start.length)}`;
  if (added && !lines.includes(added)) appendFileSync(receipt, `${added}\n`);
}
