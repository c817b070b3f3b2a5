import { expect, test } from "bun:test";
import { check } from "create-cheer";
import { run } from "create-cheer/test";
import cli from "../src/cli.ts";

test("the command is well defined", async () => {
  await check(cli);
});

test.each([
  { line: "world", stdout: "Hello, world!\n" },
  { line: "world --loud", stdout: "HELLO, WORLD!\n" },
  { line: "world --times 2", stdout: "Hello, world!\nHello, world!\n" },
])("greets: $line", async ({ line, stdout }) => {
  expect(await run(cli, line.split(" "))).toMatchObject({ stdout, stderr: "", exitCode: 0 });
});

test.each(["0", "11"])("refuses --times %s", async (times) => {
  const result = await run(cli, ["world", "--times", times]);
  expect(result.stderr).toContain("must be 1-10");
  expect(result.exitCode).toBe(2);
});
