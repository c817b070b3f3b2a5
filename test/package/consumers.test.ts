// The packed tarball as the tools of an ordinary project see it.
import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { checkout, slow } from "../support/package.ts";
import { newestNode, node20, packedProject, tool } from "../support/runtimes.ts";
import { exec, succeed, writeFiles } from "../support/sandbox.ts";
import { describeInAll, inAll, isTestAll, testInAll } from "../support/tools.ts";

setDefaultTimeout(slow);
const project = await packedProject();
const installed = join(project, "node_modules/create-cheer");

const cli = `
import { type ArgsOf, CliError, command } from "create-cheer";
import { build } from "create-cheer/build";
import { fromCommander } from "create-cheer/commander";
import completion, { complete } from "create-cheer/completion";
import * as kit from "create-cheer/kit";
import mcp from "create-cheer/mcp";
import { markdown } from "create-cheer/reference";
import repl from "create-cheer/repl";
import { run } from "create-cheer/test";
import { updateCommand, updateNotice } from "create-cheer/update";

export const base = command("app").option("port", { type: "integer", default: 80 });
export const port = (args: ArgsOf<typeof base>): number => args.port;
export default base.subcommand(completion).subcommand(repl).subcommand(mcp).run((args) => args.port.toFixed());
// @ts-expect-error The types are exact, and not any.
base.run((args) => args.port.length);
export const updating = base.include(updateNotice({ url: "" })).subcommand(updateCommand({ url: "" }));
export const rest = [build, complete, fromCommander, kit, markdown, run, CliError];
`;
const cwd = writeFiles(join(project, "consumer"), { "cli.ts": cli });
mkdirSync(join(cwd, "node_modules/@types"), { recursive: true });
// The quick suite has the types of Node that bun-types brings, and test:all those of Node 20.
const nodeTypes = isTestAll ? tool("@types/node") : join(checkout, "node_modules/@types/node");
symlinkSync(nodeTypes, join(cwd, "node_modules/@types/node"));
if (isTestAll) symlinkSync(tool("vitest"), join(cwd, "node_modules/vitest"));

describe.each([...inAll(["5", tool("typescript-5/bin/tsc")]), ["7", join(checkout, "node_modules/.bin/tsc")]])(
  "TypeScript %s, with no bun-types",
  (_version, tsc) => {
    test.each([
      "--module nodenext --lib es2022 --types node --declaration",
      "--module esnext --moduleResolution bundler --lib es2022,dom --types node",
    ])("%s", async (flags) => {
      const argv = [process.execPath, tsc, "--noEmit", "--strict", "--target", "es2022", ...flags.split(" "), "cli.ts"];
      expect(await exec(argv, { cwd })).toMatchObject({ stdout: "", exitCode: 0 });
    });
  },
);

testInAll.each(['command("app")', "option(", "CliError]", "type: ", "markdown,"])(
  "the definition of %s is in the source",
  async (text) => {
    const { default: ts } = await import(tool("typescript-5/lib/typescript.js"));
    const file = join(cwd, "cli.ts");
    const service = ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      getScriptFileNames: () => [file],
      getScriptVersion: () => "1",
      getScriptSnapshot: (path) =>
        existsSync(path) ? ts.ScriptSnapshot.fromString(readFileSync(path, "utf8")) : undefined,
      getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, strict: true, types: [] }),
      getDefaultLibFileName: ts.getDefaultLibFilePath,
    });
    const [{ fileName, textSpan }] = service.getDefinitionAtPosition(file, cli.lastIndexOf(text));
    const source = service.getSourceMapper().tryGetSourcePosition({ fileName, pos: textSpan.start });
    expect(relative(installed, source.fileName)).toMatch(/^src\/.*\.ts$/);
    expect(readFileSync(source.fileName, "utf8").slice(source.pos)).toStartWith(/\w+/.exec(text)[0]);
  },
);

