import { describe, expect, test } from "bun:test";
import { CliError, command } from "create-cheer";
import { confirm, logger, standardFlags } from "create-cheer/kit";
import mcp from "create-cheer/mcp";
import { run } from "create-cheer/test";
import { sandbox } from "../../support/sandbox.ts";
import { connect, echoing, textOf } from "./connect.ts";

const folder = sandbox();
const leaf = (name, effect) => echoing(command(name)).effect(effect);
const lazy = (declared) => async () => ({ default: declared });
const toolOf = (handler) => command("app").subcommand(mcp).subcommand(command("t").effect("read").run(handler));

describe("which commands are tools", () => {
  const app = echoing(command("my.app"))
    .subcommand(
      command("db")
        .subcommand(leaf("status", "read"))
        .subcommand(leaf("drop:all", "destructive"))
        .defaultSubcommand("status"),
    )
    .subcommand("add", lazy(leaf("other-name", "write")), { about: "Adds" })
    .subcommand(command("plain").run(() => {}))
    .subcommand(leaf("hidden", "read").hide().subcommand(leaf("below", "read")))
    .subcommand("unlisted", () => Promise.reject(new Error("loaded")), { hide: true })
    .subcommand(command("agent").hide().subcommand("serve", lazy(mcp)));

  test("the visible ones with an effect, wherever the server is mounted", async () => {
    await using server = await connect(app, ["agent", "serve"]);
    const hints = Object.values(await server.tools()).map(({ name, annotations }) => [name, annotations]);
    expect(hints).toEqual([
      ["my_app", { readOnlyHint: true, destructiveHint: false }],
      ["db_status", { readOnlyHint: true, destructiveHint: false }],
      ["db_drop_all", { readOnlyHint: false, destructiveHint: true }],
      ["add", { readOnlyHint: false, destructiveHint: false }],
    ]);
    expect((await server.tools()).add.description).toBe("Adds");
    for (const name of ["plain", "hidden", "hidden_below", "db", "__proto__"]) {
      await expect(server.call(name)).rejects.toThrow(`unknown tool '${name}'`);
    }
    expect(server.stderr()).toBe("");
  });

  test("--read-only neither lists nor runs the others", async () => {
    await using server = await connect(app, ["agent", "serve", "--read-only"]);
    expect(Object.keys(await server.tools())).toEqual(["my_app", "db_status"]);
    await expect(server.call("add")).rejects.toThrow("unknown tool 'add'; the tools are my_app, db_status");
  });

  test("help says how to register it, under the names it is mounted by", async () => {
    const { stdout } = await run(app, ["agent", "serve", "--help"]);
    expect(stdout).toContain('"my.app": { "command": "my.app", "args": ["agent","serve"] }');
  });

  test("a broken command or a name in dispute is left out, and the rest is served", async () => {
    const broken = command("app")
      .subcommand(mcp)
      .subcommand("broken", () => Promise.reject(new Error("no module")))
      .subcommand(leaf("a_b", "read"))
      .subcommand(command("a").subcommand(leaf("b", "destructive")))
      .subcommand(leaf("x".repeat(65), "read"))
      .subcommand(leaf("sound", "read"));
    await using server = await connect(broken);
    expect(Object.keys(await server.tools())).toEqual(["sound"]);
    expect(server.stderr()).toMatch(/'app broken' is not served: no module.*is also that of.*1 to 64 characters/s);
  });
});

