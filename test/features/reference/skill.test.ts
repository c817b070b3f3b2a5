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
