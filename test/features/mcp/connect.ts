import { PassThrough } from "node:stream";
import { Client } from "@modelcontextprotocol/client";
import { run } from "create-cheer";

/** The text of a result, with its blocks joined. */
export const textOf = ({ content }) => content.map(({ text }) => text).join("");

/** Starts `app ...argv` in this process, and connects the official client to it. */
export async function connect(app, argv = ["mcp"], { env = {}, cwd } = {}) {
  const stdin = new PassThrough();
  const logged = [];
  const transport = {
    start: async () => {},
    send: async (message) => void stdin.write(`${JSON.stringify(message)}\n`),
    close: async () => void stdin.end(),
  };
  const stdout = { write: (line) => transport.onmessage(JSON.parse(line)) };
  const ended = run(app, argv, { env, cwd, stdin, stdout, stderr: { write: (text) => logged.push(text) } });
  const client = new Client({ name: "test", version: "1" });
  await Promise.race([client.connect(transport), ended.then(() => Promise.reject(new Error(logged.join(""))))]);
  const call = (name, values = {}, options = undefined) => client.callTool({ name, arguments: values }, options);
  return {
    call,
    tools: async () => Object.fromEntries((await client.listTools()).tools.map((tool) => [tool.name, tool])),
    /** The data of a call that passes, or the text of one that fails. */
    async outcome(name, values) {
      const result = await call(name, values);
      return result.isError ? textOf(result) : result.structuredContent.result;
    },
    stderr: () => logged.join(""),
    [Symbol.asyncDispose]: () => client.close().then(() => ended),
  };
}

/** Makes a command a tool that gives its args. */
export const echoing = (declared) =>
  declared
    .effect("read")
    .run((args) => args)
    .output(() => "");
