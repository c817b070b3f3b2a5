import { expect, test } from "bun:test";
import { command } from "create-cheer";
import mcp from "create-cheer/mcp";
import { connect } from "./connect.ts";

async function* items() {
  yield* [1, 2, 3];
}

test.each([
  ["an async-iterable page", () => ({ data: [1], [Symbol.asyncIterator]: items }), { data: [1] }],
  ["an async generator", items, [1, 2, 3]],
])("a tool gives %s as --json does", async (_, handler, data) => {
  const tool = command("t")
    .effect("read")
    .run(handler)
    .output(() => "");
  await using server = await connect(command("app").subcommand(mcp).subcommand(tool));
  expect(await server.outcome("t")).toEqual(data);
});
