// Packages that are shipped as files.
import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { compile, spawn } from "create-cheer/test";
import { build } from "../../../src/ship/build/build.ts";
import { inspectSource } from "../../../src/ship/build/inspect.ts";
import { planBuild } from "../../../src/ship/build/plan.ts";
import { prepareTargets } from "../../../src/ship/build/prepare.ts";
import { hostTarget } from "../../../src/ship/build/targets.ts";
import { slow } from "../../support/package.ts";
import { exec, sandbox, snapshot } from "../../support/sandbox.ts";
import { testInAll } from "../../support/tools.ts";
import { buildAway, forms, installed, picking, printed } from "./programs.ts";

setDefaultTimeout(slow);
const folder = sandbox();

const ext = '(await import("ext")).default';
const cases = [
  ["nothing", '"started"', "started"],
  ["its own files", `${ext}.data()`, "data"],
  ["its programs", `${ext}.tool()`, "tool ran"],
  ["its child processes", `${ext}.child()`, "word true"],
  ["its own version of a package", `${ext}.old + " " + (await import("versions")).default`, "old new"],
  ["a package that it shares", `${ext}.shared === (await import("shared")).default`, "true"],
  ["a package that it shares with a bundled one", `${ext}.shared === (await import("bundled")).default`, "true"],
  ["a package that it does not declare", `${ext}.undeclared()`, "undeclared"],
  ["a package that it finds from its caller", `${ext}.fromCaller("@scope/plug-in") + ""`, "plug-in"],
  [
    "its exports for import and for require",
    '(await import("dual/sub")).default + " " + require("dual/sub")',
    "esm cjs",
  ],
  ["no package of a stranger", `${ext}.optional()`, "MODULE_NOT_FOUND"],
  [
    "a worker that imports it",
    'new Promise((done) => new Worker(new URL("./w.ts", import.meta.url)).on("message", done))',
    "data",
  ],
];

const project = {
  "package.json": {
    name: "app",
    dependencies: { ext: "^1.0.0", dual: "1", undeclared: "1", "@scope/plug-in": "1", shared: "1" },
    cheer: { external: ["ext", "@scope/*"] },
  },
  "src/main.ts": picking(cases, 'import { Worker } from "node:worker_threads";'),
  "src/w.ts":
    'import ext from "ext"; import { parentPort } from "worker_threads"; parentPort!.postMessage(ext.data());',
  ...installed(
    "ext",
    {
      "index.js": `const { join } = require("path"), { execFileSync, fork } = require("child_process");
        function fromCaller(name) {
          const usual = Error.prepareStackTrace;
          Error.prepareStackTrace = (_, frames) => frames;
          const caller = new Error().stack[1].getFileName();
          Error.prepareStackTrace = usual;
          return require("module").createRequire(caller)(name);
        }
        module.exports = {
          data: () => require("fs").readFileSync(join(__dirname, ["da", "ta"].join("")), "utf8"),
          tool: () => execFileSync(join(__dirname, "tool.sh"), { encoding: "utf8" }).trim(),
          child: () => new Promise((done) => fork(join(__dirname, "child.js"), ["word"], { env: {} }).on("message", done)),
          old: require("versions"), shared: require("shared"), fromCaller,
          undeclared: () => require("undeclared"), optional: () => require("stranger"),
        };`,
      data: "data",
      "tool.sh": "#!/bin/sh\necho tool ran",
      "child.js": 'process.send(process.argv[2] + " " + (require.main === module), () => process.disconnect());',
    },
    { dependencies: { versions: "1" }, peerDependencies: { shared: "1" } },
  ),
  ...installed("ext/node_modules/versions", { "index.js": 'module.exports = "old";' }),
  ...installed("versions", { "index.js": 'module.exports = "new";' }, { version: "2.0.0" }),
  ...installed("shared", { "index.js": "module.exports = {};" }),
  ...installed("bundled", { "index.js": 'module.exports = require("shared");' }),
  ...installed("undeclared", { "index.js": 'module.exports = "undeclared";' }),
  ...installed("@scope/plug-in", { "index.js": 'module.exports = "plug-in";' }),
  ...installed(
    "dual",
    { "a.mjs": 'export default "esm";', "a.cjs": 'module.exports = "cjs";' },
    { exports: { "./sub": { import: "./a.mjs", require: "./a.cjs" } } },
  ),
};

function projectFolder() {
  const cwd = folder(project);
  chmodSync(join(cwd, "node_modules/ext/tool.sh"), 0o755);
  return cwd;
}

const stranger = { "index.js": 'console.log("a stranger ran");' };
const strangers = { ...installed("ext", stranger), ...installed("stranger", stranger) };

describe("an external package", async () => {
  const [cwd, away] = [projectFolder(), folder()];
  const { warnings, run } = await buildAway(cwd, away, { external: ["dual"], keepsPackages: true });

  describe.each(forms)("in %s", (form) => {
    test.each(cases)("has %s", async (name, _, result) => {
      expect(await run(form, [name], folder(strangers))).toEqual(printed(result));
    });
  });

  test("gets no warning, leaves no path of this machine, and is not unpacked unless it is imported", async () => {
    expect(warnings).toEqual([]);
    expect(readFileSync(join(away, "binary/app")).includes(cwd)).toBe(false);
    const home = folder();
    await run("the binary", ["nothing"], home, { TMPDIR: home });
    expect(readdirSync(home)).toEqual([]);
  });

  testInAll("is the same bytes in any folder", async () => {
    const outdir = folder();
    await build({ cwd: projectFolder(), external: ["dual"], outdir });
    expect(snapshot(outdir)).toEqual(snapshot(join(away, "binary")));
  });
});

