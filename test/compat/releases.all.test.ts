// The tests of each release must pass on today's code, but for those in corrected.ts. It needs the git history.
import { expect, test } from "bun:test";
import { releases } from "../support/old-releases.ts";
import { sandbox } from "../support/sandbox.ts";
import { corrected } from "./corrected.ts";
import { runTests, unpackTests } from "./old-suite.ts";

const folder = sandbox();

/** Some old tests count on the machine's speed. So a surprise counts only if it comes again when its file runs alone. */
const REPEATS = 2;

test.each(releases)(
  "the tests of $version pass",
  async ({ version, commit, fewestCases }) => {
    const root = folder();
    const { whole, part, leftOut } = await unpackTests(commit, root);
    const expected = corrected.flatMap((entry) => entry[version] ?? []);
    const cases = await runTests(root, [...whole, ...part], "--parallel=4");
    const failed = cases.filter(({ failure }) => failure);

    let breaks = failed.filter(({ name }) => !expected.includes(name));
    for (let repeat = 0; repeat < REPEATS && breaks.length; repeat++) {
      const again = await runTests(root, [...new Set(breaks.map(({ file }) => file))], "--isolate");
      breaks = breaks.filter(({ name }) => again.some((one) => one.name === name && one.failure));
    }

    const counts = `${cases.length} cases from ${whole.length} whole files and parts of ${part.length}`;
    console.log(`${version}: ${counts}. Left out: ${leftOut.join(" ").replaceAll(".test.ts", "")}`);
    expect({
      breaks: breaks.map(({ name, failure }) => ({ name, failure })),
      listedButNotFailing: expected.filter((name) => !failed.some((one) => one.name === name)),
    }).toEqual({ breaks: [], listedButNotFailing: [] });
    expect(cases.length).toBeGreaterThanOrEqual(fewestCases);
  },
  900_000,
);
