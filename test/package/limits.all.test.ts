// Each limit on size that the manual states, just past it, by each way that the input can come.
// Those of `update`, `add`, batch files and the REPL's history are tested with their features.
import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { compile } from "create-cheer/test";
import { slow } from "../support/package.ts";
import { node20 } from "../support/runtimes.ts";
import { exec, sandbox } from "../support/sandbox.ts";

setDefaultTimeout(slow);
const MB = 2 ** 20;
const LONGEST_LINE = 2 ** 29 - 24;
const comment = (size) => `#${"x".repeat(size - 1)}`;
const aliases = (count) => `a: &a ${"x".repeat(MB)}\nb: [${"*a,".repeat(count)}]\n`;
const request = (id, method, params) => `${JSON.stringify({ jsonrpc: "2.0", id, method, params })}\n`;
const hello = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "test", version: "1" } };
const call = (name, values = {}) =>
  request(1, "initialize", hello) + request(2, "tools/call", { name, arguments: values });

const cwd = sandbox()({
  "1mb": "x".repeat(MB),
  "past-1mb": "x".repeat(MB + 1),
  "4mb.toml": comment(4 * MB),
  "past-4mb.toml": comment(4 * MB + 1),
  "project/app.toml": comment(4 * MB + 1),
  "deep.json": `{"a":${"[".repeat(64)}${"]".repeat(64)}}`,
  "wide.yaml": aliases(7),
  "past-500mb": "",
  "past-a-line": "",
  "ok.rpc": call("ok"),
  "1mb.rpc": call("make", { size: MB }),
  "past-1mb.rpc": call("make", { size: MB + 1 }),
  "past-10mb.rpc": `${" ".repeat(10 * MB + 1)}\n${call("ok")}`,
  "past-500mb.rpc": call("read", { how: "text", path: "past-500mb" }),
  "fd-0.rpc": call("read", { how: "text", path: "/dev/fd/0" }),
  "fd-7.rpc": call("read", { how: "text", path: "/dev/fd/7" }),
});
truncateSync(join(cwd, "past-500mb"), 500e6 + 1);
truncateSync(join(cwd, "past-a-line"), LONGEST_LINE + 1);

// `serve` keeps stdin open until the call is answered, as a client does.
const functions = `
  fifo() { rm -f fifo; mkfifo fifo; cat "$1" >fifo 2>/dev/null & }
  serve() {
    local requests=$1; shift; rm -f answered; mkfifo answered
    { cat $requests; cat answered; } | app "$@" mcp 7<&0 | { grep -m1 -B9 '"id":2[,}]' | cut -c-300; : >answered; }
  }`;

/** The same input as a file, a pipe, a redirection, a named pipe, a shell's `<(...)`, and a file in the REPL. */
const everyWay = (line, file) => [
  `app ${line(file)}`,
  `cat ${file} | app ${line("-")}`,
  `app ${line("/dev/stdin")} <${file}`,
  `fifo ${file}; app ${line("fifo")}`,
  `app ${line(`<(cat ${file})`)}`,
  `echo '${line(file)}' | app repl`,
];
const token = (path) => `--token-file ${path} ok`;
const config = (path) => `--config ${path} ok`;
const rows = (scripts, says, memory = 300) => scripts.map((script) => [script, says, memory]);

/** [script, what it prints, the most megabytes of memory that it may take] */
const small = [
  ...rows([...everyWay(token, "past-1mb"), `yes | app ${token("-")}`, `app ${token("/dev/zero")}`], "limit of 1 MB"),
  ...rows(["app --token-file past-1mb mcp <ok.rpc", "serve past-1mb.rpc"], "limit of 1 MB"),
  ...rows([`app ${token("1mb")}`, `cat 1mb | app ${token("-")}`, `app ${config("4mb.toml")}`], "it ran"),
  ...rows(["app --token-file 1mb fail"], "error: refused ***\n"),
  ...rows([...everyWay(config, "past-4mb.toml"), `yes | app ${config("-")}`, "cd project; app ok"], "limit of 4 MB"),
  ...rows(["serve ok.rpc --config past-4mb.toml", "app --config <(yes) mcp <ok.rpc"], "limit of 4 MB"),
  ...rows(everyWay(config, "deep.json").slice(0, 2), "more than 64 deep"),
  ...rows(everyWay(config, "wide.yaml").slice(0, 2), "expand to more than 8 MB"),
  ...rows(["serve 1mb.rpc"], "xxxx"),
  ...rows(["serve past-10mb.rpc"], /limit of 10 MB.*it ran/s),
  ...rows(["serve fd-0.rpc", "serve fd-7.rpc"], "length 0"),
  ...rows(["app read text past-500mb", "app read bytes past-500mb", "serve past-500mb.rpc"], "limit of 500 MB"),
  ...rows(["echo read text past-500mb | app repl"], "limit of 500 MB"),
  ...rows(["app child 'head -c 64000000 /dev/zero'"], "length 64000000", 500),
  ...rows(
    ["", ">&2"].map((to) => `app child 'head -c 64000001 /dev/zero ${to}'`),
    "limit of 64 MB",
    400,
  ),
];
const large = [
  ...rows(["cat past-500mb | app read text -", "fifo past-500mb; app read bytes fifo"], "limit of 500 MB", 1500),
  ...rows(["app read lines past-a-line", "cat past-a-line | app repl"], "limit of 536 million characters", 1500),
];

const source = join(import.meta.dir, "fixtures/limits.ts");
describe.each([
  ["the binary", [await compile(source)], [...small, ...large]],
  // Only the reading of stdin and the longest string differ there.
  [
    "Node 20",
    [node20, await compile(source, { script: true })],
    [...small.filter(([script]) => script.startsWith("yes")), large.at(-1)],
  ],
])("on %s", (_runtime, program, cases) => {
  test.each(cases)("%s", async (script, says, megabytes) => {
    // The caps are on the processor's time, which load does not change, and on the peak of resident memory.
    const app = `app() { rm -f $PEAK; prlimit --cpu=30 ${program.map(Bun.$.escape).join(" ")} "$@"; }`;
    const env = { PATH: process.env.PATH, HOME: cwd, PEAK: join(cwd, "peak") };
    const { stdout, stderr } = await exec(["bash", "-c", `${app}\n${functions}\n${script}`], { cwd, env });
    expect(stdout + stderr).toMatch(says);
    expect(Number(await Bun.file(env.PEAK).text()) / 1000).toBeLessThan(megabytes);
  });
});
