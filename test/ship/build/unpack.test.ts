// How a binary puts its external packages on disk.
import { expect, setDefaultTimeout, test } from "bun:test";
import { chmodSync, existsSync, mkdirSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { build } from "../../../src/ship/build/build.ts";
import { slow } from "../../support/package.ts";
import { exec, sandbox, snapshot, writeFiles } from "../../support/sandbox.ts";
import { testInAll, testWith } from "../../support/tools.ts";
import { installed, printed } from "./programs.ts";

setDefaultTimeout(slow);
const folder = sandbox();

const count = 300;
const parts = Object.fromEntries(Array.from({ length: count }, (_, n) => [`parts/${n}`, "x".repeat(10_000)]));
const index = `const fs = require("fs"), parts = __dirname + "/parts/";
  module.exports = fs.readdirSync(parts).reduce((sum, name) => sum + fs.statSync(parts + name).size, 0);`;
const [{ path: binary }] = await build({
  cwd: folder({
    "package.json": { name: "app", cheer: { external: ["big"] } },
    "src/main.ts": 'console.log(String(require("big")));',
    ...installed("big", { ...parts, "index.js": index }),
  }),
});
const whole = printed(count * 10_000);

function user() {
  const [HOME, TMPDIR] = [folder(), folder()];
  const store = join(HOME, ".cache/cheer-packages-1/app");
  const copies = () => (existsSync(store) ? readdirSync(store).map((name) => join(store, name)) : []);
  return { HOME, TMPDIR, store, copies, run: (env) => exec([binary], { cwd: HOME, env: { HOME, TMPDIR, ...env } }) };
}

const daysAgo = (path, days) => utimesSync(path, Date.now() / 1000 - days * 86_400, Date.now() / 1000 - days * 86_400);

test("the first run unpacks them privately, and a later one changes nothing", async () => {
  const { run, store, copies, TMPDIR } = user();
  expect(await run()).toEqual(whole);
  const [copy, ...others] = copies();
  expect([others, readdirSync(TMPDIR)]).toEqual([[], []]);
  const file = join(copy, "node_modules/big/index.js");
  for (const path of [store, copy, file]) expect(statSync(path).mode & 0o077).toBe(0);
  const { ino } = statSync(file);
  expect(await run()).toEqual(whole);
  expect(statSync(file).ino).toBe(ino);
});

test("eight first runs at once all work, and leave one copy", async () => {
  const { run, copies } = user();
  expect(await Promise.all(Array.from({ length: 8 }, () => run()))).toEqual(Array(8).fill(whole));
  expect(copies()).toHaveLength(1);
});

testInAll("after a kill at any moment of the first run, the next works and clears what was left", async () => {
  let interrupted = 0;
  for (const files of fc.sample(fc.integer({ min: 0, max: count }), { seed: 22, numRuns: 8 })) {
    const { run, copies, HOME } = user();
    const child = Bun.spawn([binary], { env: { HOME }, stdout: "ignore" });
    const written = () => [...new Bun.Glob("*/node_modules/big/parts/*").scanSync(join(copies()[0], ".."))].length;
    // No timer, which would be slower than the unpacking.
    while (copies().length === 0 || (/\/partial-[^/]+$/.test(copies()[0]) && orZero(written) < files));
    child.kill("SIGKILL");
    await child.exited;
    if (/\/partial-[^/]+$/.test(copies()[0])) interrupted++;
    expect(await run()).toEqual(whole);
    expect(copies()).toEqual([expect.stringMatching(/\/[\da-f]{24}$/)]);
  }
  expect(interrupted).toBeGreaterThan(0);
});

function orZero(count) {
  try {
    return count();
  } catch {
    return 0;
  }
}

test("a copy that a cleaner has emptied is unpacked again", async () => {
  const { run, copies } = user();
  await run();
  for (const path of ["complete", "node_modules/big/parts/7"]) rmSync(join(copies()[0], path));
  expect(await run()).toEqual(whole);
});

test.each([
  ["the copy", ({ copies }) => copies()[0], 0o777],
  ["its folder", ({ store }) => store, 0o777],
  ["its folder, though it is sticky", ({ store }) => store, 0o1777],
  ["the cache", ({ HOME }) => join(HOME, ".cache"), 0o777],
  ["the home", ({ HOME }) => HOME, 0o777],
])("when others can write to %s, what is there does not run", async (_, pathOf, mode) => {
  const someone = user();
  await someone.run();
  writeFileSync(join(someone.copies()[0], "node_modules/big/index.js"), 'module.exports = "planted";');
  chmodSync(pathOf(someone), mode);
  expect(await someone.run()).toEqual(whole);
});

test.each([
  ["no home", () => ({ HOME: undefined })],
  ["a cache that is a file", () => ({ XDG_CACHE_HOME: join(folder({ file: "" }), "file") })],
  ["a cache that cannot be made", () => ({ XDG_CACHE_HOME: "/proc/none" })],
])("with %s, it takes a private temporary folder", async (_, envOf) => {
  const { run, TMPDIR } = user();
  expect(await run(envOf())).toEqual(whole);
  expect(readdirSync(TMPDIR).map((name) => statSync(join(TMPDIR, name)).mode & 0o777)).toEqual([0o700]);
});

test("if that folder's name is taken by one that others can write to, it takes another and removes it", async () => {
  const { run, TMPDIR } = user();
  const taken = join(TMPDIR, `cheer-packages-1-${process.geteuid()}`);
  mkdirSync(taken);
  chmodSync(taken, 0o777);
  const before = snapshot(TMPDIR);
  expect(await run({ HOME: undefined })).toEqual(whole);
  expect(snapshot(TMPDIR)).toEqual(before);
});

test("copies that have long been unused are cleared, and others stay", async () => {
  const { run, store, copies } = user();
  const [old, recent, other] = ["0".repeat(24), "1".repeat(24), "2020-notes"].map((name) => join(store, name));
  for (const path of [old, recent, other]) daysAgo(writeFiles(path, { complete: "1" }), path === recent ? 29 : 31);
  await run();
  const [current] = copies().filter((path) => path !== recent && path !== other);
  expect(new Set(copies())).toEqual(new Set([current, recent, other]));

  for (const path of copies()) daysAgo(path, 40);
  expect(await run()).toEqual(whole);
  expect(new Set(copies())).toEqual(new Set([current, other]));
  expect(Date.now() - statSync(current).mtimeMs).toBeLessThan(86_400_000);
});

testWith("unshare")("on a full disk it says so and leaves nothing, and with room again it works", async () => {
  const { HOME, TMPDIR } = user();
  const script = `
    mount -t tmpfs -o size=1m,mode=700 none "$HOME"; mount -t tmpfs -o size=1m,mode=700 none "$TMPDIR"
    "$0" || echo "exit $?"; find "$HOME" "$TMPDIR" -type f
    mount -o remount,size=20m "$TMPDIR"; "$0"; find "$HOME" -type f
    mount -o remount,size=20m "$HOME"; "$0"; find "$HOME" -name complete | wc -l`;
  const argv = ["unshare", "--map-root-user", "--mount", "sh", "-ec", script, binary];
  const { stdout, stderr } = await exec(argv, { env: { HOME, TMPDIR, PATH: process.env.PATH } });
  expect(stdout).toBe(`exit 1\n${whole.stdout}${whole.stdout}1\n`);
  expect(stderr).toMatch(/app cannot unpack the files that it needs:.*no space left.*Free some disk space/s);
});
