import { expect, test } from "bun:test";
import { command } from "create-cheer";
import { markdown, skill } from "create-cheer/reference";

const leaf = (name) => command(name).run(() => {});
const headerOf = (text) => Bun.YAML.parse(text.split("---")[1]);

test("a skill has a header, advice, and all that the reference has", async () => {
  const app = command("app")
    .about("Keeps notes")
    .subcommand(leaf("list").effect("read").output(String))
    .subcommand("wipe", async () => ({ default: leaf("wipe").effect("destructive") }))
    .subcommand(leaf("internal").hide());
  const text = await skill(app, { prog: "notes" });
  expect(headerOf(text)).toEqual({
    name: "notes",
    description: "Keeps notes. Use when a task calls for the notes command line, whose commands are list, wipe.",
  });
  for (const block of (await markdown(app, { prog: "notes" })).trim().split("\n\n")) expect(text).toContain(block);
  expect(text).toMatch(/`--json`, use it.*\n- Ask the user before/);
  expect(text).not.toContain("internal");
  expect(await skill(leaf("app"))).not.toMatch(/--json|destructive/);
});

test.each([
  ["My_App.v2", "my-app-v2"],
  ["--café--", "cafe"],
  ["工具", "cli"],
  ["007", "007"],
  ["null", "null"],
  [`${"a".repeat(63)}-b`, "a".repeat(63)],
])("the program %s is the skill %s", async (prog, name) => {
  expect(headerOf(await skill(leaf("app"), { prog })).name).toBe(name);
});

test.each(['a: "b" # c\\.', "--- x ---.", "😀".repeat(600)])(
  "the description stays text, within the limit (%#)",
  async (about) => {
    const { description } = headerOf(await skill(leaf("app").about(about)));
    expect(description).toStartWith(about.slice(0, 1000));
    expect(description.length).toBeLessThanOrEqual(1024);
  },
);

test("the description has no angle brackets, and a name that differs from the program's says its folder", async () => {
  const text = await skill(leaf("my_tool").about("Turns <file> -> text"));
  expect(headerOf(text).description).toStartWith("Turns ‹file› -› text.");
  expect(text).toContain("a folder named `my-tool`");
  expect(await skill(leaf("tool"))).not.toContain("folder");
});

const wide = (name, count, make) =>
  Array.from({ length: count }, (_, at) => make(`${name}${at}`)).reduce(
    (all, one) => all.subcommand(one),
    command(name),
  );
const full = (name) =>
  leaf(name)
    .about("Copies it")
    .effect("destructive")
    .argument("file", { required: true, help: "What to copy" })
    .option("force", { type: "boolean", help: "Even if\nit exists" })
    .option("depth", { type: "integer", default: 2, help: "How deep" });

test.each([
  [
    "25 commands",
    wide("c", 25, full),
    /c c24 .*<file>\n +Copies it \(effect: destructive\)\n(.*\n)+ +--force: Even if it exists\n/,
  ],
  ["200 commands", wide("c", 200, full), /c c199 .*<file> {2}# Copies it \(effect: destructive\)\n$/],
  ["900 commands in groups", wide("c", 30, (name) => wide(name, 30, full)), /Not every command.*\n {4}c c29 /s],
  ["600 commands in a row", wide("c", 600, leaf), /Not every command is listed/],
  ["a long text", leaf("c").longAbout("A line.\n".repeat(600)), /`c COMMAND --help`/],
])("a skill for %s stays under 500 lines", async (_name, app, pattern) => {
  const text = await skill(app);
  expect(text.split("\n").length).toBeLessThan(500);
  expect(text.length).toBeLessThanOrEqual(20_000);
  expect(text).toMatch(pattern);
});

test.each([0, 40])("flags are spelled as they are typed, beside %d more commands", async (count) => {
  const own = leaf("own")
    .hiddenAliases("unseen")
    .option("configPointer", { long: "configPointer", hiddenAliases: ["unseen"], deprecatedAliases: ["unseen2"] })
    .option("verify", { type: "boolean", default: true, negativeShort: "n" })
    .option("exec", { numArgs: [1, Infinity], valueTerminator: ";" })
    .option("color", { defaultMissingValue: true })
    .option("quietDelete", { type: "boolean", long: "quiet", help: "Its own", longHelpOnly: true });
  const app = wide("c", count, full).option("quiet", { global: true, help: "The root's" }).subcommand(own);
  const text = await skill(app);
  for (const part of ["--configPointer <", "-n, --no-verify", "--color[=", "Its own"]) expect(text).toContain(part);
  expect(text).toMatch(/--exec .*;/);
  expect(text).not.toMatch(/unseen|quiet-delete/);
  expect(text.match(/The root's/g)).toHaveLength(1);
});

test("the advice names the program's own exit code for a mistake", async () => {
  expect(await skill(leaf("app"))).toContain("and 2 a mistake");
  expect(await skill(leaf("app").usageExitCode(64))).toContain("and 64 a mistake");
  expect(await skill(leaf("app").usageExitCode(1))).toContain("and 1 a failure or a mistake");
});
