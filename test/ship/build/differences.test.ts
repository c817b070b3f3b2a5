import { expect, test } from "bun:test";
import { sandbox } from "../../support/sandbox.ts";
import { warningsOf } from "./programs.ts";

const folder = sandbox();
const project = {
  "package.json": { name: "app", cheer: { assets: ["src/listed", "src/listed.js"] } },
  "src/listed/a.txt": "",
  "src/listed.js": "",
  "src/data/b.txt": "",
  "src/w.ts": "",
  "src/.env": "",
  "src/secret.key": "",
  ".gitignore": "*.key",
};
/** The code is on the second line of `src/main.ts`. */
function inspect(code, { script = false, files, targets, aot } = {}) {
  const main = `import { join } from "node:path";\n${code}`;
  return warningsOf({ cwd: folder({ ...project, "src/main.ts": main, ...files }), targets, script, aot });
}

test.each([
  ['import { Worker } from "node:worker_threads"; new Worker("./w.ts");', "a Worker's file"],
  ['import { Worker } from "node:worker_threads"; new Worker(process.argv[2]);', "a Worker's file"],
  ['console.log(import.meta.dirname + "/data");', '"cheer": { "assets": ["src/listed", "src/listed.js", "src/data"] }'],
  ['console.log(join(__dirname, "data", process.argv[2]));', "does not hold src/data"],
  [`console.log(new URL(\`./data/$\{process.argv[2]}.txt\`, import.meta.url));`, "does not hold src/data"],
  ['console.log(new URL("./.env", import.meta.url));', "does not hold src/.env"],
  ['console.log(join(import.meta.dir, "secret.key"));', "does not hold src/secret.key"],
  ['console.log(require.resolve("./secret.key"));', '"secret.key" is looked for at run time'],
  ['console.log(import.meta.resolve("./gone.ts"));', '"gone.ts" is looked for at run time'],
])("%s is a warning", async (code, message) => {
  for (const script of [false, true]) {
    const warnings = await inspect(code, { script });
    expect(warnings).toEqual([expect.stringContaining(message)]);
    expect(warnings[0]).toStartWith("src/main.ts:2: ");
  }
});

test("the global Worker is a warning for a script, and for a binary only if its file is not named", async () => {
  const named = 'new Worker(new URL("./w.ts", import.meta.url));';
  expect(await inspect(named, { script: true })).toEqual([expect.stringContaining("Node has no global Worker")]);
  expect(await inspect(named)).toEqual([]);
  expect(await inspect('new Worker("./w.ts");')).toEqual([expect.stringContaining("a Worker's file")]);
});

test("a shipped file that is streamed, copied or run is a warning only with --aot", async () => {
  for (const [from, name] of [
    ["node:fs", "createReadStream"],
    ["fs/promises", "copyFile"],
    ["child_process", "spawn"],
  ]) {
    const code = `import { ${name} } from "${from}"; ${name}(join(import.meta.dirname, "data/b.txt"));`;
    expect(await inspect(code, { aot: true })).toEqual([expect.stringContaining(`${name} cannot reach b.txt`)]);
    expect(await inspect(code)).toEqual([]);
  }
});

test.each([
  'console.log(join(import.meta.dir, "listed", "a.txt"), new URL("./listed/", import.meta.url));',
  'console.log(join(import.meta.dir, "made-later"), join(import.meta.dir, "../.."));',
  'import { Worker } from "worker_threads"; new Worker(new URL("./listed.js", import.meta.url));',
  'class Worker {}; console.log(new Worker("queue"));',
  '// new Worker("./w.ts"); Bun.file("x")',
  'console.log("Bun.file", typeof Bun, ((Bun) => Bun.x)({}));',
  'import type { Database } from "bun:sqlite"; let file: Bun.BunFile | Database;',
])("%s is no cause for a warning", async (code) => {
  expect(await inspect(code, { script: true })).toEqual([]);
});

test.each(['Bun.file("x").text();', "const { sleep } = Bun; sleep(1);", "globalThis.Bun.gc();"])(
  "%s is a warning only for a script",
  async (code) => {
    expect(await inspect(code, { script: true })).toEqual([expect.stringMatching(/^src\/main.ts:2: .*Bun's own/)]);
    expect(await inspect(code)).toEqual([]);
  },
);

test.each([
  "process.argv[1] === import.meta.filename",
  "import.meta.path === Bun.main",
  `import.meta.url === \`file://$\{process.argv[1]}\``,
])("%s is a warning in any module but the entry", async (condition) => {
  const code = `if (${condition}) console.log("main");`;
  expect(await inspect(`import "./w.ts"; ${code}`, { files: { "src/w.ts": code } })).toEqual([
    expect.stringMatching(/^src\/w.ts:1: .*import.meta.main/),
  ]);
});

const dependency = (code, more) => ({ "node_modules/dep/index.js": code, ...more });

test.each([
  ['import { Database } from "bun:sqlite"; new Database();', {}, "src/main.ts:2:"],
  ['import { $ } from "bun"; $`ls`;', { "node_modules/bun/index.js": "" }, "src/main.ts:2:"],
  ['await import("bun:ffi");', {}, "src/main.ts:2:"],
  ['require("bun:ffi");', {}, "src/main.ts:2:"],
  ['await import("./w.ts");', { "src/w.ts": '// "bun:ffi"\n\nexport * from "bun:ffi";' }, "src/w.ts:3:"],
  ['await import("dep");', dependency('import "bun:ffi";'), "node_modules/dep/index.js:1:"],
])("%s with %j cannot be a script", async (code, files, place) => {
  await expect(inspect(code, { script: true, files })).rejects.toThrow(new RegExp(`${place}\\d+: "bun.*only in Bun`));
});

test.each([
  dependency('if (process.versions.bun) require("bun:ffi"); if (globalThis.Bun) Bun.gc();'),
  dependency('if (process.versions.bun) await import("bun:ffi");'),
  dependency('if (process.versions.bun) await import("./b.js");', { "node_modules/dep/b.js": 'import "bun:ffi";' }),
])("a dependency that asks for Bun on demand is a warning: %j", async (files) => {
  expect(await inspect('import "dep";', { script: true, files })).toEqual([
    expect.stringMatching(/^node_modules\/dep\/\w+.js:1:\d+: "bun:ffi" .* if this is reached/),
  ]);
});

test("a dependency's file for Bun is no matter if the program never uses it", async () => {
  const files = dependency('export const a = 1; export * from "./b.js";', {
    "node_modules/dep/b.js": 'import { dlopen } from "bun:ffi"; export const b = () => dlopen();',
    "node_modules/dep/package.json": { sideEffects: false },
  });
  expect(await inspect('import { a } from "dep"; console.log(a);', { script: true, files })).toEqual([]);
});

test("settings of bunfig.toml that only the source gets are a warning", async () => {
  const warningsFor = (text) => inspect("", { files: { "bunfig.toml": text } });
  expect(await warningsFor('preload = ["./a.ts"]\n[define]\nA = "1"')).toEqual([
    expect.stringContaining('"preload"'),
    expect.stringContaining('"define"'),
  ]);
  expect(await warningsFor('[test]\npreload = ["./a.ts"]')).toEqual([]);
});

test("a native addon is a warning where it may meet another platform", async () => {
  const addon = (options) => inspect('require("./a.node");', { files: { "src/a.node": "" }, ...options });
  expect(await addon({})).toEqual([]);
  expect(await addon({ targets: ["windows-arm64"] })).toEqual([expect.stringContaining("src/a.node: a native addon")]);
});