testInAll("a --small binary has its external packages", async () => {
  const [{ path }] = await build({ cwd: projectFolder(), external: ["dual"], small: true });
  for (const [name, , result] of cases) {
    expect(await exec([path, name], { cwd: folder(), env: { HOME: folder() } })).toEqual(printed(result));
  }
});

testInAll("compile() in the test runner builds them, in both forms", async () => {
  const entry = join(projectFolder(), "src/main.ts");
  for (const script of [false, true]) {
    const env = { HOME: folder() };
    expect((await spawn(await compile(entry, { script }), ["its programs"], { env })).output).toBe("tool ran\n");
  }
});

testInAll("packages that are linked, as pnpm and workspaces do, are shipped without links or dotfiles", async () => {
  const store = (name) => `node_modules/.store/${name}/`;
  const cwd = folder({
    "package.json": { name: "app", dependencies: { a: "1", ours: "workspace:*" }, cheer: { external: ["*"] } },
    "src/main.ts": 'console.log(require("a"), require("ours"));',
    ...installed("a", { "index.js": 'module.exports = require("b");' }, { dependencies: { b: "1" } }, store("a")),
    ...installed("b", { "index.js": 'module.exports = "b";' }, { dependencies: { a: "1" } }, store("b")),
    "packages/ours/package.json": { name: "ours", main: "index.ts" },
    "packages/ours/index.ts": 'module.exports = "ours" as string;',
    "packages/ours/.env": "TOKEN=not-to-be-shipped",
  });
  const link = (target, path) => symlinkSync(join(cwd, target), join(cwd, path));
  link(`${store("a")}node_modules/a`, "node_modules/a");
  link(`${store("a")}node_modules/a`, `${store("b")}node_modules/a`);
  link(`${store("b")}node_modules/b`, `${store("a")}node_modules/b`);
  link("packages/ours", "node_modules/ours");
  const [{ path }] = await build({ cwd, outdir: folder() });
  rmSync(cwd, { recursive: true });
  expect(await exec([path], { env: { HOME: folder() } })).toEqual(printed("b ours"));
  expect(readFileSync(path).includes("not-to-be-shipped")).toBe(false);
});

test.each([
  [{ external: ["absent"] }, "absent is external, but not installed"],
  [{ external: ["ext/lib"] }, '"ext/lib" in "cheer.external" or --external is not the name of a package'],
  [{ external: ["ext-*"] }, "is not the name of a package"],
  [{ aot: true }, "an --aot binary cannot load external packages"],
])("%j is refused", async (options, message) => {
  const cwd = projectFolder();
  await expect(build({ cwd, ...options })).rejects.toThrow(message);
  expect(existsSync(join(cwd, "dist/app"))).toBe(false);
});

describe("for another target", () => {
  const target = "windows-x64";
  const ours = readFileSync("/bin/sh");
  const theirs = Buffer.alloc(128);
  theirs.write("MZ");
  theirs.writeUInt32LE(64, 60);
  theirs.write("504500006486", 64, "hex");
  const [os, cpu] = hostTarget().split("-");

  async function prepare(files, external = ["native"]) {
    const cwd = folder({ "package.json": { name: "app" }, "src/main.ts": 'require("native");', ...files });
    mkdirSync(join(cwd, "dist"));
    const plan = planBuild({ cwd, external, targets: [target] });
    const [{ packages, recipe }] = await prepareTargets(plan, (await inspectSource(plan)).recipe, [target]);
    return { paths: [...(packages?.files.keys() ?? [])].filter((path) => !/\.js(on)?$/.test(path)), recipe };
  }
  const native = (files, fields) => installed("native", { "index.js": "", ...files }, fields);
  const family = {
    ...native(
      { "index.js": 'try { require("native-ours"); } catch { require("native-theirs"); }' },
      { optionalDependencies: { "native-ours": "1", "native-theirs": "1" } },
    ),
    ...installed("native-ours", { "a.node": ours }, { os: [os], cpu: [cpu], main: "a.node" }),
    ...installed("native-theirs", { "a.node": theirs }, { os: ["win32"], cpu: ["x64"], main: "a.node" }),
  };

  test.each([
    ["prebuilt addons", native({ "ours.node": ours, "theirs.node": theirs }), ["native/theirs.node"]],
    ["a package for each platform", family, ["native-theirs/a.node"]],
    ["a helper for this system", native({ helper: ours }), []],
    [
      "an optional package that was compiled here",
      { ...native({}, { optionalDependencies: { faster: "1" } }), ...installed("faster", { "a.node": ours }) },
      [],
    ],
  ])("a package with %s has none of this machine's code", async (_, files, paths) => {
    expect((await prepare(files)).paths).toEqual(paths);
  });

  test("a bundled package with a package for each platform gets that target's", async () => {
    expect((await prepare(family, [])).paths).toEqual(["native-theirs/a.node"]);
  });

  test("a bundled addon of this machine is left out", async () => {
    const { recipe } = await prepare(
      native({ "index.js": 'try { require("./a.node"); } catch {}', "a.node": ours }),
      [],
    );
    expect(Object.values(recipe.stubbed)).toEqual([["./a.node"]]);
  });

  test.each([
    [native({ "build/Release/a.node": ours }), "has native code only for this machine"],
    [native({ ffmpeg: ours }, { scripts: { install: "node get.js" } }), "has native code only for this machine"],
    [native({}, { os: ["!win32"] }), "is not made for it"],
  ])("case %#: a package that cannot be had for it is refused by name", async (files, reason) => {
    await expect(prepare(files)).rejects.toThrow(`cannot build for ${target}: native ${reason}`);
  });
});
