// Builds apps on real packages, and runs them far from their node_modules.
import { beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { build } from "../../../src/ship/build/build.ts";
import { buildScript } from "../../../src/ship/build/script.ts";
import { underWine } from "../../platform/root.ts";
import { checkout, pack, slow } from "../../support/package.ts";
import { scriptRunners } from "../../support/runtimes.ts";
import { exec, sandbox, succeed, writeFiles } from "../../support/sandbox.ts";
import { testWith } from "../../support/tools.ts";
import { installed, picking, printed, warningsOf } from "../build/programs.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const cwd = folder();
for (const name of ["package.json", "bun.lock"]) cpSync(join(import.meta.dir, name), join(cwd, name));
await succeed([process.execPath, "install", "--frozen-lockfile", "--ignore-scripts"], { cwd });

const block = (code) => `{ ${code} }`;
const ink = `const { Text, render } = await import("ink"), { createElement, useState } = await import("react");
  const stdout = Object.assign(new (await import("node:stream")).PassThrough(), { columns: 40 });
  render(createElement(() => createElement(Text, null, useState("one React")[0])), { stdout, debug: true }).unmount();
  return String(stdout.read()).slice(0, 9);`;
const sharp = `const { default: sharp } = await import("sharp");
  const create = { width: 8, height: 4, channels: 3, background: "red" };
  const { info } = await sharp({ create }).resize(4).webp().toBuffer({ resolveWithObject: true });
  return info.format + " " + info.height;`;
const pino = `const { default: pino } = await import("pino");
  const transport = pino.transport({ target: "pino-pretty", options: { colorize: false, ignore: "time,pid,hostname" } });
  await new Promise((done) => transport.on("ready", done));
  pino(transport).info("ready");
  // The worker writes in its own time, and has done so only once it has ended.
  transport.ref();
  await new Promise((done) => (transport.on("close", done), transport.end()));
  return "logged";`;
const esbuild = '(await (await import("esbuild")).transform("let a: 1 = 1", { loader: "ts" })).code.trim()';
const argon2 = '(await (await import("@node-rs/argon2")).hash("word")).slice(0, 9)';

/** [name, expression, what it prints] */
const bundled = [
  ["optional modules (ink)", block(ink), "one React"],
  ["an addon (argon2)", argon2, "$argon2id"],
  ["wasm (sql.js)", 'new (await (await import("sql.js")).default()).Database().exec("select 6 * 7")[0].values', "42"],
  ["data (figlet)", '(await import("figlet")).default.textSync("I").replace(/\\s/g, "")', "___|__||||||___|"],
  [
    "the user's config (cosmiconfig)",
    '(await (await import("cosmiconfig")).cosmiconfig("app").search()).config.a',
    "4",
  ],
];
const external = [
  ["shared libraries (sharp)", block(sharp), "webp 2"],
  ["a program (esbuild)", esbuild, "let a = 1;"],
  ["a worker (pino)", block(pino), "INFO: ready\nlogged"],
  ["a peer (ink)", block(ink), "one React"],
];
const line = ["esbuild", "pino", "pino-pretty", "sharp"];
writeFiles(cwd, {
  "src/bundled.ts": picking(bundled),
  "src/external.ts": picking(external),
  "src/arm.ts": picking([external[0], bundled[1]]),
  "src/windows.ts": `console.log(${esbuild}, await Bun.file(new URL("./a.txt", import.meta.url)).text());
    const worker = new Worker(new URL("./w.ts", import.meta.url));
    worker.onmessage = ({ data }) => (console.log(data), worker.terminate());`,
  "src/w.ts": 'import { version } from "esbuild"; postMessage(version);',
  "src/a.txt": "shipped",
});

const users = {
  "app.config.mjs": 'import { a } from "preset"; export default { a };',
  ...installed("preset", { "lib/a.js": "export const a = 4;" }, { type: "module", exports: "./lib/a.js" }),
};

test("the line in each warning is the one that the packages need", async () => {
  const warnings = await warningsOf({ cwd, entry: "src/external.ts" });
  expect(warnings.map((warning) => warning.split(" ")[0]).sort()).toEqual(["esbuild", "pino", "sharp"]);
  for (const warning of warnings) expect(JSON.parse(/\[[^[]*\](?= }$)/.exec(warning))).toEqual(line);
});

describe.each([
  ["with no setting", "src/bundled.ts", bundled, []],
  ["with one line", "src/external.ts", external, [...line, "ink"]],
])("%s", (_, entry, cases, external) => {
  const outdir = folder();
  beforeAll(async () => {
    await build({ cwd, entry, external, outdir });
    await buildScript({ cwd, entry, external, outdir: join(outdir, "npm") });
    mkdirSync(join(outdir, "npm/node_modules"));
  });

  const programs = [
    ["the binary", [join(outdir, "app")]],
    ...scriptRunners.map(([name, runner]) => [name, [...runner, join(outdir, "npm/script/app.js")]]),
  ];
  describe.each(programs)("%s", (form, program) => {
    test.each(cases)("has %s", async (name, _, result) => {
      // Only a script with external packages has them above it.
      const place = form !== "the binary" && external.length > 0 ? "npm/node_modules" : "hidden";
      renameSync(join(cwd, "node_modules"), join(outdir, place));
      try {
        const env = { HOME: folder(), NO_COLOR: "1" };
        expect(await exec([...program, name], { cwd: folder(users), env })).toEqual(printed(result));
      } finally {
        renameSync(join(outdir, place), join(cwd, "node_modules"));
      }
    });
  });
});

test("a library keeps its own npm package, with a script as its bin", async () => {
  const recipe = /```jsonc\n.*\n([^`]+)```/.exec(readFileSync(join(checkout, "docs/dependencies.md"), "utf8"))[1];
  const devDependencies = { "create-cheer": await pack(folder()) };
  const library = folder({
    "package.json": { ...JSON.parse(recipe), dependencies: { figlet: "^1.13.0" }, devDependencies },
    "index.js":
      'import figlet from "figlet"; export const shout = (text) => figlet.textSync(text).replace(/\\s/g, "");',
    "src/main.js": `import { command, main } from "create-cheer"; import { shout } from "../index.js";
      await main(command("shout").argument("text").run(({ text }, { print }) => print(shout(text))));`,
  });
  await succeed([process.execPath, "install"], { cwd: library });
  await succeed(["npm", "pack", "--silent"], { cwd: library });

  const user = folder({ "package.json": {}, "use.mjs": 'import { shout } from "shout"; console.log(shout("I"));' });
  await succeed(["npm", "install", "--silent", join(library, "shout-1.0.0.tgz")], { cwd: user });
  expect(readdirSync(join(user, "node_modules"))).not.toContain("create-cheer");
  for (const argv of [
    ["node_modules/.bin/shout", "I"],
    ["node", "use.mjs"],
  ]) {
    expect(await exec(argv, { cwd: user })).toEqual(printed("___|__||||||___|"));
  }
});

testWith("qemu-aarch64")("a binary for linux-arm64 gets that platform's packages, and runs under qemu", async () => {
  const [{ path }] = await build({ cwd, entry: "src/arm.ts", external: ["sharp"], targets: ["linux-arm64"] });
  const HOME = folder();
  for (const [name, , result] of [external[0], bundled[1]]) {
    const argv = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", path, name];
    expect(await exec(argv, { cwd: HOME, env: { HOME, PATH: process.env.PATH } })).toEqual(printed(result));
  }
  const native = [...new Bun.Glob("**/*.{node,so*}").scanSync({ cwd: HOME, dot: true })];
  expect(native.map((file) => /linux[\w-]*/.exec(file)[0]).sort()).toEqual([
    "linux-arm64",
    "linux-arm64",
    "linux-arm64-gnu",
  ]);
});

test("a binary for Windows has esbuild's program, a shipped file and a worker, under Wine", async () => {
  const outdir = folder();
  await build({ cwd, entry: "src/windows.ts", external: ["esbuild"], targets: ["windows-x64"], outdir });
  await underWine(outdir, "for run in 1 2; do wine app-windows-x64.exe >>out 2>&1 || true; done");
  expect(readFileSync(join(outdir, "out"), "utf8")).toBe("let a = 1; shipped\n0.28.2\n".repeat(2));
});