describe("what a call cannot reach", () => {
  const hooks = [];
  const deploy = command("deploy")
    .argument("name")
    .argument("key", { secret: true })
    .option("region", { help: "Declared again" })
    .option("token", { secret: true, fromFile: true })
    .option("note", { fromFile: true })
    .option("debug", { type: "boolean", hide: true })
    .option("shared", { global: true })
    .option("list", { type: "boolean", action: () => {} })
    .option("force", { type: "boolean", implies: { yes: true, debug: true, safe: false, note: "forced" } })
    .option("fast", { type: "boolean", overrides: ["safe"] })
    .option("faster", { type: "boolean", implies: { fast: true } })
    .option("quick", { type: "boolean", overrides: ["backup"] })
    .option("reckless", { type: "boolean", conflictsWith: ["safe"] });
  const app = command("app")
    .config()
    .include(standardFlags)
    .option("database", { required: true })
    .option("region", { global: true })
    .option("backup", { type: "boolean" })
    .option("safe", { type: "boolean", env: "SAFE", implies: { backup: true } })
    .option("port", { type: "integer" })
    .option("password", { secret: true, fromFile: true })
    .persistentBeforeRun((args, { path }) => hooks.push(path.join()) && args)
    .subcommand(echoing(deploy))
    .subcommand(echoing(command("alone").standalone().option("database")))
    .subcommand(echoing(command("own").option("readOnly", { type: "boolean" })))
    .subcommand(
      command("wipe")
        .effect("destructive")
        .run((_args, context) => confirm(context, "Wipe?"))
        .output(String),
    )
    .subcommand(mcp);
  const start = (...words) => ["--database", "db", ...words];

  test.each(
    "key region token tokenFile noteFile note-file debug shared list database yes config --config json help constructor".split(
      " ",
    ),
  )("%s", async (key) => {
    await using server = await connect(app, start("mcp"));
    expect((await server.tools()).deploy.inputSchema.properties).not.toContainKey(key);
    expect(await server.outcome("deploy", { [key]: "x" })).toStartWith(`error: 'deploy' has no input '${key}'`);
  });

  test("the server's options apply to each call, and its hooks run for each call only", async () => {
    const cwd = folder({ "chosen.toml": "port = 5" });
    hooks.length = 0;
    await using server = await connect(
      app,
      start("mcp", "--region", "eu", "-vv", "--config", "chosen.toml", "--read-only"),
      { cwd },
    );
    expect(hooks).toEqual([]);
    expect(await server.outcome("deploy", { name: "--yes" })).toMatchObject({
      name: "--yes",
      yes: false,
      database: "db",
      region: "eu",
      verbose: 2,
      port: 5,
    });
    expect(await server.outcome("own")).toMatchObject({ readOnly: false });
    expect(await server.outcome("alone")).toEqual({});
    expect(await server.outcome("alone", { database: "mine" })).toEqual({ database: "mine" });
    expect(hooks).toEqual(["deploy", "own"]);
  });

  test("a required option of an ancestor fails the calls that need it, not the start", async () => {
    await using server = await connect(app);
    expect(await server.outcome("deploy")).toMatch(/missing required --database.*\n hint: .*start the server/);
    expect(await server.outcome("alone")).toEqual({});
  });

  test.each([
    [["--port", "x"], "invalid value 'x' for --port"],
    [["--password-file", "-"], "--password-file cannot read stdin"],
    [["--password-file", "none"], "there is no such file"],
  ])("%j stops the start", async (words, message) => {
    expect(await run(app, [...words, "mcp"])).toMatchObject({
      exitCode: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  test("implies sets only what the call could", async () => {
    await using server = await connect(app, start("mcp"), { env: { SAFE: "1" } });
    const result = await server.call("deploy", { force: true });
    expect(result.structuredContent.result).toMatchObject({
      yes: false,
      debug: false,
      safe: true,
      backup: true,
      note: "forced",
    });
    expect(textOf(result)).toContain("--yes (implied by --force) is ignored: a call may not set it");
  });

  test.each([
    [{ fast: true }, "'fast' would override --safe"],
    [{ fast: false }, "'fast' would override --safe"],
    [{ faster: true }, "'faster' would override --safe"],
    [{ quick: true }, "'quick' would override --backup"],
    [{ reckless: true }, "cannot be used with"],
  ])("%j cannot cancel an option of the server", async (values, message) => {
    await using server = await connect(app, start("--safe", "mcp"));
    expect(await server.outcome("deploy", values)).toContain(message);
    expect(await server.outcome("deploy")).toMatchObject({ safe: true, backup: true });
  });

  test.each([
    ["the environment", { env: { SAFE: "1" } }],
    ["a config file", { cwd: folder({ "app.toml": "safe = true" }) }],
  ])("nor one from %s", async (_name, options) => {
    await using server = await connect(app, start("mcp"), options);
    expect(await server.outcome("deploy", { reckless: true })).toContain("'reckless' cannot be used with --safe");
    expect(await server.outcome("deploy", { fast: true })).toMatchObject({ safe: true });
  });

  test("the root's own options are open to a call of it, unless the server was given them", async () => {
    await using server = await connect(echoing(command("app").option("a").option("b")).subcommand(mcp), [
      "--a",
      "fixed",
      "mcp",
    ]);
    expect(await server.outcome("app", { b: "mine" })).toEqual({ a: "fixed", b: "mine" });
    expect(await server.outcome("app", { a: "mine" })).toContain("has no input 'a'");
  });

  test("confirm passes only if the server was started with --yes", async () => {
    await using careful = await connect(app, start("mcp"));
    expect(await careful.outcome("wipe")).toMatch(/Wipe\?.*start the server with --yes/s);
    await using trusting = await connect(app, start("mcp", "--yes"));
    expect(await trusting.outcome("wipe")).toBe(true);
  });
});

test("secrets are masked in text, data and failures", async () => {
  const leak = command("leak")
    .effect("read")
    .option("pin", { type: "integer", secret: true, env: "PIN" })
    .option("fail", { type: "boolean" })
    .run(({ token, pin, fail }, context) => {
      console.log(token);
      for (const half of [token.slice(0, 5), token.slice(5)]) context.stderr.write(half);
      if (fail) throw new Error(`refused ${token}`);
      return { token, pin, [token]: [`Bearer ${token}`], count: 1 };
    })
    .output(({ pin }) => `pin ${pin}`);
  const app = command("app").option("token", { secret: true, fromFile: true }).subcommand(leak).subcommand(mcp);
  const options = { env: { PIN: "0482" }, cwd: folder({ file: "token-9f8e7d\n" }) };
  await using server = await connect(app, ["--token-file", "file", "mcp"], options);
  const result = await server.call("leak");
  expect(textOf(result)).toBe("***\npin ***\n***");
  expect(result.structuredContent).toEqual({
    result: { token: "***", pin: "***", "***": ["Bearer ***"], count: 1 },
    stdout: "***\n",
    stderr: "***",
  });
  expect(await server.outcome("leak", { fail: true })).toBe("***error: refused ***\n***\n");
});

describe("results", () => {
  function* counting() {
    yield* [1, 2];
  }
  async function* waiting() {
    yield* counting();
  }
  function* endless() {
    for (;;) yield "x".repeat(1000);
  }
  const printing = (handler, method, render) =>
    command("app").subcommand(mcp).subcommand(command("t").effect("read").run(handler)[method](render));

  test.each([
    ["a list", () => [1, 2], "output", (items) => items.join(), "1,2\n", [1, 2]],
    ["a map with a bigint", () => new Map([["a", 1n]]), "output", (map) => `${map.size}`, "1\n", { a: 1 }],
    ["a large bigint", () => 2n ** 64n, "output", () => "large", "large\n", "18446744073709551616"],
    ["a generator", counting, "output", (items) => [...items].join(), "1,2\n", [1, 2]],
    ["an async generator", waiting, "output", async (items) => (await Array.fromAsync(items)).join(), "1,2\n", [1, 2]],
    ["each item", waiting, "outputEach", (item) => `#${item}`, "#1\n#2\n", [1, 2]],
  ])("%s is both text and data", async (_name, handler, method, render, text, result) => {
    await using server = await connect(printing(handler, method, render));
    expect(await server.call("t")).toEqual({ content: [{ type: "text", text }], structuredContent: { result } });
  });

  test("stdout and stderr are a block each, and without output() there is no data", async () => {
    const handler = async (_args, context) => {
      logger(context).warn("careful");
      context.print(`[${await context.stdin.text()}]`);
      return "private";
    };
    await using server = await connect(toolOf(handler));
    expect(await server.call("t")).toEqual({
      content: ["[]\n", "warning: careful\n"].map((text) => ({ type: "text", text })),
    });
  });

  test.each([
    [new CliError("no", { hint: "try yes" }), "error: no\n hint: try yes\n"],
    [new CliError("", { exitCode: 3 }), "error: the command ended with exit code 3\n"],
    ["a string", "error: a string\n"],
  ])("a throw of %p is an error result", async (error, text) => {
    await using server = await connect(toolOf(() => Promise.reject(error)));
    expect(await server.call("t")).toEqual({ content: [{ type: "text", text }], isError: true });
  });

  test.each([
    [
      "text",
      toolOf((_args, { print }) => {
        for (const line of endless()) print(line);
      }),
    ],
    ["console text", toolOf(() => console.log("é".repeat(600_000)))],
    [
      "data",
      printing(
        () => "x".repeat(2 ** 20),
        "output",
        () => "",
      ),
    ],
    ["items that print nothing", printing(endless, "outputEach", () => "")],
    ["a generator", printing(endless, "output", () => "")],
  ])("%s past 1 MB is refused", async (_name, app) => {
    await using server = await connect(app);
    expect(await server.outcome("t")).toStartWith(
      "error: the result is larger than the limit of 1 MB\n hint: ask for less",
    );
  });

  test("a handler and a cleanup that never end are given up on", async () => {
    const never = () => new Promise(() => {});
    await using server = await connect(
      toolOf((_args, { defer }) => defer(never) ?? never()),
      ["mcp", "--call-timeout", "0.01"],
    );
    expect(await server.outcome("t")).toStartWith("error: the call was stopped after 0.01 seconds");
  }, 30_000);
});
