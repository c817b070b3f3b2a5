import { expect, setDefaultTimeout, test } from "bun:test";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "../../../src/ship/build/build.ts";
import { buildScript } from "../../../src/ship/build/script.ts";
import { slow } from "../../support/package.ts";
import { sandbox, succeed } from "../../support/sandbox.ts";
import { warningsOf } from "./programs.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const project = (main, files) =>
  folder({ "package.json": { name: "app", version: "1.2.3" }, "src/main.ts": main, ...files });
const inspect = (main, files, script = true) => warningsOf({ cwd: project(main, files), script });

const imported = 'import { createRequire } from "node:module";\n';
const made = `${imported}const require = createRequire(import.meta.url);\n`;
const plain = { "node_modules/plain/index.js": 'module.exports = "plain";' };
const umd = (body) => `(function (factory) {
  if (typeof module === "object") { var v = factory(require, exports); }
})(function (require, exports) {
  ${body}
});`;

test("what createRequire and a UMD wrapper load is bundled", async () => {
  const main = `${made}import { word } from "umd"; import esm from "esm"; import { sample } from "./sample.ts";
    import text from "./text.js" with { type: "text" };
    console.log(require("../package.json").version, require("plain"), word, esm, sample.includes("const require"));
    console.log(text.includes("const require"));`;
  const cwd = project(main, {
    ...plain,
    "src/sample.ts": `export const sample = \`\n${made}require("plain");\`;`,
    "src/text.js": `${made}require("plain");`,
    "node_modules/umd/index.js": umd('exports.word = require("./impl/word");'),
    "node_modules/umd/impl/word.js": 'module.exports = "umd";',
    "node_modules/esm/index.js": `${made}export default require("./data.json").word;`,
    "node_modules/esm/data.json": { word: "esm" },
  });
  const [warnings, elsewhere] = [[], folder()];
  await buildScript({ cwd, onProgress: (event) => warnings.push(event) });
  await build({ cwd });
  expect(warnings).toEqual([]);
  cpSync(join(cwd, "dist"), elsewhere, { recursive: true });
  rmSync(cwd, { recursive: true });
  for (const argv of [["./app"], [process.execPath, "--no-install", "script/app.js"]]) {
    expect(await succeed(argv, { cwd: elsewhere })).toBe("1.2.3 plain umd esm true\ntrue\n");
  }
});

test.each([
  ["another name", `${imported}const load = createRequire(import.meta.url);\nload("plain");`],
  ["a short name", 'import { createRequire as e } from "module";\nconst t = e(import.meta.url);\nt("plain");'],
  ["resolve", `${made}console.log(require.resolve("plain"));`],
])("a require that cannot be bundled is a warning: %s", async (_, main) => {
  for (const script of [true, false]) {
    expect((await inspect(main, plain, script))[0]).toStartWith('src/main.ts:3: "plain" is looked for at run time');
  }
});

test.each([
  ["a computed name", "require(process.argv[2] ?? 'fs');", []],
  ["a computed require.resolve", "require.resolve(process.argv[2] ?? 'fs');", []],
  ["a missing module", 'export const f = () => require("./no");', [expect.stringContaining('"no" is looked for')]],
])("what createRequire loads is bundled beside %s", async (_, code, warnings) => {
  const cwd = project(`${made}console.log(require("plain"));\n${code}`, plain);
  expect(await warningsOf({ cwd, script: true })).toEqual(warnings);
  const { path } = await buildScript({ cwd });
  rmSync(join(cwd, "node_modules"), { recursive: true });
  expect(await succeed([process.execPath, "--no-install", path])).toBe("plain\n");
});

test("a require that is passed to a function is a warning, for a module that is on disk", async () => {
  const code = '(function (f) { f(require); })(function (require) {\nrequire("./inner");\nrequire("plain"); });';
  expect(await inspect('import "dep";', { ...plain, "node_modules/dep/index.js": code })).toEqual([
    expect.stringMatching(/^dep may not work .* loads "plain" in a way that cannot be bundled/),
  ]);
});

test.each([
  `${made}require("fs"); require("node:os"); require(process.argv[2]);`,
  `${made}if (process.versions.bun) require("bun:ffi");`,
  `${imported}createRequire(import.meta.url)("fs");`,
  "delete globalThis.Bun;",
  "#!/usr/bin/env bun\n",
  "#!/usr/bin/env -S bun --no-env-file --config=/dev/null\n",
])("%j is no cause for a warning", async (main) => {
  expect(await inspect(main, {}, false)).toEqual([]);
});

test.each(["with (Math) console.log(PI);", "exports.f = (o) => { with (o) return a; };"])(
  "%s is an error",
  async (code) => {
    for (const script of [true, false]) {
      const inspection = inspect('await import("./old.cjs");', { "src/old.cjs": `exports.a = 1;\n${code}` }, script);
      await expect(inspection).rejects.toThrow(/src\/old.cjs:2:\d+: .*strict mode/);
    }
  },
);

test.each([
  ["#!/usr/bin/env -S node --expose-gc", "--expose-gc"],
  ["#!/usr/bin/env -S TZ=UTC bun --smol", "TZ=UTC --smol"],
  ["#!/usr/bin/node --no-warnings", "--no-warnings"],
])("%s is a warning", async (line, words) => {
  expect(await inspect(`${line}\n`)).toEqual([`src/main.ts:1: the script starts without the "${words}" of this line`]);
});

const tries = (...names) => names.map((name) => `try { exports.a = require(${name}); } catch {}`).join("\n");

test("a package with a native addon gives one warning", async () => {
  const files = {
    "node_modules/@a/dep/index.js": tries("process.env.LIB", '"./mac.node"', '"@a/mac"', '"@a/linux"'),
    "node_modules/@a/linux/package.json": { main: "a.node" },
    "node_modules/@a/linux/a.node": "",
  };
  expect(await inspect('import "@a/dep";', files)).toEqual([
    expect.stringMatching(/^@a\/dep may not .* has native code/),
  ]);
  expect(await inspect('import "@a/dep";', files, false)).toEqual([]);
});

test("a package's optional modules are no cause for a warning", async () => {
  expect(await inspect('import "dep";', { "node_modules/dep/index.js": tries('"a"', '"b"', '"./c"') })).toEqual([]);
});
