import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "create-cheer/test";
import cli from "../../src/create/cli.ts";
import { readStored } from "../../src/ship/interface/file.ts";
import { guardRelease } from "../../src/ship/interface/project.ts";
import { checkout, slow } from "../support/package.ts";
import { sandbox, writeFiles } from "../support/sandbox.ts";
import { inAll, testInAll } from "../support/tools.ts";

setDefaultTimeout(slow);
const folder = sandbox();

const source = (jobs) => `import { command } from "create-cheer";
export default command("app").option("jobs", ${jobs}).run(() => {});`;

/** What `diff --update` writes for version 1.0.0 of a project whose `--jobs` is also `-j`. */
const recorded = (version = "1.0.0") => `{
  "cheerInterface": 1,
  "name": "app",
  "version": "${version}",
  "root": {
    "handler": true,
    "options": {
      "jobs": { "short": "j", "type": "integer" }
    }
  }
}
`;

const WITH_SHORT = '{ type: "integer", short: "j" }';
const NO_SHORT = '{ type: "integer" }';

function project(jobs, files = {}, version = "1.0.0") {
  const cwd = folder({
    "package.json": { name: "app", version, type: "module" },
    "src/main.ts": 'import { main } from "create-cheer";\nimport root from "./cli.ts";\nawait main(root);',
    "src/cli.ts": source(jobs),
    ...files,
  });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(checkout, join(cwd, "node_modules/create-cheer"));
  return cwd;
}

const createCheer = (cwd, ...words) => run(cli, words, { cwd, env: { PATH: process.env.PATH } });
const textOf = (cwd, name = "interface.json") => readFileSync(join(cwd, name), "utf8");

test("create-cheer's own interface.json is up to date", async () => {
  const { stdout, stderr } = await createCheer(checkout, "diff", "--root", "src/create/cli.ts");
  const remedy = "If the change is meant, run: bun src/create/main.ts diff --update --root src/create/cli.ts";
  expect(stdout + stderr, remedy).toBe("Nothing has changed: interface.json is up to date.\n");
});

test("--update writes the file beside package.json, and diff then finds a break", async () => {
  const cwd = project(WITH_SHORT);
  expect((await createCheer(join(cwd, "src"), "diff", "--update")).exitCode).toBe(0);
  expect(textOf(cwd)).toBe(recorded());
  writeFiles(cwd, { "src/cli.ts": source(NO_SHORT) });
  const { stdout, exitCode } = await createCheer(cwd, "diff");
  expect(stdout).toStartWith("breaking: app: -j is no longer a flag\n  example: app -j 4\n");
  expect([exitCode, textOf(cwd)]).toEqual([1, recorded()]);
});

testInAll("--json gives the findings of a named file, and an addition exits 0", async () => {
  const broken = await createCheer(project(NO_SHORT, { "old.json": recorded() }), "diff", "old.json", "--json");
  const finding = { kind: "breaking", command: "app", example: "app -j 4", argv: ["-j", "4"], env: {}, files: {} };
  expect([broken.exitCode, JSON.parse(broken.stdout)]).toMatchObject([1, { breaking: true, findings: [finding] }]);
  const added = await createCheer(project('{ type: "float", short: "j" }', { "interface.json": recorded() }), "diff");
  expect([added.exitCode, added.stdout.split("\n")[0]]).toEqual([0, "added: app: --jobs takes decimals too"]);
});

testInAll("--update keeps CRLF, and leaves a file that is up to date as it is", async () => {
  const saved = `\uFEFF${recorded().replaceAll("\n", "\r\n")}`;
  const cwd = project(WITH_SHORT, { "interface.json": saved });
  await createCheer(cwd, "diff", "--update");
  expect(textOf(cwd)).toBe(saved);
  writeFiles(cwd, { "package.json": { name: "app", version: "1.1.0" } });
  await createCheer(cwd, "diff", "--update");
  expect(textOf(cwd)).toBe(recorded("1.1.0").replaceAll("\n", "\r\n"));
});

test.each([
  ["a byte-order mark and CRLF", `\uFEFF${recorded().replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\uFEFF${recorded()}`, "utf16le")],
  ["another layout", JSON.stringify(JSON.parse(recorded()))],
])("a file with %s is read", (_, text) => {
  const { root, version } = JSON.parse(recorded());
  expect(readStored(join(folder({ file: text }), "file"))).toMatchObject({ root, version });
});

