import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { compile } from "create-cheer/test";
import { checkout, slow } from "../../support/package.ts";
import { node20, packedProject, scriptRunners } from "../../support/runtimes.ts";
import { exec, sandbox, until, writeFiles } from "../../support/sandbox.ts";
import { inAll, isTestAll } from "../../support/tools.ts";
import { textOf } from "./connect.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const project = await packedProject();
const SDK = "@modelcontextprotocol/server";

// The shared project must stay without the SDK, so this one has its own copy of the package.
const home = writeFiles(join(project, "with-sdk"), {
  "package.json": { name: "app", type: "module" },
  "tsconfig.json": { compilerOptions: { noCheck: true } },
});
cpSync(join(project, "node_modules/create-cheer"), join(home, "node_modules/create-cheer"), { recursive: true });
mkdirSync(join(home, "node_modules/@modelcontextprotocol"));
symlinkSync(join(checkout, "node_modules", SDK), join(home, "node_modules", SDK));

async function programsOf(fixture) {
  const entry = join(home, fixture);
  cpSync(join(checkout, "test/fixtures", fixture), entry);
  const binary = ["the binary", [await compile(entry)]];
  if (!isTestAll) return [binary];
  const script = await compile(entry, { script: true });
  return [
    binary,
    ["the --aot binary", [await compile(entry, { aot: true })]],
    ...scriptRunners.map(([name, runner]) => [name, [...runner, script]]),
  ];
}

async function start([command, ...args], revision) {
  const transport = new StdioClientTransport({ command, args: [...args, "mcp"], stderr: "pipe" });
  const server = { stderr: "", errors: [] };
  transport.stderr.on("data", (data) => (server.stderr += data));
  const versionNegotiation = { mode: revision === "2025-11-25" ? "legacy" : { pin: revision } };
  const client = new Client({ name: "test", version: "1" }, { versionNegotiation });
  await client.connect(transport);
  client.onerror = (error) => server.errors.push(error);
  const call = (name, values, options) => client.callTool({ name, arguments: values }, options);
  return Object.assign(server, { client, call, [Symbol.asyncDispose]: () => client.close() });
}

const request = (id, name, values, _meta) =>
  JSON.stringify({ jsonrpc: "2.0", id, method: "tools/call", params: { name, arguments: values, _meta } });

describe.each(await programsOf("mcp-app.ts"))("%s", (runtime, program) => {
  test.each(["2025-11-25", "2026-07-28"])("lists, calls, reports progress and cancels in %s", async (revision) => {
    await using server = await start(program, revision);
    const { client, call } = server;
    expect([client.getNegotiatedProtocolVersion(), client.getServerVersion()]).toEqual([
      revision,
      { name: "app", version: "1.2.3" },
    ]);
    expect((await client.listTools()).tools.map(({ name }) => name)).toContain("lazy");
    expect(await call("greet", { names: ["Ada", "--help"] })).toMatchObject({
      content: [{ type: "text", text: "Hello, Ada and --help!\n" }],
      structuredContent: { result: ["Ada", "--help"] },
    });
    await expect(call("gret")).rejects.toMatchObject({
      code: -32602,
      message: expect.stringContaining("did you mean 'greet'?"),
    });

    const reports = [];
    const counting = call("count", {}, { onprogress: (report) => reports.push(report) });
    await until(() => reports.at(-1)?.progress === 4);
    await call("noisy", { id: 0, among: 2 });
    expect((await counting).content).toEqual([]);
    expect(reports.map(({ progress, total, message }) => [Math.floor(progress), total, message])).toEqual([
      [0, 2, "First"],
      [2, 2, "First"],
      [2, 4, "Second"],
      [4, 4, "Second"],
    ]);

    const log = join(folder(), "log");
    const cancel = new AbortController();
    await expect(call("wait", { log }, { signal: cancel.signal, onprogress: () => cancel.abort() })).rejects.toThrow();
    await until(() => existsSync(log) && readFileSync(log, "utf8"));
    expect(readFileSync(log, "utf8")).toBe("cleaned, aborted: true");
    expect((await call("greet", {})).isError).toBeUndefined();
    expect(server).toMatchObject({ stderr: "loading\n", errors: [] });
  });

  test("keeps the output and the failures of calls apart, and goes on", async () => {
    await using server = await start(program, "2025-11-25");
    const { call } = server;
    const ids = [0, 1, 2, 3, 4, 5];
    const printed = (id) => `log ${id}\nwrite ${id}\nrun ${id}\nprint ${id}\n`;
    const results = await Promise.all(ids.map((id) => call("noisy", { id, among: ids.length })));
    expect(results.map(textOf)).toEqual(ids.map((id) => (id % 2 ? `error: failed ${id}\n` : "") + printed(id)));

    const strays = [
      ["rejection", "error: late rejection"],
      ["exit", "exit code 3"],
      ["exit in a timer", "exit code 4"],
      // Deno does not say whose timer has thrown.
      ...(runtime === "Deno" ? [] : [["timer", "JSON"]]),
    ];
    for (const [way, message] of strays) {
      const [failed, other] = await Promise.all([call("stray", { way, among: 2 }), call("noisy", { id: 0, among: 2 })]);
      expect([way, failed.isError, textOf(failed)]).toEqual([way, true, expect.stringContaining(message)]);
      expect(other).toEqual({ content: [{ type: "text", text: printed(0) }] });
    }
    for (const _again of [1, 2]) {
      expect(textOf(await call("noisy", { id: 0 }))).toBe(`${printed(0)}warning: the command set the exit code 9\n`);
    }
    expect(await call("quit")).toEqual({ content: [{ type: "text", text: "bye\n" }] });
    expect(textOf(await call("child"))).toBe("child\n");
    expect(await call("child", { interactive: true })).toMatchObject({ isError: true });

    await call("leave");
    expect(await call("trigger")).toEqual({ content: [] });
    await until(() => server.stderr.includes("too late"));
    expect(server).toMatchObject({
      stderr: "loading\nleft over\nerror: leave, after its call had ended: too late\n",
      errors: [],
    });
  });

  test("answers bad lines, and ends with its stdin after the cleanup", async () => {
    const log = join(folder(), "log");
    const lines = [
      "{ not json",
      "",
      '{"id":1}',
      `"${"x".repeat(11 * 2 ** 20)}"`,
      request(2, "greet", []),
      request(3, "noisy", { id: 0 }),
      request(4, "leave", {}),
      request(5, "wait", { log, deaf: true }),
    ];
    const { stdout, exitCode } = await exec([...program, "mcp"], { stdin: lines.join("\r\n") });
    const answers = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(
      answers.map(({ id, error, result }) => [id, error?.code ?? result.isError]).sort(([a = 0], [b = 0]) => a - b),
    ).toEqual([
      [undefined, -32700],
      [undefined, -32600],
      [1, -32600],
      [2, -32602],
      [3, undefined],
      [4, undefined],
      [5, true],
    ]);
    expect([readFileSync(log, "utf8"), exitCode]).toEqual(["cleaned, aborted: true", 0]);
  });

  test("cleans up at SIGTERM", async () => {
    const log = join(folder(), "log");
    const child = Bun.spawn([...program, "mcp"], { stdin: "pipe", stderr: "ignore" });
    child.stdin.write(`${request(1, "wait", { log }, { progressToken: 1 })}\n`);
    await child.stdout.getReader().read();
    child.kill("SIGTERM");
    await child.exited;
    expect([readFileSync(log, "utf8"), child.signalCode]).toEqual(["cleaned, aborted: true", "SIGTERM"]);
  });
});

