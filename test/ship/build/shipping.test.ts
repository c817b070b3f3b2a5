// What a build does with no setting at all.
import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { build } from "../../../src/ship/build/build.ts";
import { commitAll, slow } from "../../support/package.ts";
import { exec, sandbox, succeed } from "../../support/sandbox.ts";
import { testInAll } from "../../support/tools.ts";
import { buildAway, forms, installed, picking, printed, warningsOf } from "./programs.ts";

setDefaultTimeout(slow);
const folder = sandbox();

const imports = `
  import { execFileSync, fork } from "node:child_process";
  import { once } from "node:events";
  import { cpSync, createReadStream, readFileSync } from "node:fs";
  import { createRequire } from "node:module";
  import serve from "server";
  import path, { dirname, join } from "node:path";
  import { fileURLToPath, pathToFileURL } from "node:url";
  import { Worker } from "node:worker_threads";
  import { Pool } from "pool";
  const read = (file) => readFileSync(file, "utf8");
  const here = dirname(fileURLToPath(import.meta.url));
  const resolved = require.resolve("./data/a b.txt");
  let settings = "./data/settings.json";
  const answer = async (other) => (await once(other, "message"))[0];`;
const optional = (name) => `(await import("optional")).load("${name}")`;

/** [name, expression, what it prints] */
const cases = [
  ["a URL", 'read(new URL("./data/a b.txt", import.meta.url))', "a"],
  ["a path above", 'JSON.parse(read(join(__dirname, "../package.json"))).name', "app"],
  ["a path from a variable", 'read(path.resolve(here, "data", "a b.txt"))', "a"],
  ["a template", `read(\`$\{import.meta.dirname}/../src/data/a b.txt\`)`, "a"],
  ["a file of the same name", '(await import("./other/read.ts")).default', "other"],
  ["a module that is read", 'read(require.resolve("./data/sample.ts"))', "let a: 1 // kept"],
  ["a path that is resolved early", "read(resolved)", "a"],
  ["the main of a package, and not its module", '(await import("two")).from', "main"],
  ["a package's file", 'read(new URL(import.meta.resolve("engine/engine.wasm")))', "wasm"],
  ["a worker", 'answer(new Worker(new URL("./w.ts", import.meta.url), { workerData: 21 }))', "42 false"],
  ["a worker of the same name", 'answer(new Worker(join(here, "other/w.js")))', "other"],
  ["a module that starts itself", '(await import("./self.ts")).start()', "itself"],
  ["a child process", 'answer(fork(fileURLToPath(new URL("./child.ts", import.meta.url)), ["word"]))', "word true"],
  ["a child of process.execPath", 'execFileSync(process.execPath, [join(here, "daemon.ts"), "word"]) + ""', "word 2"],
  ["a module whose name is in a variable", "require(settings).own", "true"],
  ["a module that is named by its path", 'require(join(__dirname, "data/settings.json")).own', "true"],
  [
    "a listed JSON file, by a computed name",
    'JSON.stringify(createRequire(import.meta.url)(join(here, "public", process.argv.length + ".json")))',
    '{"n":3}',
  ],
  ["a file that is streamed", 'createReadStream(new URL("./data/a b.txt", import.meta.url)).toArray()', "a"],
  [
    "a listed folder that is copied",
    '(cpSync(join(here, "public"), "copy", { recursive: true }), read("copy/3.json"))',
    '{"n":3}',
  ],
  ["a listed file that a package opens", `serve(\`$\{here}/public/$\{process.argv.length}.json\`)`, '{"n":3}'],
  ["a pool's module", 'new Pool({ file: new URL("./task.ts", import.meta.url).href }).run(4)', "8"],
  ["a dependency's wasm", '(await import("engine")).default.wasm', "wasm"],
  ["a dependency's folder", '(await import("fonts")).font("bold")', "BOLD"],
  ["a dependency's version", '(await import("engine")).default.version', "1.0.0"],
  ["a dependency that tests for being the entry", '(await import("fonts")).isMain', "false"],
  ["a loader that assigns to require", '(await import("generated")).default.word', "generated"],
  ["a missing optional package", optional("driver"), "MODULE_NOT_FOUND"],
  [
    "a missing optional package, twice",
    `${optional("driver")}.catch(async () => ${optional("driver")})`,
    "MODULE_NOT_FOUND",
  ],
  ["a missing optional file", optional("file"), "MODULE_NOT_FOUND"],
  ["a stranger's package, by a computed name", '(await import("optional")).byName("driver")', "MODULE_NOT_FOUND"],
  ["a stranger's file, by a computed name", '(await import("optional")).byName("./addon.js")', "MODULE_NOT_FOUND"],
  ["the user's module", '(await import("optional")).byName(join(process.cwd(), "config.cjs"))', "preset"],
  ["the user's package, asked for", '(await import("optional")).from(process.cwd())', "preset"],
];

