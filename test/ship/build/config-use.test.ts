import { expect, test } from "bun:test";
import { join } from "node:path";
import { build } from "create-cheer/build";
import { inspectSource } from "../../../src/ship/build/inspect.ts";
import { planBuild } from "../../../src/ship/build/plan.ts";
import { sandbox } from "../../support/sandbox.ts";
import { testInAll } from "../../support/tools.ts";
import { installed } from "./programs.ts";

const folder = sandbox();
const project = (main, files = {}, cheer = {}) =>
  folder({ "package.json": { name: "app", type: "module", cheer }, "src/main.ts": main, ...files });

const plain = installed("lib", { "index.js": "module.exports = (root) => root;" });
const calling = installed("lib", { "index.js": "module.exports = (root) => root.config();" });
const usesLib = 'import lib from "lib"; console.log(lib(globalThis.root));';

test.each([
  ["nothing names config", true, 'console.log("no config here");'],
  ["no dependency does either", true, usesLib, plain],
  ["it is called", false, "globalThis.root\n  .config({ rc: true });"],
  ["it is called by its name", false, 'for (const method of ["config"]) globalThis.root[method]();'],
  [
    "a table names it",
    false,
    'import steps from "./steps.json"; console.log(steps);',
    { "src/steps.json": '["config"]' },
  ],
  ["a lazy module calls it", false, 'import("./a.ts");', { "src/a.ts": "globalThis.root?.config();" }],
  ["a dependency calls it", false, usesLib, calling],
  ["a package is external", false, usesLib, plain, { external: ["lib"] }],
  ["a module comes from the user's disk", false, "import(process.argv[2]);", {}, { allowUnresolved: [""] }],
])("where %s, whether the config parsers are left out is %p", async (_, isOmitted, ...rest) => {
  const { recipe } = await inspectSource(planBuild({ cwd: project(...rest) }));
  expect(recipe.omitsConfig).toBe(isOmitted);
});

testInAll(
  "build() tells only of the kinds of event that it always has",
  async () => {
    const cwd = project('console.log(await Bun.file(new URL("./a.txt", import.meta.url)).text());', {
      "src/a.txt": "a",
    });
    const events = [];
    await build({ cwd, outdir: join(cwd, "out"), onProgress: ({ type }) => events.push(type) });
    expect(events).toEqual(["start", "done"]);
  },
  240_000,
);
