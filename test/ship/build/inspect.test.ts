import { expect, test } from "bun:test";
import { sandbox } from "../../support/sandbox.ts";
import { warningsOf } from "./programs.ts";

const folder = sandbox();
const inspect = (main, files) =>
  warningsOf({ cwd: folder({ "package.json": { name: "app" }, "src/main.ts": main, ...files }) });
const computed = "await import(process.argv[2]);";
const dependency = { "node_modules/dep/index.js": "exports.load = (name) => require(name);" };

test.each([
  ["a syntax error", "\nconst = 1;", /src\/main.ts:2:\d+: .*\n {4}const = 1;/],
  ["a missing package", 'import "nope";', /src\/main.ts:1:\d+: .*"nope"/],
  ["a missing lazy module", 'export default () => import("./nope.ts");', /src\/main.ts:1:\d+: .*nope.ts/],
  ["a mistake in a lazy module", 'export default () => import("./lazy.ts");', /src\/lazy.ts:1:\d+/],
  ["a computed import", computed, /src\/main.ts:1:\d+: .*will not be bundled/],
  ["a partly computed import", 'await import("./commands/" + process.argv[2]);', /will not be bundled/],
  ["a computed require", "require(process.argv[2]);", /will not be bundled/],
  [
    "a mistake beside a tolerated one",
    'import "dep"; import "nope";',
    /^cannot compile app\nsrc\/main.ts:1:\d+: .*"nope"/,
  ],
])("reports %s with its place", async (_, main, message) => {
  await expect(inspect(main, { "src/lazy.ts": "const = 1;", ...dependency })).rejects.toThrow(message);
});

test("a dependency's computed import is a warning", async () => {
  const warnings = await inspect('import { load } from "dep"; load("x");', dependency);
  expect(warnings).toEqual([
    expect.stringMatching(/^dep may not work .* loads modules by names .*"external": \["dep"\] }$/),
  ]);
});

test("a missing import that the code catches is a warning", async () => {
  expect(await inspect('try { await import("./nope.ts"); } catch {}')).toEqual([
    'src/main.ts: "./nope.ts" was not found, so the binary will not hold it',
  ]);
});

test("lazy and built-in modules are no cause for a warning", async () => {
  const modules = ["./lazy.ts", "bun", "bun:sqlite", "node:fs", "fs/promises", "node:test", "ws"];
  const main = modules.map((name) => `await import("${name}");`).join("\n");
  expect(await inspect(main, { "src/lazy.ts": "console.log(1);" })).toEqual([]);
});

test("package.json can allow a computed import", async () => {
  expect(await inspect(computed, { "package.json": { cheer: { allowUnresolved: [""] } } })).toEqual([]);
});

test("an alias that only a referenced tsconfig has gets a hint", async () => {
  const files = { "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] } };
  await expect(inspect('import "@/cli";', files)).rejects.toMatchObject({ hint: expect.stringContaining('"paths"') });
});
