// How a test says that it belongs to `bun run test:all`. The quick suite does not register it, so it reports no skip.
import { describe, test } from "bun:test";

export const isTestAll = process.env.TEST_ALL === "1";

const leftOut = Object.assign(() => {}, { each: () => () => {} });

export const testInAll = isTestAll ? test : leftOut;
export const describeInAll = isTestAll ? describe : leftOut;

/** Rows of a table that only test:all has: `[quick, ...inAll(slow, slower)]`. */
export const inAll = (...rows) => (isTestAll ? rows : []);

/** For a table of slow rows, of which the quick suite runs the first `count`: `testFirst(2).each(rows)`. */
export const testFirst = (count) => ({ each: (rows) => test.each(isTestAll ? rows : rows.slice(0, count)) });

/** The quick suite counts on these and on the base Unix tools, and ignores whatever else the machine has. */
const basics = ["bash", "git", "tar"];

/** Whether this run has the tests that need some programs. If it does, a missing one is a failure. */
export function has(...tools) {
  if (!isTestAll && !tools.every((tool) => basics.includes(tool))) return false;
  const missing = tools.filter((tool) => !Bun.which(tool));
  if (missing.length) throw new Error(`these tests need ${missing.join(" and ")}; .ci/run lists what to install`);
  return true;
}

export const testWith = (...tools) => (has(...tools) ? test : leftOut);
export const describeWith = (...tools) => (has(...tools) ? describe : leftOut);
