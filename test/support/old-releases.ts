import { join } from "node:path";
import { succeed } from "./sandbox.ts";

/** Each release: its commit, its templates, and the fewest of its test cases that test/compat must run against today's code. */
export const releases = [
  { version: "0.1.0", commit: "e79a02f", templates: ["greeter", "devtool"], fewestCases: 840 },
  { version: "0.2.0", commit: "cb28e76", templates: ["greeter", "devtool", "filetool"], fewestCases: 1640 },
];

/** The versions that have a folder in test/fixtures/releases. */
export const oldVersions = ["0.1.0", "0.2.0"];

/**
 * Unpacks the `release` folder that this version of Cheer wrote for my-tool 2.0.0, and gives its path. A shell script
 * stood in for each binary, and the notices were empty.
 */
export async function oldRelease(version, cwd) {
  await succeed(["tar", "-xzf", join(import.meta.dir, `../fixtures/releases/${version}.tar.gz`)], { cwd });
  return join(cwd, "release");
}