const project = {
  "package.json": {
    name: "app",
    type: "module",
    sideEffects: false,
    cheer: { bundle: ["optional", "pool"], assets: ["src/public"] },
  },
  "src/main.ts": picking(cases, imports),
  "src/data/a b.txt": "a",
  "src/data/sample.ts": "let a: 1 // kept",
  "src/other/data/a b.txt": "other",
  "src/other/read.ts": `import fs from "fs"; export default fs.readFileSync(new URL("data/a b.txt", import.meta.url));`,
  "src/data/settings.json": { own: true },
  "src/public/3.json": { n: 3 },
  "src/daemon.ts": `import { double } from "./double.ts"; if (import.meta.main) process.stdout.write(process.argv[2] + " " + double(1));`,
  ...installed("server", {
    "index.js": 'const fs = require("fs"); module.exports = (path) => fs.readFileSync(fs.openSync(path), "utf8");',
  }),
  "src/double.ts": "export const double = (n: number) => n * 2;",
  "src/w.ts": `import { parentPort, workerData } from "worker_threads"; import { double } from "./double.ts";
    parentPort!.postMessage(double(workerData) + " " + import.meta.main);`,
  "src/other/w.ts": `import { parentPort } from "worker_threads"; parentPort!.postMessage("other");`,
  "src/self.ts": `import * as threads from "worker_threads";
    export const start = () => new Promise((done) => new threads.Worker(__filename).on("message", done));
    if (!threads.isMainThread) threads.parentPort!.postMessage("itself");`,
  "src/child.ts": `process.send!(process.argv[2] + " " + import.meta.main, () => process.disconnect());`,
  "src/task.ts": 'export { double as default } from "./double.ts";',
  ...installed("pool", {
    "index.js": `require("worker_threads");
      exports.Pool = class { constructor({ file }) { this.run = async (n) => (await import(file)).default(n); } };`,
  }),
  ...installed("engine", {
    "index.js": `const fs = require("fs"); var base = ""; base = __dirname + "/"; const locate = (name) => base + name;
      exports.wasm = fs.readFileSync(locate("engine.wasm"), "utf8");
      exports.version = require(require("path").join(__dirname, "package.json")).version;`,
    "engine.wasm": "wasm",
    "engine-debug.wasm": "unused",
  }),
  ...installed(
    "fonts",
    {
      "dist/index.js": `import * as fs from "fs"; import { dirname as d } from "path"; import { fileURLToPath as f } from "url";
        const folder = typeof __dirname === "string" ? __dirname : d(f(import.meta.url));
        export const font = (name) => fs.readFileSync(folder + "/../fonts/" + name + ".flf");
        export const isMain = process.argv[1] === f(import.meta.url);`,
      "fonts/bold.flf": "BOLD",
    },
    { type: "module", exports: "./dist/index.js" },
  ),
  ...installed(
    "two",
    { "index.js": 'exports.from = "main";', "browser.js": 'export const from = "module";' },
    { main: "./index", module: "browser.js" },
  ),
  ...installed("generated", {
    "index.js": `require = require("module").createRequire(__filename); exports.word = require("./word.js");`,
    "word.js": 'module.exports = "generated";',
  }),
  ...installed("optional", {
    "index.js": `exports.load = async (what) => (what === "file" ? require("./addon.js") : require("driver"));
      exports.byName = async (name) => require(name);
      exports.from = (folder) => require(require.resolve("preset", { paths: [folder] }));`,
  }),
};

const users = {
  "addon.js": 'console.log("a stranger ran");',
  "config.cjs": 'module.exports = require("preset");',
  ...installed("driver", { "index.js": 'console.log("a stranger ran");' }),
  ...installed("preset", { "lib/a.js": 'module.exports = "preset";' }, { exports: "./lib/a.js" }),
};

