import { describe, expect, test } from "bun:test";
import { lchownSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { check, tree } from "create-cheer";
import { run } from "create-cheer/test";
import { declare, echoing } from "../../support/cases.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const options = { name: {}, server: { config: "user" }, force: { type: "boolean", config: false } };
const appWith = (spec) => echoing(declare(options).config(spec));

function runIn(top, spec, argv = [], below = "") {
  return run(appWith(spec), argv, {
    cwd: join(top, below),
    env: { HOME: join(top, "me"), XDG_CONFIG_HOME: join(top, "xdg") },
  });
}

describe("the option key config", () => {
  const text = 'name = "n"\nserver = "s"\nforce = true';
  test.each([
    ["app.toml", [], undefined, ["server", "force"]],
    ["xdg/app/config.toml", [], "s", ["force"]],
    ["app.toml", ["--config", "app.toml"], "s", ["force"]],
  ])("%s with %j", async (file, argv, server, ignored) => {
    const result = await runIn(folder({ [file]: text }), {}, argv);
    expect(result.return).toEqual({ name: "n", server, force: false });
    expect(result.stderr.match(/(?<=')\w+(?=' in \S+ is ignored)/g)).toEqual(ignored);
  });

  test("a project's file neither hides the user's value nor stops the run with a bad one", async () => {
    const top = folder({ "xdg/app/config.toml": 'server = "mine"', "app.toml": "server = [1]" });
    expect((await runIn(top, {}, ["--force"])).return).toMatchObject({ server: "mine", force: true });
  });

  test("a subcommand's table is no way round, nor is declaring the option again", async () => {
    const root = appWith({}).subcommand(echoing(declare({ server: { default: "d" } }, {}, "sub")));
    const result = await run(root, ["sub"], { cwd: folder({ "app.toml": '[sub]\nserver = "s"\nforce = true' }) });
    expect(result.return).toMatchObject({ server: "d", force: false });
  });

  test("help and tree show it", async () => {
    const { stdout } = await run(appWith({}), ["--help"]);
    expect(stdout).toMatch(/--server.*config: your own file only.*--force.*config: never/s);
    expect((await tree(appWith({}))).options.map(({ config }) => config)).toEqual([undefined, "user", false]);
  });
});

test.each([
  [{ files: ["app.config", ".app/config"] }, ["app.toml", ".app/config.toml"], "", ".app/config.toml"],
  [{ files: ["app.config", ".app/config"] }, ["app.config.toml", ".app/config.toml"], "", "app.config.toml"],
  [{ files: [] }, ["app.toml"], "", undefined],
  [{ files: [] }, ["app.toml", "xdg/app/config.toml"], "", "xdg/app/config.toml"],
  [{}, ["app.toml", "a/x"], "a", undefined],
  [{ upward: true }, ["app.toml", "a/app.toml", "a/b/c/x"], "a/b/c", "a/app.toml"],
  [{ upward: true }, ["a/app.toml", "a/.git/HEAD", "a/b/x"], "a/b", "a/app.toml"],
  [{ upward: true }, ["app.toml", "a/.git", "a/b/x"], "a/b", undefined],
  [{ upward: true }, ["me/app.toml", "me/a/x"], "me/a", "me/app.toml"],
  [{ upward: true }, ["app.toml", "me/a/x"], "me/a", undefined],
])("config(%j) among %j, from '%s'", async (spec, paths, below, expected) => {
  const top = folder(Object.fromEntries(paths.map((path) => [path, `name = "${path}"`])));
  expect(await runIn(top, spec, [], below)).toMatchObject({ stderr: "", return: { name: expected } });
});

// Only root can give a file away.
test.if(process.geteuid() === 0).each(["a/app.toml", "a/real"])("upward skips %s of another user", async (path) => {
  const top = folder({ "app.toml": 'name = "mine"', "a/real": 'name = "theirs"' });
  symlinkSync("real", join(top, "a/app.toml"));
  lchownSync(join(top, path), 65534, 65534);
  expect(await runIn(top, { upward: true }, [], "a")).toMatchObject({
    stderr: expect.stringContaining("another user owns it"),
    return: { name: "mine" },
  });
});

test.each([
  ...["/etc/app", "../app", "~/app", "app.toml", "", "a\\b", "a/"].map((file) => [
    appWith({ files: [file] }),
    "no extension",
  ]),
  [appWith({ files: "app" }), "must be a list"],
  [appWith({ files: [], upward: true }), "no files to look for"],
  [echoing(declare({ a: { config: true } })), 'needs false or "user"'],
  [echoing(declare({}, { a: { config: false } })), "not a key of an argument"],
])("a use that cannot work is a mistake (%#)", async (root, message) => {
  await expect(check(root)).rejects.toThrow(message);
});

test("--config - reads the run's own stdin", async () => {
  expect((await run(appWith({}), ["--config", "-"], { stdin: "name: a" })).return.name).toBe("a");
});
