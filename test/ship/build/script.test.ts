import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { spawn } from "create-cheer/test";
import { buildScript } from "../../../src/ship/build/script.ts";
import { checkout, machineWith, slow } from "../../support/package.ts";
import { newestNode, node20, packedProject, scriptRunners, tool } from "../../support/runtimes.ts";
import { exec, sandbox, snapshot, succeed, writeFiles } from "../../support/sandbox.ts";
import { testInAll, testWith } from "../../support/tools.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const bin = join(checkout, "src/create/main.ts");

describe("a script", async () => {
  const cwd = folder({
    "package.json": { name: "app", type: "commonjs", cheer: { assets: ["src/listed", "package.json"] } },
    "node_modules/old/index.js": `
      const { sep } = require("path");
      module.exports = { sep, folder: __dirname, main: require.main === module };`,
    "src/listed/deep/a.txt": "listed",
    "src/flagged.txt": "flagged",
    "src/as file.txt": "file",
    "src/picture.png": "picture",
    "src/text.txt": "téxt",
    "src/main.ts": `#!/usr/bin/env bun
      import { fileURLToPath } from "node:url";
      class NotFound {}
      using resource = { [Symbol.dispose]: () => console.log("disposed") };
      console.log(import.meta.main, process.argv[1] === fileURLToPath(import.meta.url), NotFound.name);
      console.log(process.env.NODE_ENV, import.meta.env.NODE_ENV, ...process.argv.slice(2));
      await import("./lazy.ts");`,
    "src/lazy.ts": `
      import { readFileSync } from "node:fs";
      import old from "old";
      import file from "./as file.txt" with { type: "file" };
      import picture from "./picture.png";
      import text from "./text.txt" with { type: "text" };
      const read = (path) => readFileSync(path, "utf8");
      console.log(read(import.meta.dir + "/listed/deep/a.txt"), read(new URL("./flagged.txt", import.meta.url)));
      console.log(read(file), read(picture), text, JSON.parse(read(__dirname + "/package.json")).name);
      console.log(import.meta.main, old.main, old.sep, old.folder === import.meta.dirname);`,
  });
  const built = await exec([bin, "build", "--script", "--asset", "src/flagged.txt"], { cwd });
  const link = join(folder(), "app");
  symlinkSync(join(cwd, "dist/script/app.js"), link);
  for (const name of ["src", "node_modules"]) rmSync(join(cwd, name), { recursive: true });

  test("is built with no warning", () => {
    expect(built).toEqual({
      stdout: expect.stringMatching(/^dist\/script\/app.js +[\d.]+ kB\n$/),
      stderr: "Bundling the script...\nBundling the script: done\n",
      exitCode: 0,
    });
  });

  test.each(scriptRunners)("has its assets, lazy modules and dependencies on %s", async (_, runner) => {
    const lines = ["true true NotFound", "staging staging word", "listed flagged", "file picture téxt app"];
    const stdout = [...lines, "false false / true", "disposed", ""].join("\n");
    for (const path of [join(cwd, "dist/script/app.js"), link]) {
      const options = { cwd: folder(), env: { NODE_ENV: "staging", NO_COLOR: "1", HOME: folder() } };
      expect(await exec([...runner, path, "word"], options)).toEqual({ stdout, stderr: "", exitCode: 0 });
    }
  });
});

test.each([
  ["tool", '#!/usr/bin/env bun\nconsole.log("ran" as string);'],
  ["tool.cjs", 'if (require.main === module) console.log("ran");'],
])("the entry may be %s", async (entry, code) => {
  const { path } = await buildScript({ cwd: folder({ [entry]: code }), entry });
  expect((await spawn(path)).output).toBe("ran\n");
});

