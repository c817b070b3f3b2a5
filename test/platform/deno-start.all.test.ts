import { expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { slow } from "../support/package.ts";
import { built, deno } from "../support/runtimes.ts";
import { sandbox, succeed } from "../support/sandbox.ts";
import { terminal } from "../support/terminal.ts";

setDefaultTimeout(slow);
const script = await built(join(import.meta.dir, "../fixtures/deno-start.ts"), "script");

const spy = `
  const used = new Set();
  const { getBuiltinModule } = process;
  process.getBuiltinModule = (name) => (used.add(name), getBuiltinModule(name));
  const { get } = Object.getOwnPropertyDescriptor(process, "stdout");
  Object.defineProperty(process, "stdout", { get: () => (used.add("stdout"), get.call(process)) });
  addEventListener("unload", () => console.log(\`used: \${[...used].sort().join(" ")}.\`));`;
const command = [deno, "run", "--allow-all", "--preload", join(sandbox()({ "spy.mjs": spy }), "spy.mjs"), script];

// Deno loads each of these on first use, and that takes longer than Cheer's own work.
test("a run on Deno loads neither node:fs nor node:tty", async () => {
  expect(await succeed(command)).toBe("terminal: false\nused: node:path node:url stdout.\n");
});

test("on a terminal it makes no stream either", async () => {
  expect(await terminal(command).waitFor(/used: .*\./)).toBe("terminal: true\nused: node:path node:url.");
});

test("a terminal's stream is prepared when it is used, and can still be replaced", async () => {
  expect(await terminal([...command, "--swap"]).waitFor(/swapped: \w+\n/)).toBe("listeners: 1, swapped: true\n");
});
