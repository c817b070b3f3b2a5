import { expect, test } from "bun:test";
import { join } from "node:path";
import { command, run as runInside } from "create-cheer";
import mcp from "create-cheer/mcp";
import { run } from "create-cheer/test";
import { connect, textOf } from "../../features/mcp/connect.ts";
import { app, declare, echoing } from "../../support/cases.ts";
import { deno } from "../../support/runtimes.ts";
import { sandbox, succeed } from "../../support/sandbox.ts";
import { testInAll } from "../../support/tools.ts";

const folder = sandbox();

async function explain(root, files, line = "", env = {}, options = {}) {
  const cwd = folder(files);
  const all = { CHEER_EXPLAIN: "1", XDG_CONFIG_HOME: join(cwd, "xdg"), ...env };
  const { stderr } = await run(root, line.split(" ").filter(Boolean), { cwd, env: all, ...options });
  return stderr.replaceAll(`${cwd}/`, "").replaceAll("{toml,json,jsonc,yaml,yml}", "*");
}

test("it tells each value, what it beat and the files, before the hooks run", async () => {
  const root = declare(
    {
      port: { type: "integer", default: 80, env: "PORT" },
      host: { env: "HOST", default: () => "never asked", parse: (host) => ({ host }) },
      tags: { multi: true, merge: true, env: "TAGS" },
      quiet: { type: "boolean" },
      name: { default: "n" },
      out: {},
      inner: { hide: true },
    },
    { file: {} },
  )
    .config({ rc: true, packageJson: true })
    .beforeRun((args, { stderr }) => stderr.write("hook\n") ?? args)
    .run(() => {});
  const files = {
    "xdg/app/config.toml": '# Mine\nport = "never checked"\ntags = ["u"]',
    "package.json": '{\n  "port": 0,\n  "app": {\n    "port": 2\n  }\n}',
  };
  expect(await explain(root, files, "a --port 4 --tags l", { PORT: "3", HOST: "h", TAGS: "e" })).toBe(
    `explain: the values of 'app'
  file = "a" from the argument <file>
  port = 4 from the flag --port
    beats 3 from the variable PORT
    beats 2 from package.json:4
    beats "never checked" from xdg/app/config.toml:2
    beats 80 from the default
  host = "h" from the variable HOST
    beats the default
  tags = ["u","e","l"], merged
    adds ["u"] from xdg/app/config.toml:3
    adds ["e"] from the variable TAGS
    adds ["l"] from the flag --tags
  quiet = false, as nothing sets it
  name = "n" from the default
  out is not set
explain: config files
  found: xdg/app/config.toml
  none:  app.*
  none:  .apprc
  none:  .apprc.*
  none:  .config/app.*
  found: package.json, key 'app'
hook
`,
  );
});

const nested = declare({ port: {} })
  .config({ rc: true })
  .subcommand(echoing(declare({}, {}, "serve")));

test.each([
  ["app.toml", '# port = 0\nport = 1\n\n[serve]\n"port" = 2', 5, 2],
  ["app.toml", 'port = """\nport = 0\n"""\nserve.port = 2', 4, 1],
  ["app.toml", "port = 1\r\nserve = {\r\n  port = 2\r\n}", 3, 1],
  ["app.json", '{ /* "port":\n*/ "serve": {"port": 0,\n"port": 2},\n"port": 1}', 3, 4],
  ["app.yaml", "---\nport: |\n  port: 0\nserve:\n  'port': 2", 5, 2],
  ["app.yaml", "$schema: &base\n  port: 2\nport: 1\nserve:\n  <<: [*base]", 2, 3],
  ["app.yaml", "$schema: &base\n  port: 2\nport: 1\nserve: *base", 2, 3],
  [".apprc", "\ufeff\nserve: { port: 2 }\nport: 1", 2, 3],
])("the lines of %s with %j", async (path, text, winner, loser) => {
  const lines = (await explain(nested, { [path]: text }, "serve")).split("\n");
  expect(lines[1]).toBe(`  port = "2" from ${path}:${winner}`);
  expect(lines[2]).toEndWith(` from ${path}:${loser}`);
});

