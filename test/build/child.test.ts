import { expect, test } from "bun:test";
import { evaluate } from "../../src/build/child.ts";

test("an answer much larger than a pipe arrives whole, whatever else is printed", async () => {
  const body = 'process.stdout.write("noise"); return "x".repeat(input);';
  const { answer } = await evaluate(body, 20_000_000, { cwd: import.meta.dir });
  expect(answer?.length).toBe(20_000_000);
});
