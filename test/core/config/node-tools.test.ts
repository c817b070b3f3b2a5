// `rc`, `packageJson` and `short`.
import { describe, expect, test } from "bun:test";
import { chownSync } from "node:fs";
import { join } from "node:path";
import { check, command } from "create-cheer";
import { complete } from "create-cheer/completion";
import { manPages, markdown } from "create-cheer/reference";
import { run } from "create-cheer/test";
import { declare, echoing } from "../../support/cases.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const all = { rc: true, packageJson: true };
const options = { name: {}, server: { config: "user" }, tags: { multi: true } };
const appWith = (spec) => echoing(declare(options).config(spec));
const runIn = (top, spec, below = "", argv = []) =>
  run(appWith(spec), argv, { cwd: join(top, below), env: { XDG_CONFIG_HOME: join(top, "xdg") } });

/** Files that each give their own path as the name. */
function naming(paths) {
  const content = (path) => (path.endsWith("package.json") ? { app: { name: path } } : { name: path });
  return Object.fromEntries(paths.map((path) => [path, content(path)]));
}

describe("the order of names", () => {
  const order = ["app.json", ".apprc", ".apprc.yaml", ".config/app.jsonc", "package.json"];
  test.each(order.map((path, index) => [path, order.slice(index)]))("%s beats those after it", async (name, paths) => {
    expect(await runIn(folder(naming(paths)), all)).toMatchObject({ stderr: "", return: { name } });
  });

  test.each([
    [{}, order.slice(1), "", undefined],
    [{ rc: false, packageJson: false }, order.slice(1), "", undefined],
    [{ rc: true }, ["package.json"], "", undefined],
    [{ packageJson: true }, order.slice(1), "", "package.json"],
    [{ rc: true, name: "tool" }, [".apprc", ".toolrc"], "", ".toolrc"],
    [{ rc: true, files: [], upward: true }, ["app.json", ".apprc", "a/x"], "a", ".apprc"],
    [{ ...all, upward: true }, ["app.json", "a/package.json"], "a", "a/package.json"],
    [{ ...all, upward: true }, ["package.json", "a/.git/HEAD"], "a", undefined],
    [all, [".apprc", "package.json", "a/x"], "a", undefined],
    [all, ["xdg/app/config.json", "package.json"], "", "package.json"],
  ])("config(%j) among %j, from '%s'", async (spec, paths, below, name) => {
    expect(await runIn(folder(naming(paths)), spec, below)).toMatchObject({ stderr: "", return: { name } });
  });

  test("two formats of one name are refused", async () => {
    const { stderr } = await runIn(folder(naming([".apprc.json", ".apprc.yml"])), all);
    expect(stderr).toMatch(/\.apprc\.json: .*\.apprc\.yml is beside it/);
  });

  test.each([".apprc", ".config/app.json", "package.json"])("%s is the project's, not the user's", async (path) => {
    const content = path === "package.json" ? { app: { server: "s" } } : { server: "s" };
    const result = await runIn(folder({ [path]: content }), all);
    expect(result).toMatchObject({ stderr: expect.stringContaining("is ignored"), return: { server: undefined } });
  });
});

describe("an rc file with no extension", () => {
  const utf16 = new Uint8Array(Buffer.from('\ufeff{\r\n  "name": "a",\r\n  "tags": ["b"]\r\n}\r\n', "utf16le"));
  test.each([
    ['{\n\t"name": "a",\n\t"tags": ["b"]\n}\n'],
    ['\ufeff{"$schema": "./app.schema.json", "name": "a", "tags": ["b"]}'],
    ['// Ours\n{ /* first */ "name": "a", "tags": ["b",], }'],
    ['{\r\n  // Ours\r\n  "name": "a",\r\n  "tags": "b"\r\n}'],
    ['# Ours\n{"name": "a", "tags": ["b"]}'],
    ["{ name: a, tags: [b] }"],
    ["---\n# Ours\nname: a\ntags:\n  - b\n"],
    ['# Ours\nname = "a"\ntags = ["b"]\n'],
    [utf16],
  ])("is read from %j", async (text) => {
    expect(await runIn(folder({ ".apprc": text }), all)).toMatchObject({
      stderr: "",
      return: { name: "a", tags: ["b"] },
    });
  });

  test.each(["", "\n", "\ufeff", "{}", "# None\n", "// None\n", "---\n"])("%j ends the search", async (text) => {
    const top = folder({ ".apprc": text, ...naming(["package.json"]) });
    expect(await runIn(top, all)).toMatchObject({ stderr: "", return: { name: undefined } });
  });

  test.each([
    ['{\n"name": "a"\n"tags": []}', "not valid JSON near line 3"],
    ["name = a\n", "not valid TOML near line 1: text needs quotes"],
    ["module.exports = { name: 'a' };", "its format is unknown"],
  ])("%j is refused", async (text, cause) => {
    const result = await runIn(folder({ ".apprc": text }), all);
    expect(result).toMatchObject({ error: { kind: "invalid-config" }, stderr: expect.stringContaining(cause) });
  });
});

