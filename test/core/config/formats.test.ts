import { expect, test } from "bun:test";
import { run } from "create-cheer/test";
import * as fc from "fast-check";
import { declare, echoing } from "../../support/cases.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const options = { name: {}, tags: { multi: true }, size: { type: "float" }, on: { type: "boolean" } };
const root = echoing(declare(options).config());
const read = (file, text) => run(root, ["--config", file], { cwd: folder({ [file]: text }) });

test.each([
  ["a.yaml", "name: |\n  warning: !careful\n  key: &a", { name: "warning: !careful\nkey: &a\n" }],
  ["a.yaml", "--- &unused\ntags: &list [a]\nsize: &n 8\nname: &q 'x'", { tags: ["a"], size: 8, name: "x" }],
  ["a.yaml", "name: a\n<<: [{name: b, size: 1}, {size: 2, on: true}]", { name: "a", size: 1, on: true }],
  ["a.yaml", "name: a\nname: b", { name: "b" }],
  ["a.yaml", "tags: [\n  a, # c\n  b\n]\nname: |\n  {\n  }\nsize: 1", { tags: ["a", "b"], name: "{\n}\n", size: 1 }],
  ["a.yaml", "name: ,\ntags:\n  - ,\n  - \x1b[1m", { name: ",", tags: [",", "\x1b[1m"] }],
  ["a.yaml", "name: # later\nsize: -0x10\ntags: [no, 1:30]", { name: undefined, size: -16, tags: ["no", "1:30"] }],
  ["a.toml", 'name = "\\e\\x41"\ntags = [1979-05-27 07:32+01:00]', { name: "\x1bA", tags: ["1979-05-27 07:32+01:00"] }],
  ["a.json", `{'name': '-.\\x41', "size": 1, "size": -.5, "tags": [],}`, { name: "-.A", size: -0.5 }],
  ["a.json", '{\u00a0"size": -0x10}', { size: -16 }],
  ...['{"name": "a"}', '// c\n{"name": "a"}', '# c\nname = "a"', "name: a", "{name: a}"].map((text) => [
    "tmp.x1",
    text,
    { name: "a" },
  ]),
])("%s with %j is read", async (file, text, expected) => {
  expect(await read(file, text)).toMatchObject({ stderr: "", return: expected });
});

test.each([
  ["a.yaml", '"name": !hunter2', "would be lost", "quotes"],
  ["a.yaml", "serve: {host: !hunter2}", "would be lost", "quotes"],
  ["a.yaml", "tags: [!hunter2 x]", "would be lost", "quotes"],
  ["a.yaml", "name: !!hunter2 x", "would be lost", "quotes"],
  ["a.yaml", "name: *hunter2", "starts with *", "quotes"],
  ["a.yaml", "name: @hunter2/x", "reserves", "quotes"],
  ["a.yaml", "name: >2", "block of text", "quotes"],
  ["a.yaml", "name: hunter2: b", "colon and a space", "quotes"],
  ["a.yaml", "name:hunter2", "no space", "key: value"],
  ["a.yaml", "name:hunter2\nsize: 1", "no space", "key: value"],
  ["a.yaml", "{name:hunter2}", "no space", "key: value"],
  ["a.yaml", 'name = "hunter2"', "no key", "key: value"],
  ["a.yaml", 'name: "C:\\hunter2"', "backslash", "twice"],
  ["a.json", '{"name": "C:\\Users\\hunter2"}', "backslash", "twice"],
  ["a.json", '{"name": "hunter2,\n"size": 1,\n"on": true}', "quote is not closed", "close it"],
  ["a.json", '{"name": "hunter2\\', "not closed", "close it"],
  ["a.json", '{"on": True}', "capital", "true"],
  ["a.toml", "on = True", "capital", "true"],
  ["a.toml", "name = hunter2", "needs quotes", "quotes"],
  ["a.toml", "name = 1.2.3", "neither a number nor a date", "quotes"],
  ["a.toml", 'name = "C:\\Users\\hunter2"', "backslash", "single quotes"],
  ["a.toml", "name: hunter2", "needs '='", "key = "],
  ["rc", 'name = "a: hunter2', "TOML", "close it"],
  ["rc", "name: @hunter2", "YAML", "quotes"],
  ["rc", '{"name": hunter2}', "JSON", "quotes"],
])("%s with %j is refused with its line, cause and remedy", async (file, text, cause, remedy) => {
  const { error, stderr } = await read(file, `\n\n${text}`);
  expect(error.kind).toBe("invalid-config");
  for (const part of [`/${file}: `, "line 3", cause]) expect(error.message).toContain(part);
  expect(error.hint).toContain(remedy);
  expect(stderr).not.toContain("hunter2");
});