describe("with no setting", async () => {
  const [cwd, away] = [folder(project), folder()];
  const { events, warnings, run } = await buildAway(cwd, away);

  describe.each(forms)("%s", (form) => {
    test.each(cases)("has %s", async (name, _, result) => {
      expect(await run(form, [name], folder(users))).toEqual(printed(result));
    });
  });

  test("there is no warning, and the build lists the project's files that it took", () => {
    expect(warnings).toEqual([]);
    const listed = new Set(events.filter(({ type }) => type === "include").map(({ path }) => relative(cwd, path)));
    const data = ["src/data/a b.txt", "src/data/sample.ts", "src/other/data/a b.txt", "package.json"];
    const modules = ["src/child.ts", "src/daemon.ts", "src/other/w.ts", "src/self.ts", "src/task.ts", "src/w.ts"];
    expect(listed).toEqual(new Set([...data, ...modules]));
  });

  test("no path of this machine is left in either form, nor a file that nothing names", () => {
    const files = readdirSync(away, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const shipped = files.filter(({ name }) => !name.endsWith(".map"));
    expect(shipped.filter(({ parentPath, name }) => readFileSync(join(parentPath, name)).includes(cwd))).toEqual([]);
    expect(shipped.map(({ name }) => name).filter((name) => name.endsWith(".wasm"))).toEqual(["engine.wasm"]);
  });
});

testInAll.each(["small", "aot"])("files and workers are in a --%s binary", async (flag) => {
  const cwd = folder({
    "package.json": { name: "app" },
    "tsconfig.json": { compilerOptions: { module: "preserve", strict: true, noUnusedLocals: true } },
    "src/main.ts": `import "dep"; console.log(await Bun.file(import.meta.dir + "/listed.txt").text());
      const worker = new Worker(new URL("./w.ts", import.meta.url));
      worker.onmessage = ({ data }) => (console.log(data), worker.terminate());`,
    "src/w.ts": 'postMessage(await Bun.file(new URL("./a.txt", import.meta.url)).text()); export {};',
    "src/a.txt": "read",
    "src/listed.txt": "listed",
    ...installed("dep", {
      "index.js": 'console.log(require("fs").readFileSync(__dirname + "/a.wasm", "utf8"));',
      "a.wasm": "wasm",
    }),
  });
  const warnings = [];
  const onProgress = ({ message }) => message && warnings.push(message);
  const [{ path }] = await build({ cwd, [flag]: true, assets: ["src/listed.txt"], outdir: folder(), onProgress });
  expect(await succeed([path], { cwd: folder(), env: {} })).toBe("wasm\nlisted\nread\n");
  expect(warnings).toEqual([]);
});

test("an import that allowUnresolved allows is looked for in the working folder, and no other", async () => {
  const main = `import { byName } from "optional";
    console.log((await import(\`./plugins/$\{process.argv[2]}.js\`)).default, await byName("driver").catch((e) => e.code));`;
  const manifest = { name: "app", cheer: { allowUnresolved: ["./plugins/*.js"] } };
  const [{ path }] = await build({ cwd: folder({ ...project, "package.json": manifest, "src/main.ts": main }) });
  const cwd = folder({ ...users, "plugins/a.js": 'export { default } from "preset";' });
  expect(await exec([path, "a"], { cwd, env: {} })).toEqual(printed("preset MODULE_NOT_FOUND"));
});

test("a file that may be a secret is not shipped", async () => {
  const names = ["ignored.txt", "link.txt", "../.hidden/a.txt", "../../outside.txt", "tracked.log"];
  const top = folder({
    "outside.txt": "",
    "app/package.json": { name: "app" },
    "app/.hidden/a.txt": "",
    "app/src/tracked.log": "",
    "app/src/main.ts": names.map((name) => `console.log(new URL("${name}", import.meta.url));`).join("\n"),
  });
  const cwd = join(top, "app");
  symlinkSync(join(top, "outside.txt"), join(cwd, "src/link.txt"));
  await commitAll(cwd);
  await Bun.write(join(cwd, ".git/info/exclude"), "ignored.txt\n*.log\n");
  await Bun.write(join(cwd, "src/ignored.txt"), "");
  const lines = (await warningsOf({ cwd })).map((warning) => /^src\/main.ts:(\d): .* does not hold/.exec(warning)?.[1]);
  expect(lines).toEqual(["1", "2", "3", "4"]);
});
