import { expect, test } from "bun:test";
import { compile, spawn } from "create-cheer/test";

const binary = await compile("src/main.ts");

test("the binary greets", async () => {
  expect(await spawn(binary, ["world"])).toMatchObject({ stdout: "Hello, world!\n", stderr: "", exitCode: 0 });
});

test("the binary needs a name", async () => {
  expect(await spawn(binary, [])).toMatchObject({ stdout: "", exitCode: 2 });
});
