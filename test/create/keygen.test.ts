import { expect, test } from "bun:test";
import { readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { run } from "create-cheer/test";
import cli from "../../src/create/cli.ts";
import { parseSecretKey } from "../../src/ship/release/secret-key.ts";
import { sandbox, snapshot, succeed } from "../support/sandbox.ts";

const folder = sandbox();

/** A home folder, and in it a repository with a project. */
async function home() {
  const HOME = folder({ "app/package.json": {}, "app/.gitignore": "/private/\n", "app/src/.keep": "", taken: "mine" });
  await succeed(["git", "init"], { cwd: join(HOME, "app") });
  symlinkSync("app/src", join(HOME, "inside"));
  symlinkSync("nowhere", join(HOME, "broken"));
  return HOME;
}
const keygen = (words, HOME, place, env) =>
  run(cli, ["keygen", ...words], { cwd: join(HOME, place), env: { HOME, PATH: process.env.PATH, ...env } });

test.each([
  [".", "a.key", "a.key"],
  ["app", "~/.minisign/a.key", ".minisign/a.key"],
  ["app", "../a.key", "a.key"],
  ["app/src", "../private/new/a.key", "app/private/new/a.key"],
])("in %s, keygen %s writes a private key, and prints only the public one", async (place, file, path) => {
  const HOME = await home();
  const { stdout, stderr, exitCode } = await keygen([file], HOME, place);
  const text = readFileSync(join(HOME, path), "utf8");
  expect([stdout, exitCode]).toEqual([`${parseSecretKey(text, path).publicKey}\n`, 0]);
  expect(stderr).not.toMatch(/RW[Q-T][\w+/]{53}/);
  expect(statSync(join(HOME, path)).mode & 0o777).toBe(0o600);
});

test("each key is new", async () => {
  const HOME = folder();
  expect((await keygen(["a"], HOME, ".")).stdout).not.toBe((await keygen(["b"], HOME, ".")).stdout);
});

test.each([
  [".", ["taken"], "will not replace", 1],
  [".", ["broken"], "will not replace", 1],
  [".", ["app"], "will not replace", 1],
  [".", ["taken/a.key"], "a file is in the way", 1],
  ["app", ["a.key"], "git would commit it", 1],
  ["app", ["new/folder/a.key"], "git would commit it", 1],
  ["app", [":(top)private"], "git would commit it", 1],
  [".", ["app/a.key"], "git would commit it", 1],
  [".", ["inside/a.key"], "git would commit it", 1],
  ["app", [], "create-cheer new keygen", 2],
  [".", [""], "needs a file", 2],
  [".", ["a.key", "--template", "devtool"], "--template is for a new project, not for keygen", 2],
])("in %s, keygen %j is refused and changes nothing", async (place, words, message, exitCode) => {
  const HOME = await home();
  const before = snapshot(HOME);
  const result = await keygen(words, HOME, place);
  expect(result).toMatchObject({ stdout: "", stderr: expect.stringContaining(message), exitCode });
  expect(snapshot(HOME)).toEqual(before);
});

test("with no git, it writes only outside a repository", async () => {
  const HOME = await home();
  const env = { PATH: folder() };
  expect((await keygen(["a.key"], HOME, "app", env)).stderr).toContain("git cannot say");
  expect(await keygen(["../a.key"], HOME, "app", env)).toMatchObject({ exitCode: 0 });
});
