import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { run } from "create-cheer/test";
import { configHome } from "../../../src/core/config/locate.ts";
import { declare, echoing } from "../../support/cases.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const migrate = declare({ dryRun: { type: "boolean" }, jobs: { type: "integer", max: 8, env: "JOBS" } }, {}, "migrate");
const root = declare({
  name: { aliases: ["oldName"] },
  logLevel: { type: "count", global: true },
  tags: { multi: true },
  pairs: { multi: true, numArgs: 2 },
  token: { secret: true },
  json: { type: "boolean", conflictsWith: ["table"] },
  table: { type: "boolean" },
})
  .version("1.0")
  .config()
  .subcommand(declare({}, {}, "db").subcommand(migrate.run((args, { source }) => ({ ...args, from: source("jobs") }))))
  .subcommand(echoing(declare({}, {}, "init").standalone()))
  .run((args) => args);

function runIn(files, line = "", env = {}) {
  const cwd = folder(files);
  return run(root, line.split(" ").filter(Boolean), { cwd, env: { XDG_CONFIG_HOME: join(cwd, "home"), ...env } });
}

const samples = {
  toml: '# é\nname = """Zoë\n日本"""\nlog_level = 2\ntags = ["a", "b"]\n[db.migrate]\ndry-run = true\njobs = "2"\n',
  json: '{ // é\n"name": "Zoë\\n日本", "logLevel": 2, "tags": ["a", "b",],\n"db": {"migrate": {"dryRun": true, "jobs": 2}}}',
  yaml: "# é\nname: |-\n  Zoë\n  日本\nlog-level: 2\ntags: [a, b]\ndb:\n  migrate:\n    DRY_RUN: yes\n    jobs: 2\n",
};
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => new Uint8Array(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
const savings = {
  "UTF-8": (text) => text,
  "a byte-order mark": (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "UTF-16LE": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16LE with no mark": utf16,
  "UTF-32LE": (text) => utf32(`\ufeff${text}`),
};

describe.each(Object.keys(samples))("%s", (extension) => {
  test.each(Object.keys(savings))("saved with %s", async (saving) => {
    expect(await runIn({ [`app.${extension}`]: savings[saving](samples[extension]) }, "db migrate")).toMatchObject({
      stderr: "",
      return: { name: "Zoë\n日本", logLevel: 2, tags: ["a", "b"], dryRun: true, jobs: 2, from: "config" },
    });
  });

  test.each(["", "\ufeff", " \n", extension === "json" ? "// a\n/* b */" : "# a"])("%j is empty", async (text) => {
    expect(await runIn({ [`app.${extension}`]: text })).toMatchObject({ exitCode: 0, stderr: "" });
  });
});

describe("precedence", () => {
  const files = {
    "home/app/config.toml": 'name = "user"\ntags = ["u"]\njson = true\n[db.migrate]\njobs = 1\nlogLevel = 1',
    "app.yml": "tags: p\ntable: true\nlogLevel: 3\ndb: {migrate: {jobs: 2, name: null}}",
    "other.jsonc": '{"logLevel": 5, "db": {"logLevel": 6}}',
  };
  test.each([
    ["db migrate", {}, { name: "user", tags: ["p"], jobs: 2, logLevel: 3, json: false, table: true }],
    ["db migrate", { JOBS: "3" }, { jobs: 3, from: "env" }],
    ["--json db migrate --jobs 4", { JOBS: "3" }, { jobs: 4, json: true, table: false }],
    ["db migrate --config other.jsonc", {}, { name: undefined, tags: [], logLevel: 6 }],
    ["--config other.jsonc", {}, { logLevel: 5 }],
  ])("%s with %j", async (line, env, expected) => {
    const result = await runIn(files, line, env);
    expect(result).toMatchObject({ stderr: "", return: expected });
    expect(result.return).not.toHaveProperty("config");
  });

  test("the name can be another", async () => {
    const named = echoing(declare({ a: {} }).config({ name: "other" }));
    expect((await run(named, [], { cwd: folder({ "other.toml": 'a = "1"' }) })).return.a).toBe("1");
  });

  test.each([
    [{ XDG_CONFIG_HOME: "/x", HOME: "/h" }, "darwin", "/x"],
    [{ XDG_CONFIG_HOME: "relative", HOME: "/h" }, "linux", "/h/.config"],
    [{ HOME: "/h" }, "darwin", "/h/Library/Application Support"],
    [{ APPDATA: "C:\\A", HOME: "/h" }, "win32", "C:\\A"],
    [{}, "linux", undefined],
  ])("the user's folder for %j on %s", (env, platform, expected) => {
    expect(configHome(env, platform)).toBe(expected);
  });
});

test.each([
  ["app.yaml", "name: 123", { name: "123" }],
  [
    "app.yaml",
    "# 07:00, True\nname: 7\nlogLevel: 0x7\ntags: [true, 1.5]",
    { name: "7", logLevel: 7, tags: ["true", "1.5"] },
  ],
  [
    "app.toml",
    `token = """1.0 \\""" # 2.0"""\nname = 2 # "02\nlogLevel = 1_0\ntags = ['"', 3]`,
    { name: "2", logLevel: 10, tags: ['"', "3"] },
  ],
  ["app.json", '{/* " */ "token": "\\" 1.0", "name": -1.5}', { name: "-1.5" }],
  ["app.yaml", "name: &n a\ntags: &unused\n  - *n\ntoken: !!str 1.10", { tags: ["a"], token: "1.10" }],
  ["app.yaml", "name: true", { name: "true" }],
  ["app.yaml", 'name: "1.10"\n---\n', { name: "1.10" }],
  ["app.toml", "name = 2026-01-02", { name: "2026-01-02" }],
  ["app.toml", 'old-name = "x"\npairs = [["a", "b"]]\ntags = []', { name: "x", pairs: [["a", "b"]], tags: [] }],
  ["app.json", '{"$schema": "x", "name": "// kept"}', { name: "// kept" }],
])("%s with %j reads as it is written", async (file, text, expected) => {
  expect(await runIn({ [file]: text })).toMatchObject({ stderr: "", return: expected });
});

const laughs = [..."bcdefghijk"].map((key, at) => `${key}: &${key} [${Array(9).fill(`*${"abcdefghij"[at]}`)}]`);

test.each([
  ["app.toml", 'name = "a"\n\ntoken = hunter2\ntags = []', "not valid TOML near line 3"],
  ["app.json", '{\n"token": hunter2,\n"name": "a"\n}', "not valid JSON near line 2"],
  ["app.json", '{"name": "a"}, "tags": []', "not valid JSON"],
  ["app.json", '{"logLevel": 010}', "not valid JSON"],
  ["app.json", "/* open", "not valid JSON"],
  ["app.yaml", "name: a\n\ttags: b", "not valid YAML near line 2"],
  ["app.yaml", "name: a\n---\nname: b", "one table"],
  ["app.json", "[]", "one table"],
  ["app.yaml", "---\n- name: a", "one table"],
  ["app.toml", "name = 07:32:00.10", "put the value in quotes"],
  ["app.json", '{"name": 1.0}', "put the value in quotes"],
  ...["!hunter2", "&hunter2", "!hunter2 more"].map((text) => [
    "app.yaml",
    `name: a\ntoken: ${text}\ntags: []`,
    "line 2 would be lost",
  ]),
  ["app.toml", '\nname =\u00a0"a"', "line 2 has a no-break space"],
  ["app.json", "{“name”: 1}", "line 1 has a curly quote"],
  ["app.yaml", "```yaml\nname: a\n```", "remove the lines of backticks"],
  ["app.toml", Buffer.from('\nname = "Zoë"', "latin1"), "line 2 is not valid UTF-8"],
  ["app.yaml", "name: 1.10", "the key 'name' takes text, but without quotes its value would be read as 1.1"],
  ...["007", "1e3", "0x10", "True", "+1", ".inf", "-0", "12345678901234567890"].map((text) => [
    "app.yaml",
    `tags: [${text}]`,
    "put the value in quotes",
  ]),
  ["app.toml", "name = 1_000", "put the value in quotes"],
  ["app.toml", 'name = ["a"]', "takes one value, not a list"],
  ["app.toml", "[name]", "not a table"],
  ["app.toml", "db = 1", "is a command"],
  ["app.toml", "logLevel = 1\nlog_level = 2", "'logLevel' and 'log_level' mean the same"],
  ["app.toml", `#${"x".repeat(4 * 1024 * 1024)}`, "limit of 4 MB"],
  ["app.json", `{"a":${"[".repeat(64)}${"]".repeat(64)}}`, "nests more than 64 deep"],
  ["app.yaml", "[".repeat(1e6), "nests more than 64 deep"],
  ["app.yaml", "a: &a [*a]", "nests more than 64 deep"],
  ["app.yaml", ["a: &a [1]", ...laughs].join("\n"), "aliases expand"],
  ["app.yaml", `a: &a ${"x".repeat(1e6)}\ntags: [${Array(20).fill("*a")}]`, "aliases expand"],
])("%s is refused (%#)", async (file, text, cause) => {
  const { error, stderr, exitCode } = await runIn({ [file]: text });
  expect([error?.kind, exitCode]).toEqual(["invalid-config", 2]);
  expect(stderr).toContain(`/${file}: `);
  expect(stderr).toContain(cause);
  expect(stderr).not.toContain("hunter2");
});

test.each([
  [{ "app.toml": "", "app.yaml": "" }, "", /app\.toml: .*app\.yaml is beside it/],
  [{}, "--config gone.toml", /gone\.toml: it does not exist/],
  [{ "dir.toml/x": "" }, "--config dir.toml", /is a folder/],
  [{ "app.js": "throw 1" }, "--config app.js", /app\.js: its format is unknown/],
])("the files %j with '%s' are refused", async (files, line, message) => {
  const { error } = await runIn(files, line);
  expect(error.kind).toBe("invalid-config");
  expect(error.message).toMatch(message);
});

test.each([
  ["app.toml", "logLevel = 1.000"],
  ["app.json", '{"logLevel": 9007199254740990.5}'],
  ["app.yaml", "logLevel: 1e-999"],
])("%s with %j is not rounded", async (file, text) => {
  expect((await runIn({ [file]: text })).error.kind).toBe("invalid-value");
});

test("80,000 bare dates, and a string of 3 MB, are read", async () => {
  const text = `token = "${"x\\t".repeat(1e6)}"\ntags = [${Array(80_000).fill("2026-01-02")}]`;
  expect((await runIn({ "app.toml": text })).return.tags).toHaveLength(80_000);
});

test("a standalone command reads only its own table", async () => {
  const login = echoing(declare({ name: {}, host: {} }, {}, "login").standalone());
  const cwd = folder({ "app.toml": 'name = "root"\nlogin.host = "h"' });
  expect((await run(root.subcommand(login), ["login"], { cwd })).return).toEqual({ name: undefined, host: "h" });
});

test("a bad value names its file and key", async () => {
  const { error } = await runIn({ "app.toml": "db.migrate.jobs = 9" }, "db migrate");
  expect(error.kind).toBe("invalid-value");
  expect(error.message).toMatch(
    /'9' for --jobs \(from the key 'db\.migrate\.jobs' in .*app\.toml\): must be at most 8/,
  );
});

test("an unknown key is a warning with a suggestion", async () => {
  const text = '{"nmae": "a", "__proto__": {"name": "b"}, "db": {"migrat": {}, "migrate": {"job": 1}}}';
  const result = await runIn({ "app.json": text }, "db migrate");
  expect(result).toMatchObject({ exitCode: 0, return: { name: undefined } });
  expect(result.stderr.replace(/ in \S+json/g, "").split("\n")).toEqual([
    "warning: unknown key 'nmae'; did you mean 'name'?",
    "warning: unknown key '__proto__'",
    "warning: unknown key 'db.migrat'; did you mean 'migrate'?",
    "warning: unknown key 'db.migrate.job'; did you mean 'jobs'?",
    "",
  ]);
});

test.each(["--help", "--version", "help db", "db", "init"])("'%s' works with a broken file", async (line) => {
  expect(await runIn({ "app.toml": "= broken" }, line)).toMatchObject({ exitCode: 0, stderr: "" });
});

test("a working folder whose name is not UTF-8 is a warning", async () => {
  const { stderr } = await run(root, [], { cwd: join(folder(), "caf\ufffd") });
  expect(stderr).toContain("the path of the working folder is not valid UTF-8");
});
