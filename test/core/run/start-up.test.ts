import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { exec } from "../../support/sandbox.ts";

const checkout = join(import.meta.dir, "../../..");

async function observe(...argv) {
  const { stdout } = await exec([process.execPath, "test/fixtures/plain.ts", ...argv], { cwd: checkout, env: {} });
  const lines = stdout.trimEnd().split("\n");
  const { loaded, ...rest } = JSON.parse(lines.pop());
  const files = loaded.filter((path) => path.startsWith("/") && !/\/(test|lib)\//.test(path));
  // Most of config/ reads files. The part that only looks whether there are any is named file by file.
  const partOf = (path) => (path.startsWith("config/") ? path : path.split("/")[0]);
  const folders = new Set(files.map((path) => partOf(relative(join(checkout, "src"), path).replace(/^core\//, ""))));
  const builtIns = files.filter((path) => /^import (?!type).*"(node|bun):/m.test(readFileSync(path, "utf8")));
  return { lines, folders: [...folders].sort(), builtIns, ...rest };
}

test("a plain run loads no help, config reader, completion, prompt, colour or built-in module, and touches no stream", async () => {
  expect(await observe("start", "web", "--port", "1")).toEqual({
    lines: ["terminal: false", "web:1"],
    folders: ["command", "config/load.ts", "config/locate.ts", "index.ts", "parse", "platform", "run"],
    builtIns: [],
    touched: [],
    listeners: 0,
  });
});

test("piped help adds only help", async () => {
  expect(await observe("start", "--help")).toMatchObject({
    folders: ["command", "config/load.ts", "config/locate.ts", "help", "index.ts", "parse", "platform", "run", "text"],
    touched: [],
  });
});