test.each([
  ['{ "endpoints": [] }', "is not a file of create-cheer diff"],
  ['{ "about": "cheerInterface" }', "is not a file of create-cheer diff"],
  ["// not JSON", "is not a file of create-cheer diff"],
  ["", "is not a file of create-cheer diff"],
  [recorded().replace(": 1,", ": 2,"), "has format 2, and this create-cheer knows only 1"],
  [recorded().slice(0, 60), "it is not JSON"],
  [`<<<<<<< HEAD\n${recorded()}`, "it has a merge conflict"],
  ['{ "cheerInterface": 1 }', "it is not as diff --update wrote it"],
  [recorded().replace('"short"', '"shorter"'), "cannot compare the key 'shorter'"],
])("a file that cannot be used is refused and kept: %#", async (text, message) => {
  const cwd = project(WITH_SHORT, { "interface.json": text });
  for (const words of [[], ["--update"]]) {
    const { stderr, exitCode } = await createCheer(cwd, "diff", ...words);
    expect([stderr, exitCode, textOf(cwd)]).toEqual([expect.stringContaining(message), 1, text]);
  }
});

test("says what is missing", async () => {
  expect((await createCheer(project(WITH_SHORT), "diff")).stderr).toContain("Write it with --update");
  expect((await createCheer(project(WITH_SHORT), "diff", "--update", "--root", "x.ts")).stderr).toContain("no file");
  const outside = folder();
  expect((await createCheer(outside, "diff", "--update")).stderr).toContain("there is no package.json");
  expect(existsSync(join(outside, "diff"))).toBe(false);
});

describe("release", () => {
  async function guard(text, version, jobs = NO_SHORT) {
    const cwd = project(jobs, text === undefined ? {} : { "interface.json": text });
    const said = [];
    const root = { file: join(cwd, "src/cli.ts"), cwd, purpose: "release" };
    const options = { version, allowBreaking: false, warn: (message) => said.push(message) };
    await guardRelease(root, options).catch(({ message }) => said.push(message));
    return said.join();
  }
  const [refused, stale] = [/would break scripts.*example: app -j 4/s, /^interface.json is out of date.*diff --update/];

  test.each([
    ["1.0.0", "1.4.0", refused],
    ["0.2.0", "0.3.0", stale],
    ...inAll(
      ["1.0.0", "1.0.0", refused],
      ["1.0.0", "1.1.0-beta.1", refused],
      ["0.2.0", "0.2.1", refused],
      ["1.0.0", "2.0.0", stale],
      ["1.0.0", "2.0.0-beta.1", stale],
      ["2.0.0-beta.1", "2.0.0", stale],
    ),
  ])("of a break since %s, as %s", async (since, version, expected) => {
    expect(await guard(recorded(since), version)).toMatch(expected);
  });

  test("says nothing with no file, or with someone else's", async () => {
    expect([await guard(undefined, "1.0.0"), await guard("{}", "1.0.0"), await guard("<xml>", "1.0.0")]).toEqual([
      "",
      "",
      "",
    ]);
  });

  testInAll("says nothing of a file that is up to date", async () => {
    expect(await guard(recorded(), "1.0.0", WITH_SHORT)).toBe("");
  });

  testInAll("writes nothing unless --allow-breaking is given", async () => {
    const cwd = project(NO_SHORT, { "interface.json": recorded() }, "1.1.0");
    const stopped = await createCheer(cwd, "release", "--script");
    expect([stopped.exitCode, stopped.stderr]).toEqual([1, expect.stringContaining("--allow-breaking")]);
    expect(existsSync(join(cwd, "dist"))).toBe(false);
    const allowed = await createCheer(cwd, "release", "--script", "--allow-breaking");
    expect([allowed.exitCode, allowed.stderr]).toEqual([0, expect.stringContaining("diff --update")]);
    writeFileSync(join(cwd, "interface.json"), recorded().slice(0, 60));
    expect((await createCheer(cwd, "release", "--script")).stderr).toContain("it is not JSON");
  });
});
