import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { exec } from "../support/sandbox.ts";
import { inAll } from "../support/tools.ts";

const fixtures = join(import.meta.dir, "fixtures");
const tsc = join(import.meta.dir, "../../node_modules/.bin/tsc");
const { stdout } = await exec([process.execPath, tsc, "--pretty", "false"], { cwd: fixtures });
const reported = stdout.split(/^(?=\S)/m).filter(Boolean);

const refusals = readFileSync(join(fixtures, "refused.ts"), "utf8")
  .split("\n")
  .flatMap((line, index, lines) =>
    line.startsWith("// error: ") ? [[lines[index + 1], `refused.ts(${index + 2},`, line.slice(10)]] : [],
  );

test.each(refusals)("refuses %s", (_code, place, message) => {
  expect(reported.filter((error) => error.startsWith(place)).join("")).toContain(message);
});

test("accepts all the rest, and the sources, under the strictest flags", () => {
  expect(refusals.length).toBeGreaterThan(30);
  expect(reported.filter((error) => !refusals.some(([, place]) => error.startsWith(place)))).toEqual([]);
});

test.each(["--lib es2022", ...inAll("--lib esnext,dom", "--strict false")])(
  "the sources compile in an app with %s",
  async (flags) => {
    const loose = flags.includes("strict") ? "--exactOptionalPropertyTypes false --noUncheckedIndexedAccess false" : "";
    const argv = [process.execPath, tsc, ...`${flags} ${loose}`.trim().split(" ")];
    expect(await exec(argv, { cwd: join(import.meta.dir, "../..") })).toMatchObject({ stdout: "", exitCode: 0 });
  },
  60_000,
);
