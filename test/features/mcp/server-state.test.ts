import { expect, test } from "bun:test";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { command } from "create-cheer";
import { progress } from "create-cheer/kit";
import mcp from "create-cheer/mcp";
import { run } from "create-cheer/test";
import { sandbox, succeed } from "../../support/sandbox.ts";
import { connect, echoing, textOf } from "./connect.ts";

const folder = sandbox();
const giving = (handler) =>
  command("t")
    .effect("read")
    .run(handler)
    .output(() => "");
const holder = (name, env) =>
  command(name)
    .option("key", { secret: true, env })
    .run(() => {});

test("the secrets of every command are masked", async () => {
  const doctor = giving(async (_args, context) => {
    await progress(context, context.env.A, () => {});
    context.print(Object.values(context.env).join());
    return [...Object.values(context.env), "zulu-77"];
  });
  const app = command("app")
    .config()
    .subcommand(mcp)
    .subcommand(doctor)
    .subcommand(holder("deploy", "A").effect("write"))
    .subcommand(holder("plain", "B"))
    .subcommand("hidden", async () => ({ default: command("hidden").subcommand(holder("below", "C")) }), {
      hide: true,
    });
  const env = { A: "alpha-11", B: "bravo-22", C: "charlie-33", D: "open" };
  const cwd = folder({ "app.toml": '[plain]\nkey = "zulu-77"' });
  await using server = await connect(app, ["mcp", "--read-only"], { env, cwd });
  const titles = new Set();
  const result = await server.call("t", {}, { onprogress: ({ message }) => titles.add(message) });
  expect([textOf(result), ...titles]).toEqual(["***,***,***,open\n", "***"]);
  expect(result.structuredContent.result).toEqual(["***", "***", "***", "open", "***"]);
});

test.each([
  ["a Buffer", (text) => Buffer.from(text)],
  ["a Uint8Array", (text) => new TextEncoder().encode(text)],
  ["a list of bytes", (text) => [...Buffer.from(text)]],
])("a secret in %s is masked", async (_name, bytesOf) => {
  const tool = giving((_args, { env }) => [bytesOf(`key=${env.A}`), bytesOf("open")]);
  const app = command("app").subcommand(mcp).subcommand(tool).subcommand(holder("deploy", "A"));
  await using server = await connect(app, ["mcp"], { env: { A: "alpha-é1" } });
  expect(await server.outcome("t")).toEqual(JSON.parse(JSON.stringify([bytesOf("key=***"), bytesOf("open")])));
});

test.each([
  ["the environment", { env: { DB: "prod" } }],
  ["a config file", { cwd: folder({ "app.toml": 'database = "prod"' }) }],
])("a call of the root cannot set what %s gives to the server", async (_name, options) => {
  const app = echoing(command("app").config().option("database", { env: "DB" }).option("open")).subcommand(mcp);
  await using server = await connect(app, ["mcp"], options);
  expect(await server.outcome("app", { database: "mine" })).toContain("has no input 'database'");
  expect(await server.outcome("app", { open: "mine" })).toEqual({ database: "prod", open: "mine" });
});

test("a piped --config serves every call, and stdin is refused", async () => {
  const pipe = join(folder(), "pipe.toml");
  await succeed(["mkfifo", pipe]);
  const tool = echoing(command("t").option("a", { required: true }));
  const app = command("app").config().subcommand(mcp).subcommand(tool);
  const written = writeFile(pipe, '[t]\na = "piped"');
  await using server = await connect(app, ["mcp", "--config", pipe]);
  await written;
  expect((await server.tools()).t.inputSchema.required).toBeUndefined();
  expect([await server.outcome("t"), await server.outcome("t")]).toEqual([{ a: "piped" }, { a: "piped" }]);
  expect((await run(app, ["mcp", "--config", "-"])).stderr).toContain("--config cannot read stdin");
});

test.each([
  [JSON.parse('{"__proto__":{}}'), "'t' has no input '__proto__'"],
  [{ dryRun: "--dry-run" }, "invalid value '--dry-run' for 'dryRun': must be one of a"],
  [{ dryRun: "a" }, "missing required 'dry', needed by 'dryRun'"],
])("%j is refused by its key", async (values, message) => {
  const tool = command("t")
    .option("dry")
    .option("dryRun", { choices: ["a"], requires: ["dry"] });
  await using server = await connect(command("app").subcommand(mcp).subcommand(echoing(tool)));
  expect(await server.outcome("t", values)).toStartWith(`error: ${message}\n`);
});