test("no secret shows, beaten or inside another value", async () => {
  const root = echoing(
    declare({
      token: { secret: true, env: "TOKEN", default: "builtin-one" },
      keys: { secret: true, keyValue: true, merge: true },
      url: {},
    }).config(),
  );
  const files = { "app.json": { token: "swordfish", keys: { mine: "letmein" }, url: "https://swordfish@x/letmein" } };
  const text = await explain(root, files, "--token hunter2 --keys other=opensesame", { TOKEN: "trustno1" });
  expect(text).not.toMatch(/builtin|swordfish|letmein|hunter2|opensesame|trustno1|mine/);
  expect(text).toContain(
    "token = *** from the flag --token\n    beats *** from the variable TOKEN\n    beats *** from app",
  );
  expect(text).toContain('url = "https://***@x/***"');
});

test("text from files is escaped, and a long value is cut", async () => {
  const root = echoing(declare({ a: {}, b: {} }).config());
  const files = { "x\x1b\n.json": { a: "\x1b[2J\n\x9b\u202e", b: "b".repeat(9000) } };
  const text = await explain(root, files, "--config x\x1b\n.json");
  expect(text).toContain('a = "\\u001b[2J\\n\\x9b\\u202e" from x\\x1b\\n.json:1');
  expect(text).toEndWith("named by --config: x\\x1b\\n.json\n");
  expect(text.length).toBeLessThan(1000);
});

test("it tells of implied values, conflicts and prompts", async () => {
  const root = echoing(
    declare({
      fast: { type: "boolean", implies: { jobs: 9, tags: ["i"] } },
      jobs: { type: "integer" },
      tags: { multi: true, merge: true },
      loud: { type: "boolean", conflictsWith: ["quiet"] },
      quiet: { type: "boolean" },
      name: { prompt: true },
    }).config(),
  );
  const files = { "xdg/app/config.yaml": "jobs: 1\nquiet: true\ntags: u", "app.yaml": "\nfast: true" };
  const text = await explain(root, files, "--loud", {}, { answers: ["me"] });
  expect(text).toContain("jobs = 9 from app.yaml:2, which implies it\n    beats 1 from xdg/app/config.yaml:1");
  expect(text).toContain('adds ["u"] from xdg/app/config.yaml:3\n    adds the rest from app.yaml:2, which implies it');
  expect(text).toContain("quiet = false, as nothing sets it\n    a conflict rules out true from xdg/app/config.yaml:2");
  expect(text).toContain('name = "me" from a prompt');
});

test("a run that fails still tells which files were looked for", async () => {
  const text = await explain(echoing(declare({ a: { required: true } }).config()), {});
  expect(text).toStartWith("explain: config files\n  none:  xdg/app/config.*\n  none:  app.*\nerror: missing");
});

test("it needs no config()", async () => {
  expect(await explain(app({ a: {} }), {}, "--a 1")).toBe(
    `explain: the values of 'app'\n  a = "1" from the flag --a\n`,
  );
});

test.each(["", "0", undefined])("CHEER_EXPLAIN=%p prints nothing", async (value) => {
  expect(await explain(nested, {}, "serve", { CHEER_EXPLAIN: value })).toBe("");
});

test("it prints nothing under MCP, nor does a run inside a call", async () => {
  const tool = command("tool")
    .option("tags", { multi: true, merge: true, env: "TAGS" })
    .effect("read")
    .run(async ({ tags }, context) => {
      await runInside(app({ a: {} }), [], context);
      context.print(tags.join());
    });
  const root = command("app").config().subcommand(tool).subcommand(mcp);
  const cwd = folder({ "app.json": { tool: { tags: "p" } } });
  await using server = await connect(root, ["mcp"], { cwd, env: { CHEER_EXPLAIN: "1", TAGS: "e" } });
  expect(textOf(await server.call("tool", { tags: ["c"] })).trim()).toBe("p,e,c");
  expect(textOf(await server.call("tool", { tags: [] })).trim()).toBe("p,e");
  expect(server.stderr()).not.toContain("explain");
});

testInAll("looking for the variable needs no permission on Deno", async () => {
  const source = `import { command, main } from ${JSON.stringify(join(import.meta.dir, "../../../src/index.ts"))};
    await main(command("app").run((_, { print }) => print("ran")));`;
  const cwd = folder({ "app.ts": source });
  await succeed([process.execPath, "build", "app.ts", "--target=node", "--outfile=app.mjs"], { cwd });
  expect(await succeed([deno, "run", "--no-prompt", "app.mjs"], { cwd, env: { DENO_DIR: cwd } })).toBe("ran\n");
});