describe("dist/script", () => {
  const source = { "package.json": { name: "app" }, "src/main.ts": "console.log(1);", "data/deep/a": "" };

  test("loses what the last build wrote, and keeps the rest", async () => {
    const cwd = folder({ ...source, "dist/script/data/mine": "" });
    await buildScript({ cwd, name: "first", assets: ["data"] });
    await buildScript({ cwd });
    const files = readdirSync(join(cwd, "dist/script"), { recursive: true }).sort();
    expect(files).toEqual(["app.js", "cheer-main.js", "cheer-main.js.map", "data", "data/mine", "package.json"]);
  });

  test.each([
    [{ "dist/script/app.js": "mine" }, {}, "app.js: a build did not write it"],
    [{ "dist/script/package.json": {} }, {}, "package.json: a build did not write it"],
    [{ "dist/script/data": "mine" }, { assets: ["data"] }, "data: a build did not write it"],
    [{ "dist/script": "mine" }, {}, "script: a build did not write it"],
    [{ "app.js": "" }, { assets: ["app.js"] }, "two files called app.js"],
    [{}, { assets: ["data"], outdir: "data" }, "holds the script's folder"],
  ])("with %j and %j is left alone", async (files, options, message) => {
    const cwd = folder({ ...source, ...files });
    const before = snapshot(cwd);
    await expect(buildScript({ cwd, ...options })).rejects.toThrow(message);
    expect(snapshot(cwd)).toEqual(before);
  });

  test("holds one whole script after builds at once", async () => {
    const cwd = folder(source);
    await Promise.all(["a", "b", "c", "d"].map((name) => succeed([bin, "build", "--script", "--name", name], { cwd })));
    const [script, ...others] = readdirSync(join(cwd, "dist/script")).filter((name) => /^\w\.js$/.test(name));
    expect(others).toEqual([]);
    expect(await succeed([process.execPath, join(cwd, "dist/script", script)])).toBe("1\n");
  });
});

describe("from the packed tarball", async () => {
  const project = await packedProject();
  const template = (path) => Bun.file(join(checkout, "templates", path)).text();
  const greeter = async (name) =>
    writeFiles(join(project, name), {
      "package.json": await template("greeter/package.json"),
      "README.md": await template("greeter/README.md"),
      "src/cli.ts": await template("greeter/src/cli.ts"),
      "src/main.ts": await template("shared/src/main.ts"),
    });

  testWith("node", "npm")("the greeter is a package that runs with only Node", async () => {
    const cwd = await greeter("greeter");
    const stdout = await succeed([join(project, "node_modules/.bin/create-cheer"), "release", "--script"], { cwd });
    const tarball = "./dist/release/npm/my-app-0.1.0.tgz";
    expect(stdout).toEndWith(`To publish:\n\n  npm publish ${tarball}\n`);
    expect(readdirSync(join(cwd, "dist/release"), { recursive: true })).toEqual(["npm", "npm/my-app-0.1.0.tgz"]);
    const manifest = JSON.parse(await succeed(["tar", "-xzOf", tarball, "package/package.json"], { cwd }));
    expect(Object.keys(manifest).filter((key) => /dependencies|scripts|private/i.test(key))).toEqual([]);

    const HOME = folder();
    const PATH = `${HOME}/bin:${machineWith(folder(), ["sh", "node", "npm"]).PATH}`;
    const line = `npm install -g --offline --silent ${tarball} && my-app world`;
    expect(await succeed(["sh", "-c", line], { cwd, env: { HOME, PATH, npm_config_prefix: HOME } })).toBe(
      "Hello, world!\n",
    );
  });

  const testFile = (from) => `
    import assert from "node:assert";
    import { test } from "${from}";
    import { compile, spawn } from "create-cheer/test";
    const programs = [await compile("src/main.ts"), await compile("src/main.ts", { script: true })];
    test("greets", async () => {
      for (const program of programs) assert.equal((await spawn(program, ["--", "you"])).output, "Hello, you!\\n");
    });`;

  testInAll.each([
    ["node:test", [node20, "--test", "app.test.js"]],
    ["vitest", [newestNode, tool("vitest/vitest.mjs"), "run"]],
  ])("compile and spawn work under %s", async (name, argv) => {
    const cwd = writeFiles(await greeter(name.replace(":", "-")), {
      "app.test.js": testFile(name),
      "node_modules/.keep": "",
    });
    symlinkSync(tool("vitest"), join(cwd, "node_modules/vitest"));
    // One finds Bun in the project, and the other on the PATH.
    const inProject = name === "node:test";
    if (inProject) symlinkSync(join(checkout, "node_modules/bun"), join(cwd, "node_modules/bun"));
    const env = { ...machineWith(folder(), inProject ? [] : ["bun"]), NO_COLOR: "1" };
    expect(await succeed(argv, { cwd, env })).toMatch(/pass 1|Tests +1 passed/);
  });

  testInAll("with no Bun, build says how to get it", async () => {
    const cwd = writeFiles(await greeter("no-bun"), {
      "build.js": 'import { build } from "create-cheer/build"; await build();',
    });
    const { stderr } = await exec([node20, "build.js"], { cwd, env: {} });
    expect(stderr).toMatch(/this needs Bun.*npm install --save-dev bun/s);
  });
});
