import { join } from "node:path";
import { succeed } from "./sandbox.ts";

export const oldVersions = ["0.1.0", "0.2.0"];

/**
 * Unpacks the `release` folder that this version of Cheer wrote for my-tool 2.0.0, and gives its path. A shell script
 * stood in for each binary, and the notices were empty.
 */
export async function oldRelease(version, cwd) {
  await succeed(["tar", "-xzf", join(import.meta.dir, `../fixtures/releases/${version}.tar.gz`)], { cwd });
  return join(cwd, "release");
}
