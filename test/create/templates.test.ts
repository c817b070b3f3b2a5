import { beforeAll, describe, expect, test } from "bun:test";
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { templateNames, templates } from "../../src/create/project/templates.ts";
import { checkout, installPackage, slow } from "../support/package.ts";
import { node20 } from "../support/runtimes.ts";
import { exec, sandbox, snapshot, succeed, writeFiles } from "../support/sandbox.ts";
import { inAll, testInAll } from "../support/tools.ts";

const folder = sandbox();
const { scaffold } = await installPackage(folder());
/** What each template's program must do, as [words, stdout, part of stderr, exit code]. */
const behaviour = {
  greeter: [
    ["world", "Hello, world!\n", "", 0],
    ["world --loud --times 2", "HELLO, WORLD!\nHELLO, WORLD!\n", "", 0],
    ["world --times 11", "", "must be 1-10", 2],
    ["--nope", "", "--nope", 2],
    ["--version", "2nd-tool 7.8.9\n", "", 0],
  ],
  devtool: [
    ["db migrate --target 1", "Applied 1 create-users\nThe database is at version 1\n", "", 0],
    ["db status --database bunfig.toml", "", "file is not a database", 1],
    ["db migrat", "", "migrate", 2],
    ["--version", "2nd-tool 7.8.9\n", "", 0],
  ],
  filetool: [
    ["sum -", "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855  -\n", "", 0],
    ["largest --count 1 --quiet", "37\t.env\n", "", 0],
    ["largest nope", "", "cannot read 'nope': it does not exist", 1],
    ["cache clear", "", "HOME is not set", 1],
    ["--version", "2nd-tool 7.8.9\n", "", 0],
  ],
};

/** Files that Bun would read from the folder that it is started in. */
const strangers = {
  ".env": "_2ND_TOOL_DATABASE=from-dotenv.sqlite",
  "bunfig.toml": 'preload = ["./preload.ts"]',
  "preload.ts": 'console.log("preloaded")',
};

test("every template folder is offered", () => {
  expect(readdirSync(join(checkout, "templates")).sort()).toEqual([...templateNames, "init", "shared"].sort());
});

describe.each(templateNames)("%s", (template) => {
  const cwd = join(folder(), "moved");
  beforeAll(async () => {
    const args = ["new", "app", "--template", template, "--name", "@acme/2nd-tool"];
    await scaffold(args, join(cwd, ".."));
    renameSync(join(cwd, "../app"), cwd);
    writeFiles(cwd, { "package.json": { ...(await Bun.file(join(cwd, "package.json")).json()), version: "7.8.9" } });
  }, slow);

  test("has the files that packers drop, and no trace of the template's name", () => {
    expect(readdirSync(cwd)).toEqual(expect.arrayContaining([".git", ".gitignore", "bunfig.toml", "README.md"]));
    for (const path of new Bun.Glob("{src,test}/**").scanSync(cwd)) {
      expect(readFileSync(join(cwd, path), "utf8")).not.toMatch(/my.app/i);
    }
  });

  test("prints its help with no command's module loaded", async () => {
    const preload = ["--preload", join(checkout, "bench/list-modules.ts")];
    const { stdout, stderr } = await exec([process.execPath, ...preload, "src/main.ts", "--help"], { cwd });
    const loaded = JSON.parse(stderr);
    expect(stdout).toContain("Usage:");
    expect(loaded).toContain(join(cwd, "src/cli.ts"));
    expect(loaded.filter((path) => /\/src\/commands\/|\/(completion|mcp|repl)\.js$/.test(path))).toEqual([]);
  });

  test("has a workflow that tests each push and releases on a tag", () => {
    const { on, jobs } = Bun.YAML.parse(readFileSync(join(cwd, ".github/workflows/ci.yml"), "utf8"));
    expect(on).toContain("push");
    expect(jobs.test.steps).toContainEqual({ run: "bun test" });
    expect(jobs.release).toMatchObject({ needs: "test", if: expect.stringContaining("refs/tags/") });
    for (const { steps } of Object.values(jobs)) {
      expect(steps).toContainEqual({ uses: "oven-sh/setup-bun@v2", with: { "bun-version": Bun.version } });
    }
  });

  test.each([
    ...inAll(["type check with declaration files", ["bun", "run", "typecheck", "--declaration"]]),
    [
      "lint",
      [process.execPath, join(checkout, "node_modules/.bin/biome"), "lint", "--error-on-warnings", "src", "test"],
    ],
    ["type check", ["bun", "run", "typecheck"]],
    ["tests", ["bun", "test"]],
  ])(
    "passes its %s, and that leaves nothing behind",
    async (_, argv) => {
      const before = readdirSync(cwd);
      await succeed(argv, { cwd, env: { ...process.env, TMPDIR: folder() } });
      expect(readdirSync(cwd)).toEqual(before);
    },
    slow,
  );

  // A script is run on Node. The other templates' own tests build a binary too.
  const isScript = templates[template].ships === "script";
  (template === "greeter" ? test : testInAll)(
    "builds a program that needs no environment and ignores the folder's .env and bunfig.toml",
    async () => {
      const built = await succeed(["bun", "run", "build"], { cwd });
      expect(built).toMatch(isScript ? /^dist\/script\/2nd-tool\.js / : /^dist\/2nd-tool {2}\d+\.\d MB\n$/);
      expect(readdirSync(join(cwd, "dist"))).toEqual([isScript ? "script" : "2nd-tool"]);
      const program = isScript ? [node20, join(cwd, "dist/script/2nd-tool.js")] : [join(cwd, "dist/2nd-tool")];

      const elsewhere = folder(strangers);
      for (const [words, stdout, stderr, exitCode] of behaviour[template]) {
        const result = await exec([...program, ...words.split(" ")], { cwd: elsewhere, env: {} });
        expect(result).toEqual({ stdout, stderr: stderr && expect.stringContaining(stderr), exitCode });
      }
      expect(Object.keys(snapshot(elsewhere))).not.toContain("from-dotenv.sqlite");
    },
    slow,
  );

  testInAll(
    "passes its tests against an --aot binary, which does the same",
    async () => {
      const test = join(cwd, "test/cli.test.ts");
      writeFileSync(test, readFileSync(test, "utf8").replace("{ script: true }", "{ aot: true }"));
      rmSync(join(cwd, "node_modules/.cache/cheer"), { recursive: true, force: true });
      await succeed(["bun", "test"], { cwd, env: { ...process.env, TMPDIR: folder(), CHEER_TEST_AOT: "1" } });
      const [binary] = new Bun.Glob("*/2nd-tool").scanSync({
        cwd: join(cwd, "node_modules/.cache/cheer"),
        absolute: true,
      });
      expect(statSync(binary).size).toBeLessThanOrEqual(template === "greeter" ? 50e6 : 90e6);

      const elsewhere = folder(strangers);
      for (const [words, stdout, stderr, exitCode] of behaviour[template]) {
        const result = await exec([binary, ...words.split(" ")], { cwd: elsewhere, env: {} });
        expect(result).toEqual({ stdout, stderr: stderr && expect.stringContaining(stderr), exitCode });
      }
      expect(await succeed([binary, "--help"], { env: {} })).toBe(
        await succeed(["bun", "src/main.ts", "--help"], { cwd }),
      );
    },
    slow,
  );
});