describeInAll("on Node, with no loader", () => {
  const body = `
    import assert from "node:assert";
    import { command } from "create-cheer";
    import { run } from "create-cheer/test";
    const cli = command("app").argument("name").run(({ name }, { print }) => {
      print(name);
      console.error("logged");
      return 1;
    });
    test("runs", async () => {
      const { stdout, stderr, exitCode } = await run(cli, ["a"]);
      assert.deepEqual([stdout, stderr, exitCode], ["a\\n", "logged\\n", 0]);
      assert.equal((await run(cli, ["--nope"])).error.kind, "unknown-option");
      assert.match((await run(cli, ["--help"])).stdout, /Usage: app/);
    });`;
  writeFiles(cwd, {
    "node.test.js": `import { test } from "node:test";${body}`,
    "vi.test.js": `import { test } from "vitest";${body}`,
  });

  test.each([node20, newestNode])("the test runner works under node:test (%#)", async (node) => {
    expect(await succeed([node, "--test", "node.test.js"], { cwd })).toMatch(/pass 1\n/);
  });

  test("the test runner works under Vitest", async () => {
    const stdout = await succeed([newestNode, tool("vitest/vitest.mjs"), "run", "vi.test.js"], { cwd });
    expect(Bun.stripANSI(stdout)).toContain("1 passed");
  });

  test("CommonJS can require it", async () => {
    expect(await succeed([newestNode, "-p", 'require("create-cheer").command("a").name'], { cwd })).toBe("a\n");
  });

  test("attw finds nothing wrong", async () => {
    const attw = [newestNode, tool("@arethetypeswrong/cli/dist/index.js"), "--profile", "esm-only"];
    expect(await exec([...attw, "--no-definitely-typed", join(project, "create-cheer.tgz")])).toMatchObject({
      exitCode: 0,
    });
  });
});

