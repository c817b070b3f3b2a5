// The one warning that a dependency gets.
import { expect, setDefaultTimeout, test } from "bun:test";
import { readFileSync } from "node:fs";
import { slow } from "../../support/package.ts";
import { sandbox } from "../../support/sandbox.ts";
import { installed, warningsOf } from "./programs.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const inspect = (files, { main = 'import "dep";', fields, ...options } = {}) =>
  warningsOf({
    cwd: folder({ "package.json": { name: "app", ...fields }, "src/main.ts": main, ...files }),
    ...options,
  });
const dep = (code, files) => installed("dep", { "index.js": code, ...files });
const path = 'const { join } = require("path");';
const computed = "globalThis.load = (name) => require(name);";

test.each([
  [computed, {}, "loads modules by names"],
  ["globalThis.load = (name) => import('./locale/' + name);", {}, "loads modules by names"],
  ["const r = typeof other === 'function' ? other : require; r(process.argv[2]);", {}, "loads modules by names"],
  ["process.dlopen(module, process.argv[2]);", {}, "loads modules by names"],
  [`${path} new Worker(join(__dirname, "w.js"));`, { "w.js": "" }, "runs files of its own"],
  [`${path} spawn(join(__dirname, "open"));`, { open: "#!/bin/sh" }, "runs files of its own"],
  ["new Worker(__filename);", {}, "runs files of its own"],
  [`${path} spawn(join(__dirname, "bin/tool"));`, { "bin/tool": readFileSync("/bin/sh") }, "has native code"],
  ['require("./a.node");', { "a.node": "", "lib/libvips.so.42": "" }, "has native libraries"],
  ["findData(__dirname);", { "data/a.bin": "" }, "looks for files in its own folder"],
  [`${path} fs.openSync(join(__dirname, "a.dat"));`, { "a.dat": "" }, "opens files of its own"],
])("%s is a warning that ends with the line to paste", async (code, files, reason) => {
  const [warning, ...others] = await inspect(dep(code, files));
  expect(others).toEqual([]);
  expect(warning).toStartWith(`dep may not work once it is bundled: it ${reason}`);
  expect(warning).toEndWith('put this in package.json: "cheer": { "external": ["dep"] }');
});

test.each([
  ["globalThis.load = (file) => import(pathToFileURL(file).href);", {}],
  ["if (process.env.PLUGIN) require(process.env.PLUGIN);", {}],
  ["console.log(stack.includes(__filename), typeof __dirname);", { "data.bin": "" }],
  ["findPackageJson(__dirname);", { "README.md": "", "test/a.bin": "", "index.d.ts": "" }],
  [`${path} fs.readFileSync(join(__dirname, "client.js"));`, { "client.js": "" }],
  [`${path} fs.existsSync(join(__dirname, "only-in-development.json"));`, {}],
  ["try { require.resolve('absent'); } catch {}", {}],
  ["try { require.resolve('./more.js'); } catch {}", { "more.js": "" }],
  ["new Worker('1', { eval: true });", {}],
])("%s is no cause for a warning", async (code, files) => {
  expect(await inspect(dep(code, files))).toEqual([]);
});

const two = {
  ...dep('require("inner"); require("./more.js");', { "more.js": computed }),
  ...installed("inner", { "index.js": computed }),
  ...installed("@a/other", { "index.js": 'require("inner");' }),
  ...installed("plug-in", { "index.js": 'require("dep");' }),
  ...installed("plain", { "index.js": "" }),
};
const main = 'import "dep"; import "@a/other"; import "plug-in";';

test("each of the project's own dependencies gets one warning, and the line mends them all", async () => {
  const warnings = await inspect(two, { main, fields: { cheer: { external: ["plain"] } } });
  expect(warnings.map((warning) => warning.split(" ")[0]).sort()).toEqual(["@a/other", "dep"]);
  expect(warnings.find((warning) => warning.startsWith("@a"))).toContain("inner, which it uses, loads modules");
  for (const warning of warnings) expect(warning).toEndWith('"cheer": { "external": ["plain", "@a/other", "dep"] }');
  expect(await inspect(two, { main, fields: { cheer: { external: ["plain", "@a/other", "dep"] } } })).toEqual([]);
});

test("cheer.bundle silences a warning, and allowUnresolved does not", async () => {
  expect(await inspect(two, { main, fields: { cheer: { bundle: ["dep", "@a/*"] } } })).toEqual([]);
  expect(await inspect(dep(computed), { fields: { cheer: { allowUnresolved: [""] } } })).toHaveLength(1);
});

test("the line has a dependency that the project only names, as it does a logger's plug-in", async () => {
  const files = { ...dep(computed), ...installed("dep-pretty", { "index.js": "" }) };
  const options = {
    main: 'import "dep"; load("dep-pretty");',
    fields: { dependencies: { dep: "1", "dep-pretty": "1" } },
  };
  const line = expect.stringMatching(/"external": \["dep", "dep-pretty"\] }$/);
  expect(await inspect(files, options)).toEqual([line]);
  expect(await inspect(files, { ...options, fields: { ...options.fields, cheer: { external: ["dep"] } } })).toEqual([
    line,
  ]);
});

test.each([
  [
    "a missing package that it says it needs",
    installed("dep", { "index.js": 'require("a");' }, { dependencies: { a: "1" } }),
  ],
  ["code that is not strict", dep("with (Math) console.log(PI);")],
])("%s stops the build, and the hint has the line", async (_, files) => {
  await expect(inspect(files)).rejects.toMatchObject({ hint: expect.stringMatching(/"external": \["dep"\] }$/) });
});

test("a module whose own require leads to code that cannot be bundled is built as it is, with a warning", async () => {
  const code =
    'import { createRequire } from "module"; globalThis.f = () => createRequire(import.meta.url)("./old.cjs");';
  expect(await inspect(dep(code, { "old.cjs": "with (Math) PI;" }))).toEqual([
    expect.stringContaining('loads "./old.cjs"'),
  ]);
});