describe("package.json", () => {
  const upward = { ...all, upward: true };
  const below = (text) => folder({ ...naming(["package.json"]), "a/package.json": text });

  test.each([
    [{ packageJson: "tool" }, { app: { name: "no" }, tool: { name: "a" } }],
    [
      { packageJson: true, name: "@me/tool" },
      { name: "pkg", "@me/tool": { name: "a" } },
    ],
    [all, '\ufeff{\r\n"app": {"name": "a"}, // Ours\r\n}'],
  ])("config(%j) reads its key alone from %j", async (spec, content) => {
    expect(await runIn(folder({ "package.json": content }), spec)).toMatchObject({ stderr: "", return: { name: "a" } });
  });

  test.each(['{"name": "pkg", "bin": {"app": "x"}}', '{"app": null}', "", "[]"])(
    "%j is passed quietly",
    async (text) => {
      expect(await runIn(below(text), upward, "a")).toMatchObject({ stderr: "", return: { name: "package.json" } });
    },
  );

  test("a key that every object inherits is not there", async () => {
    expect(await runIn(below("{}"), { packageJson: "constructor" }, "a")).toMatchObject({ stderr: "", exitCode: 0 });
  });

  test.each([['{"app": {"name": "x"'], ["<<<<<<< ours\n{}"], [new Uint8Array([123, 34, 0xe9, 34])]])(
    "%j is skipped with one warning",
    async (text) => {
      const result = await runIn(below(text), upward, "a");
      expect(result.return.name).toBe("package.json");
      expect(result.stderr).toMatch(/^warning: no config is read from \S+a\/package\.json: [^\n]+\n$/);
    },
  );

  test.each([
    [{ app: "shared-config" }, "the key 'app' must hold a table"],
    [{ app: { name: [] } }, "the key 'app.name' takes one value"],
  ])("%j is refused, with no advice to rename it", async (content, cause) => {
    const { stderr, exitCode } = await runIn(folder({ "package.json": content }), all);
    expect([exitCode, stderr.includes(cause), stderr.includes("rename")]).toEqual([2, true, false]);
  });

  test("--config reads its key, as the user's own file", async () => {
    const top = folder({ "a/package.json": { name: "pkg", app: { server: "s" } }, "package.json": {} });
    const named = (path) => runIn(top, all, "", ["--config", path]);
    expect(await named("a/package.json")).toMatchObject({ stderr: "", return: { name: undefined, server: "s" } });
    expect((await named("package.json")).stderr).toContain("it has no key 'app'");
  });

  // Only root can give a file away.
  test.if(process.geteuid() === 0).each([
    ["a/.apprc", { name: "theirs" }, true],
    ["a/.config/app.json", { name: "theirs" }, true],
    ["a/package.json", { app: { name: "theirs" } }, true],
    ["a/package.json", { name: "theirs" }, false],
  ])("upward skips another user's %s with %j", async (path, content, warns) => {
    const top = folder({ ...naming(["package.json"]), [path]: content });
    chownSync(join(top, path), 65534, 65534);
    const result = await runIn(top, upward, "a");
    expect([result.return.name, result.stderr.includes("another user owns it")]).toEqual(["package.json", warns]);
  });
});

describe("short", () => {
  const root = appWith({ short: "c" })
    .subcommand(echoing(command("sub")))
    .subcommand(echoing(command("alone").standalone().option("count", { short: "c" })));

  test.each(["-c x.json", "-cx.json sub", "sub -c x.json"])("%s", async (line) => {
    const result = await run(root, line.split(" "), { cwd: folder(naming(["x.json", "app.json"])) });
    expect(result).toMatchObject({ stderr: "", return: { name: "x.json" } });
  });

  test("a standalone command keeps its own", async () => {
    await check(root);
    expect((await run(root, ["alone", "-c", "1"])).return).toEqual({ count: "1" });
  });

  test("Tab offers it", async () => {
    expect((await complete(root, ["-"])).map(({ value }) => value)).toContain("-c");
  });
});

test("reference pages list the files in order", async () => {
  const root = appWith({ rc: true, packageJson: "tool" });
  const files = /app\.\{toml.*\.apprc\b.*\.apprc\.\{toml.*\.config\/app\.\{toml.*package\.json.*tool/s;
  expect(await markdown(root)).toMatch(files);
  expect((await manPages(root))["app.1"].replaceAll("\\&", "")).toMatch(files);
});

test.each([
  [appWith({ rc: "yes" }), "true or false as its rc"],
  [appWith({ packageJson: "" }), "the name of a key as its packageJson"],
  [appWith({ packageJson: ["a"] }), "the name of a key as its packageJson"],
  [appWith({ short: "cc" }), "one character as its short, not 'cc'"],
  [appWith({ short: "-" }), "one character as its short, not '-'"],
  [
    echoing(declare({ count: { short: "c" } }).config({ short: "c" })),
    "'count' clashes with the -c that config() adds",
  ],
  [
    appWith({ short: "c" }).subcommand(echoing(declare({ count: { short: "c" } }, {}, "sub"))),
    "app sub: the option 'count' clashes with the -c",
  ],
])("check finds mistake %#", async (root, message) => {
  await expect(check(root)).rejects.toThrow(message);
});
