import { describe, test } from "bun:test";

const reported = new Set();

/**
 * Whether the machine has some programs. Tests that need a missing one are skipped, and the output says so.
 * With `REQUIRE_TOOLS=1`, as in CI, a missing one is a failure.
 */
export function has(...tools) {
  const missing = tools.filter((tool) => !Bun.which(tool));
  if (missing.length && process.env.REQUIRE_TOOLS) throw new Error(`these tests need ${missing.join(" and ")}`);
  for (const tool of missing.filter((name) => !reported.has(name))) {
    reported.add(tool);
    console.warn(`SKIPPING the tests that need ${tool}, which is not installed`);
  }
  return missing.length === 0;
}

export const testWith = (...tools) => test.skipIf(!has(...tools));
export const describeWith = (...tools) => describe.skipIf(!has(...tools));
