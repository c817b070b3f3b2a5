import { chmodSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "./sandbox.ts";
import { once } from "./shared.ts";
import { has } from "./tools.ts";

// Takes what install.sh gives it: -q -O - -- URL.
const wget = `#!${process.execPath}
const url = process.argv.at(-1);
const response = await fetch(url);
if (!response.ok) process.exit(8);
await Bun.write(Bun.stdout, await response.bytes());`;

function writeStandIn(folder) {
  chmodSync(join(writeFiles(folder, { wget }), "wget"), 0o755);
  return folder;
}

/** A `PATH` on which install.sh can download. test:all needs curl. The quick suite falls back on a stand-in for wget. */
export const pathWithDownloader = has("curl")
  ? process.env.PATH
  : `${process.env.PATH}:${await once("wget", writeStandIn)}`;
