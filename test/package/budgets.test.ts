import { beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expectedLine, smallApp } from "../../bench/apps.ts";
import { buildWith, compile } from "../../bench/build.ts";
import { linesOf, writeApp, writeFloor } from "../../bench/generate.ts";
import { instructionsOf } from "../../bench/instructions.ts";
import { installPackage, slow } from "../support/package.ts";
import { newestNode, node20 } from "../support/runtimes.ts";
import { exec, sandbox, succeed } from "../support/sandbox.ts";
import { describeWith, testInAll } from "../support/tools.ts";

/** Each is a little above today's figure. Raise one only for something that is worth it to every program. */
const limits = {
  // The instructions of the benchmark's small app, as a multiple of those of a program that prints one line.
  run: 1.95,
  help: 2.33,
  // The bytes of the greeter as a script: all that is installed, and its npm tarball.
  script: 360_000,
  tarball: 115_000,
};

/** The lowest of this many counts is steady, on a busy machine too. */
const COUNTS = 3;

setDefaultTimeout(slow);
const folder = sandbox();
const project = folder();
const { bin, scaffold } = await installPackage(project);

describeWith("valgrind")("the small app's instructions", () => {
  const app = smallApp();
  const lines = linesOf("cheer", app);
  // With no variables, nothing that the machine has set can change the count.
  const place = { cwd: folder(), env: {} };
  let binary = "";
  let floor = 0;
  beforeAll(async () => {
    binary = buildWith(bin, writeApp(join(project, "small"), "cheer", app.root));
    floor = await instructionsOf([await compile(writeFloor(join(project, "floor")))], COUNTS, place);
  });

  test.each([
    ["run", expectedLine(app.target)],
    ["help", "--port"],
  ])("are within the limit for %s", async (use, output) => {
    const command = [binary, ...lines[use]];
    expect(await succeed(command, place)).toContain(output);
    expect((await instructionsOf(command, COUNTS, place)) / floor).toBeLessThanOrEqual(limits[use]);
  });
});

const listModules =
  'process.on("exit", () => fs.writeSync(2, JSON.stringify(process.moduleLoadList))); const fs = require("fs");';

describe("the greeter as a script", () => {
  const cwd = folder();
  let tarball = "";
  beforeAll(async () => {
    await scaffold(["new", ".", "--template", "greeter", "--name", "hi", "--no-git"], cwd);
    await scaffold(["release", "--script"], cwd);
    const packages = join(cwd, "dist/release/npm");
    tarball = join(packages, readdirSync(packages)[0]);
  });

  test("is within the limit when installed", async () => {
    const files = await new Bun.Archive(await Bun.file(tarball).bytes()).files();
    expect([...files.keys()]).toContain("package/package.json");
    expect([...files.values()].reduce((sum, { size }) => sum + size, 0)).toBeLessThanOrEqual(limits.script);
  });

  // Each of these takes Node longer to load than Cheer takes to run.
  testInAll.each([
    ["Node 20", node20],
    ["the newest Node", newestNode],
  ])("loads no stream or terminal module that it does not use, on %s", async (_, node) => {
    const preload = join(folder({ "list.cjs": listModules }), "list.cjs");
    for (const word of ["world", "--help"]) {
      const { stdout, stderr } = await exec([node, "--require", preload, "dist/script/hi.js", word], { cwd });
      expect(stdout).toMatch(/Hello, world|Usage: hi/);
      expect(JSON.parse(stderr)).toContain("NativeModule fs");
      expect(JSON.parse(stderr).filter((name) => /^NativeModule (net|tty|internal\/fs\/streams)$/.test(name))).toEqual(
        [],
      );
    }
  });

  test("is within the limit as a tarball", () => {
    expect(statSync(tarball).size).toBeLessThanOrEqual(limits.tarball);
  });
});
