import { strict as assert } from "node:assert";
import { readFileSync } from "node:fs";
import { compile } from "./build.ts";
import { writeEntry } from "./generate.ts";
import type { Suite } from "./settings.ts";
import { median } from "./statistics.ts";
import { cheerBinary } from "./subjects.ts";
import { markdownTable } from "./table.ts";
import { appFolder } from "./workspace.ts";

const sources = {
  "bare SDK": `
    import { McpServer } from "@modelcontextprotocol/server";
    import { serveStdio } from "@modelcontextprotocol/server/stdio";
    import * as z from "zod";
    serveStdio(() => {
      const server = new McpServer({ name: "app", version: "1" });
      const inputSchema = z.object({ name: z.string(), times: z.int().min(1).default(1) });
      server.registerTool("greet", { inputSchema }, ({ name, times }) => ({
        content: [{ type: "text", text: name.repeat(times) + "\\n" }],
        structuredContent: { result: name.repeat(times) },
      }));
      return server;
    });`,
  "bare SDK, low-level and unchecked": `
    import { Server } from "@modelcontextprotocol/server";
    import { serveStdio } from "@modelcontextprotocol/server/stdio";
    serveStdio(() => {
      const server = new Server({ name: "app", version: "1" }, { capabilities: { tools: {} } });
      server.setRequestHandler("tools/list", () => ({ tools: [{ name: "greet", inputSchema: { type: "object" } }] }));
      server.setRequestHandler("tools/call", ({ params: { arguments: { name, times } } }) => ({
        content: [{ type: "text", text: name.repeat(times) + "\\n" }],
        structuredContent: { result: name.repeat(times) },
      }));
      return server;
    });`,
  cheer: `
    import { command, main } from "create-cheer";
    const greet = command("greet").effect("read")
      .argument("name", { required: true }).option("times", { type: "integer", min: 1, default: 1 })
      .run(({ name, times }) => name.repeat(times)).output((text) => text);
    const heap = command("heap").effect("read").run(() => Bun.gc(true)).output(() => "");
    await main(command("app").subcommand(greet).subcommand(heap).subcommand("mcp", () => import("create-cheer/mcp")));`,
};

const STARTS = 15;
const WARM_UP_CALLS = 10_000;
const TURNS = 40;
const CALLS_PER_TURN = 250;
const MEMORY_MARKS = [20_000, 40_000, 60_000, 80_000, 100_000];

/** A server with the least client that can drive it, so that the time is the server's. */
class Session {
  private readonly child: Bun.Subprocess<"pipe", "pipe", "inherit">;
  private readonly chunks: AsyncIterator<Uint8Array>;
  private id = 0;
  calls = 0;

  constructor(binary: string) {
    this.child = Bun.spawn([binary, "mcp"], { stdin: "pipe", stdout: "pipe", stderr: "inherit", env: {} });
    this.chunks = this.child.stdout[Symbol.asyncIterator]();
  }

  private async request(method: string, params: object): Promise<Record<string, unknown>> {
    this.child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", id: ++this.id, method, params })}\n`);
    this.child.stdin.flush();
    let line = "";
    while (!line.endsWith("\n")) line += Buffer.from((await this.chunks.next()).value);
    return JSON.parse(line).result;
  }

  async open(): Promise<this> {
    const clientInfo = { name: "bench", version: "1" };
    await this.request("initialize", { protocolVersion: "2025-11-25", capabilities: {}, clientInfo });
    assert.equal(((await this.request("tools/list", {}))["tools"] as { name: string }[])[0]?.name, "greet");
    return this;
  }

  async call(times: number): Promise<void> {
    for (const end = this.calls + times; this.calls < end; this.calls++) {
      const result = await this.request("tools/call", { name: "greet", arguments: { name: "ab", times: 2 } });
      assert.equal((result["structuredContent"] as { result: string }).result, "abab");
    }
  }

  async liveHeap(): Promise<string> {
    const { structuredContent } = await this.request("tools/call", { name: "heap" });
    return ((structuredContent as { result: number }).result / 2 ** 20).toFixed(1);
  }

  /** The time that its main thread has run, which other work on the machine hardly moves. */
  get cpuMicroseconds(): number {
    return Number.parseInt(readFileSync(`/proc/${this.child.pid}/schedstat`, "utf8"), 10) / 1000;
  }

  get megabytes(): number {
    return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${this.child.pid}/status`, "utf8"))?.[1]) / 1024;
  }

  async close(): Promise<void> {
    await this.child.stdin.end();
    assert.equal(await this.child.exited, 0);
  }
}

async function atEachMark(session: Session, read: () => Promise<string>): Promise<string[]> {
  const figures: string[] = [];
  for (const mark of MEMORY_MARKS) {
    await session.call(mark - session.calls);
    figures.push(await read());
  }
  return figures;
}

export const mcp: Suite = async function* () {
  const subjects = [];
  for (const [label, source] of Object.entries(sources)) {
    const binary = label === "cheer" ? cheerBinary(label, source) : await compile(writeEntry(appFolder(label), source));
    const session = await new Session(binary).open();
    await session.call(WARM_UP_CALLS);
    subjects.push({ label, binary, session, starts: [] as number[], rates: [] as number[], costs: [] as number[] });
  }
  for (let round = 0; round < STARTS; round++) {
    for (const { binary, starts } of subjects) {
      const start = performance.now();
      const session = await new Session(binary).open();
      starts.push(performance.now() - start);
      await session.close();
    }
  }
  for (let turn = 0; turn < TURNS; turn++) {
    for (const { session, rates, costs } of subjects) {
      const [start, cpu] = [performance.now(), session.cpuMicroseconds];
      await session.call(CALLS_PER_TURN);
      rates.push((CALLS_PER_TURN * 1000) / (performance.now() - start));
      costs.push((session.cpuMicroseconds - cpu) / CALLS_PER_TURN);
    }
  }

  const bareRate = median(subjects[0]?.rates ?? []);
  const speed = subjects.map(({ label, starts, rates, costs }) => [
    label,
    median(starts).toFixed(0),
    Math.round(median(rates)).toLocaleString("en"),
    (median(rates) / bareRate).toFixed(2),
    median(costs).toFixed(0),
  ]);
  yield markdownTable(["Server", "ms to the first tool list", "Calls a second", "× bare SDK", "CPU µs a call"], speed);

  const memory: string[][] = [];
  for (const { label, session } of subjects.filter(({ label }) => !label.includes("unchecked"))) {
    memory.push([`${label}, resident MB`, ...(await atEachMark(session, async () => session.megabytes.toFixed(0)))]);
  }
  // Resident memory depends on when the collector runs. What is live after a full collection shows a leak.
  const watched = await new Session((subjects.at(-1) as { binary: string }).binary).open();
  memory.push(["cheer, live heap MB", ...(await atEachMark(watched, () => watched.liveHeap()))]);
  await watched.close();
  for (const subject of subjects) await subject.session.close();
  yield markdownTable(["After calls", ...MEMORY_MARKS.map((mark) => mark.toLocaleString("en"))], memory);
};