test("a YAML value that is a comment gets a warning", async () => {
  const { stderr, exitCode } = await read("a.yaml", "name: #fff");
  expect([exitCode, stderr]).toEqual([0, expect.stringContaining("sets nothing, since # starts a comment")]);
});

test.each([
  ["a.json", "[".repeat(1e5), "nests more"],
  ["a.toml", `a = ${"[".repeat(1e6)}`, "nests more"],
  ["a.toml", `${"a.".repeat(1e4)}a = 1`, "nests more"],
  ["a.yaml", `a: &a {${"k".repeat(1e5)}: 1}\nb: [${Array(100).fill("{<<: *a}")}]`, "aliases expand"],
])("%s past a limit is refused (%#)", async (file, text, cause) => {
  expect((await read(file, text)).error.message).toContain(cause);
});

const seeded = { seed: 12, numRuns: 150 };
const pieces = [..."!&*#:-,[]{}|>'\"\\%@~ \t.01ax_+", "é", "😀", "null", "true", "1.10", "0x1", "1e3", ": ", "07:32"];
const awkward = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((parts) => parts.join(""));
const text = fc.oneof(awkward, fc.string({ unit: "binary" }));
const size = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((number) => !Object.is(number, -0));
const values = fc.record({ name: text, tags: fc.array(text, { maxLength: 3 }), size, on: fc.boolean() });

/** All three formats take JSON's way to write these values. TOML wants DEL escaped, and a large number as a float. */
const write = (value) =>
  typeof value === "number" ? value.toExponential() : JSON.stringify(value).replaceAll("\x7f", "\\u007f");
const lines = (data, sign) => Object.entries(data).map(([key, value]) => `"${key}"${sign}${write(value)}`);
const writers = {
  "a.toml": (data) => lines(data, " = ").join("\n"),
  "a.json": (data) => `{${lines(data, ": ").join(", // c\n")}}`,
  "a.yaml": (data) => lines(data, ": ").join("\n"),
};

test.each(Object.keys(writers))(
  "any values come back the same from %s, with or without the extension",
  async (file) => {
    const property = fc.asyncProperty(values, fc.constantFrom(file, "rc"), async (data, name) => {
      const result = await read(name, writers[file](data));
      expect([result.stderr, result.return]).toEqual(["", { ...data }]);
    });
    await fc.assert(property, seeded);
  },
);

test.each([
  ["a.toml", (word) => `name = ${word}`],
  ["a.json", (word) => `{"name": ${word}}`],
  ["a.yaml", (word) => `name: ${word}`],
])("any word without quotes comes back the same from %s, or is refused by name", async (file, template) => {
  // These are the formats' own ways to write a text, a comment, a further key or nothing.
  const isSyntax = (word) => /^$|\s|^["'#]|^(~|null|[|>][-+]?)$/.test(word) || (file !== "a.yaml" && /#|,$/.test(word));
  const property = fc.asyncProperty(
    awkward.filter((word) => !isSyntax(word)),
    async (word) => {
      const { error, return: args } = await read(file, template(word));
      if (error) expect(error.message).toMatch(/\/a\.\w+: .*(line 1|the key 'name')/);
      else expect(args.name).toBe(word);
    },
  );
  await fc.assert(property, { ...seeded, numRuns: 400 });
});

test.each(Object.keys(writers))("%s cut off anywhere is read or refused", async (file) => {
  const whole = writers[file]({ name: "a\\é\n\x01", tags: ["b", "c"], size: -1.5, on: true });
  for (let end = 0; end < whole.length; end++)
    expect([0, 2]).toContain((await read(file, whole.slice(0, end))).exitCode);
});