describe("the prebuilt core", () => {
  const throwing = `
    import { command, main } from "create-cheer";
    await main(command("app").run(() => { throw new Error("here"); }));`;
  writeFiles(cwd, { "throwing.ts": throwing });

  test("is all that a plain run loads", async () => {
    const script = `const { command, run } = await import("create-cheer");
      await run(command("app").option("a").run(String), ["--a", "b"]);
      console.log(Object.keys(require.cache).filter((path) => path.includes("create-cheer")).sort().join("\\n"));`;
    const loaded = (await succeed([process.execPath, "--eval", script], { cwd })).trim().split("\n");
    expect(loaded.map((path) => relative(installed, path))).toEqual(["lib/bun/core.js", "lib/bun/index.js"]);
  });

  test("is ASCII, since Bun reads a file that is marked as built as Latin-1", () => {
    const folder = join(installed, "lib/bun");
    const texts = readdirSync(folder)
      .filter((name) => name.endsWith(".js"))
      .map((name) => readFileSync(join(folder, name), "utf8"));
    expect(texts.length).toBeGreaterThan(10);
    expect(texts.filter((text) => /\P{ASCII}/u.test(text))).toEqual([]);
  });

  test("has stacks that reach Cheer's source", async () => {
    const { stderr } = await exec([process.execPath, "throwing.ts"], { cwd, env: { CHEER_DEBUG: "1" } });
    const [, line] = /src\/core\/run\/hooks\.ts:(\d+)/.exec(stderr);
    expect(readFileSync(join(installed, "src/core/run/hooks.ts"), "utf8").split("\n")[line - 1]).toContain("handler");
  });

  testInAll("keeps neither the interpreter nor dynamic loading under --aot --trim", async () => {
    const everything = `
      import { command, main } from "create-cheer";
      import { ask, exec, folders, helpText, input, logger, progress, standardFlags, style, table } from "create-cheer/kit";
      import { updateCommand, updateNotice } from "create-cheer/update";
      const url = "http://127.0.0.1:1";
      await main(command("app").include(standardFlags).config().option("a", { prompt: true })
        .include(updateNotice({ url })).subcommand(updateCommand({ url }))
        .subcommand("completion", () => import("create-cheer/completion"))
        .subcommand("repl", () => import("create-cheer/repl"))
        .run(({ a }, context) => progress(context, "Reading", async (task) => {
          task.advance();
          logger(context).info(style(context).bold("asking"));
          const { stdout } = await exec(context, ["cat"], { stdin: input(context, "app.yaml").chunks() });
          const row = { stdout, help: await helpText(context), cache: folders({ ...context, env: { HOME: "/" } }).cache };
          logger(context).info(table(context, [row], { columns: ["stdout", "help", "cache"] }));
          context.print(await ask(context, "Which?", { default: a }));
        })));`;
    writeFiles(cwd, { "aot/main.js": everything, "aot/app.yaml": "a: read" });
    const flags = ["--compile", "--aot", "--trim", "--explain=trim", "--splitting", "--outfile=app"];
    const { stdout, stderr } = await exec([process.execPath, "build", ...flags, "main.js"], { cwd: join(cwd, "aot") });
    const lines = `${stdout}${stderr}`.split("\n");
    expect(lines.filter((line) => /blocked by|can't tell|^error/.test(line))).toEqual([]);
    expect(lines).toContainEqual(expect.stringMatching(/removed eval, new Function and the JavaScript interpreter/));
    expect(await succeed(["./app"], { cwd: join(cwd, "aot") })).toBe("read\n");
  });
});

describe("a library with its own copy of Cheer", () => {
  const library = `
    import { CliError, command, UsageError } from "create-cheer";
    export { default as repl } from "create-cheer/repl";
    class Special extends CliError { override readonly name = "Special"; }
    export const errors = { cli: new Special("no", { exitCode: 5, hint: "try yes" }), usage: new UsageError("bad") };
    export const part = command("part").option("loud", { type: "boolean" });
    export const fail = command("fail").argument("kind", { required: true, choices: ["cli", "usage"] }).run(({ kind }) => {
      throw errors[kind];
    });`;
  const main = `
    import { CliError, command, main, UsageError } from "create-cheer";
    import { errors, fail, part, repl } from "./library/index.ts";
    class Mine extends CliError {}
    const checks = [errors.cli instanceof CliError, errors.cli instanceof Mine, errors.cli instanceof UsageError];
    await main(command("app").include(part).subcommand(fail).subcommand(repl).run(({ loud }, { print }) => print(\`\${loud} \${checks}\`)));`;
  const home = writeFiles(join(cwd, "copies"), { "main.ts": main, "library/index.ts": library });
  const copy = join(home, "library/node_modules/create-cheer");
  cpSync(installed, copy, { recursive: true, dereference: true });
  // TypeScript takes two copies of one version for the same.
  writeFiles(dirname(copy), {
    "create-cheer/package.json": { ...require(join(copy, "package.json")), version: "0.0.1" },
  });

  test.each([
    [["--loud"], { stdout: "true true,false,false\n", exitCode: 0 }],
    [["fail", "cli"], { stderr: "error: no\n hint: try yes\n", exitCode: 5 }],
    [["fail", "usage"], { stderr: expect.stringContaining("Usage: app fail"), exitCode: 2 }],
    [["repl"], { stderr: "error: no\n hint: try yes\n", exitCode: 5 }],
  ])("%j", async (argv, expected) => {
    expect(await exec([process.execPath, "main.ts", ...argv], { cwd: home, stdin: "fail cli\n" })).toMatchObject(
      expected,
    );
  });

  testInAll("its commands fit the types", async () => {
    const flags = "--noEmit --strict --module nodenext --allowImportingTsExtensions --types node main.ts".split(" ");
    const tsc = join(checkout, "node_modules/.bin/tsc");
    expect(await exec([process.execPath, tsc, ...flags], { cwd: home })).toMatchObject({ stdout: "", exitCode: 0 });
  });
});