describe.each(await programsOf("mcp-leaks.ts"))("what a handler does to the process, in %s", (runtime, program) => {
  const isBun = !/Node|Deno/.test(runtime);
  const said = async ({ call }, way) => [way, textOf(await call("leak", { way }, { timeout: 10_000 }))];

  test("its streams are the call's own", async () => {
    await using server = await start(program, "2025-11-25");
    const rows = [
      ["long pipeline", "abcdef"],
      ["broken pipeline", "error: broken\na"],
      ["generator", "ab"],
      ["end", "bye"],
      ["end stderr", "bye"],
      ["destroy", ""],
      ["bound write", "early"],
      ["pipeline", "ab"],
      // Where these are native, they write a whole line that the client passes over.
      ["early log", runtime.includes("Node") ? "early\n" : ""],
      ["named log", runtime === "Deno" ? "" : "named\n"],
      ...(isBun ? [["shell", "ac"]] : []),
    ];
    expect(await Promise.all(rows.map(([way]) => said(server, way)))).toEqual(rows);
    for (const row of [...rows, ...rows, ...rows]) expect(await said(server, row[0])).toEqual(row);
    expect(server).toMatchObject({ stderr: "", errors: [] });
  });

  test("children that inherit stdout write to stderr", async () => {
    await using server = await start(program, "2025-11-25");
    // Deno does not let a function that was imported by name be replaced.
    const named = runtime === "Deno" ? [] : ["execFileSync", "spawnSync", "spawn"];
    const ways = ["execSync", ...named, ...(isBun ? ["Bun.spawn"] : [])];
    for (const way of ways) expect(await said(server, way)).toEqual([way, ""]);
    await until(() => server.stderr.length >= ways.length);
    expect(server.stderr).toBe("12345".slice(0, ways.length));
  });

  test("each call starts from the server's environment and folder", async () => {
    await using server = await start(program, "2025-11-25");
    const first = ["wander", `${JSON.stringify([null, process.cwd(), process.cwd()])}\n`];
    expect([await said(server, "wander"), await said(server, "wander")]).toEqual([first, first]);
  });

  if (!runtime.includes("Node")) return;

  test("a banner with no newline does not spoil the first answer", async () => {
    const stdin = request(1, "leak", { way: "end" });
    const { stdout } = await exec([...program, "mcp"], { stdin, env: { BANNER: "hello" } });
    expect(stdout).toStartWith('hello\n{"result"');
  });
});

describe("without the SDK", () => {
  const cwd = writeFiles(join(project, "without-sdk"), {
    "package.json": { name: "app", version: "1.0.0", type: "module" },
    "main.js": `import { command, main } from "create-cheer";
      import mcp from "create-cheer/mcp";
      await main(command("app").subcommand(mcp));`,
  });

  test("installing Cheer does not bring it", () => {
    expect(existsSync(join(project, "node_modules/@modelcontextprotocol"))).toBe(false);
  });

  test.each([process.execPath, ...inAll(node20)])(
    "help works, and the server says what to install (%#)",
    async (runner) => {
      expect(await exec([runner, "main.js", "mcp", "--help"], { cwd })).toMatchObject({ exitCode: 0, stderr: "" });
      expect(await exec([runner, "main.js", "mcp"], { cwd })).toMatchObject({
        exitCode: 1,
        stdout: "",
        stderr: expect.stringContaining(`bun add ${SDK}`),
      });
    },
  );

  test.each([false, true])("so does a build (script: %p)", async (script) => {
    await expect(compile(join(cwd, "main.js"), { script })).rejects.toMatchObject({
      hint: expect.stringContaining(`bun add ${SDK}`),
    });
  });
});
