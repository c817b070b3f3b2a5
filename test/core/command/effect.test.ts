import { expect, spyOn, test } from "bun:test";
import { check, command, tree } from "create-cheer";
import { manPages, markdown } from "create-cheer/reference";
import { run } from "create-cheer/test";

const tool = (name) =>
  command(name)
    .effect("destructive")
    .run(() => {});

test("an effect shows in the tree, long help and the reference pages", async () => {
  const app = command("app").subcommand(tool("wipe"));
  expect(await tree(app)).not.toContainKey("effect");
  expect((await tree(app)).subcommands[0].effect).toBe("destructive");
  const pages = [(await run(app, ["wipe", "--help"])).stdout, await markdown(app), (await manPages(app))["app-wipe.1"]];
  for (const page of pages) expect(page).toContain("Effect: destructive (it may delete or overwrite data).");
  expect((await run(app, ["wipe", "-h"])).stdout).not.toContain("Effect");
});

test.each([
  ["has an effect, but no handler", command("app").effect("read").subcommand(tool("a"))],
  ["never runs by itself", tool("app").subcommand(tool("a")).subcommandRequired()],
  [`takes "read", "write" or "destructive", not 'delete'`, tool("app").effect("delete")],
  ["the included command 'part' may have only", tool("app").include(command("part").effect("read"))],
  [
    "app a b: its MCP tool name 'a_b' is also that of 'app a.b'",
    command("app")
      .subcommand(tool("a.b"))
      .subcommand(command("a").subcommand(tool("b"))),
  ],
  [
    "app app: its MCP tool name 'app' is also that of 'app'",
    tool("app").subcommand("app", async () => ({ default: tool("x") })),
  ],
  ["must have 1 to 64 characters", command("app").subcommand(command("a".repeat(32)).subcommand(tool("b".repeat(32))))],
])("check reports: %s", async (message, app) => {
  await expect(check(app)).rejects.toMatchObject({
    name: "DefinitionError",
    message: expect.stringContaining(message),
  });
});

test("only served commands need names of their own", async () => {
  const app = command("app")
    .subcommand(tool("a_b"))
    .subcommand(command("a").hide().subcommand(tool("b")))
    .subcommand(command("a.b").run(() => {}))
    .subcommand(tool("c".repeat(56)));
  await expect(check(app)).resolves.toBeUndefined();
});

test.each([
  [56, []],
  [57, [expect.stringMatching(/^warning: app c+: Cursor leaves out its MCP tool, since 'app:c+' has more than 60/)]],
  [64, [expect.stringContaining("Cursor")]],
])("a tool name of %d characters is allowed, with a warning if Cursor drops it", async (length, warnings) => {
  using warn = spyOn(console, "warn").mockImplementation(() => {});
  await check(command("app").subcommand(tool("c".repeat(length))));
  expect(warn.mock.calls.flat()).toEqual(warnings);
});
