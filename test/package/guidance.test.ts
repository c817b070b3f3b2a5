import { expect, test } from "bun:test";
import { join } from "node:path";
import { complete } from "../../src/core/completion/complete.ts";
import { folders } from "../../src/features/kit/index.ts";
import { manPages, markdown } from "../../src/features/reference/index.ts";
import { command } from "../../src/index.ts";
import { run } from "../../src/testing/index.ts";
import { exec, sandbox } from "../support/sandbox.ts";

const folder = sandbox();
const env = { XDG_DATA_HOME: "/data" };
const list = command("list")
  .argument("terms", { multi: true })
  .run(({ terms }) => terms)
  .output(() => "");
const del = command("del")
  .argument("id", {
    default: (where) => folders(where).data,
    complete: (_prefix, _args, where) => [folders(where).data],
  })
  .run(({ id }, { print }) => print(id));
const todo = command("todo").config().subcommand(list).subcommand(del).defaultSubcommand("list");

test.each([
  ["--json del x", true],
  ["--json -- del", false],
  ["--json x del", false],
  ["list --json del", false],
])("%s warns of a missed command: %p", async (line, warns) => {
  const { stdout, stderr } = await run(todo, line.split(" "));
  expect(JSON.parse(stdout)).toContain("del");
  expect(stderr.includes("'del' was read as an argument of 'todo list'")).toBe(warns);
});

test("a default and a completer find the app's folders", async () => {
  expect((await run(todo, ["del"], { env })).stdout).toBe("/data/todo\n");
  expect(await complete(todo, ["del", ""], { env })).toMatchObject([{ value: "/data/todo" }]);
});

test.each(["1", ""])("a completer that throws, with CHEER_DEBUG=%p", async (CHEER_DEBUG) => {
  const cwd = folder({
    "app.ts": `import { command, main } from ${JSON.stringify(join(import.meta.dir, "../../src/index.ts"))};
      await main(command("app").option("token", { secret: true })
        .argument("id", { complete: (_, { token }) => { throw new Error("bad " + token); } }).run(() => {}));`,
  });
  const argv = [process.execPath, "app.ts", "__complete", "1", "fish", "--token", "hunter22", ""];
  const { stderr } = await exec(argv, { cwd, env: { ...process.env, CHEER_DEBUG } });
  expect(stderr.includes("bad ***")).toBe(CHEER_DEBUG === "1");
  expect(stderr).not.toContain("hunter22");
});

test("only a config file that was found may be unrelated", async () => {
  const cwd = folder({ "todo.json": "[]" });
  expect((await run(todo, ["list"], { cwd })).stderr).toContain("unrelated file");
  expect((await run(todo, ["list", "--config", "todo.json"], { cwd })).stderr).not.toContain("unrelated file");
});

test("the root's reference pages name the config files", async () => {
  expect(await markdown(todo)).toContain("`todo.{toml,json,jsonc,yaml,yml}`");
  const pages = await manPages(todo);
  expect(pages["todo.1"]).toContain('.SH "FILES"');
  expect(pages["todo-del.1"]).not.toContain("FILES");
});

test("--json on a command with no output says so", async () => {
  expect((await run(todo, ["del", "1", "--json"])).stderr).toContain("'todo del' has no JSON output");
});
