// What `init` writes. test/create/scaffold-init.test.ts installs and runs the result.
import { expect, setDefaultTimeout, test } from "bun:test";
import { chmodSync, existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { chosenManager } from "../../src/create/project/manager.ts";
import { sandbox, snapshot, succeed } from "../support/sandbox.ts";
import { inAll, testFirst, testInAll } from "../support/tools.ts";
import { machine, run } from "./packed.ts";

setDefaultTimeout(60_000);
const folder = sandbox();
const withBun = machine("bun");
const init = (cwd, env = withBun, args = ["--no-install"]) => run(["init", ...args], { cwd, env });
const read = (...path) => readFileSync(join(...path), "utf8");
const esm = { name: "tool", type: "module", private: true };
const tsconfig = (options) => ({ compilerOptions: { module: "nodenext", skipLibCheck: true, ...options } });

test("it keeps the layout and mode of package.json, says what it did, and does nothing the second time", async () => {
  const layout = (fields) => `\uFEFF${JSON.stringify(fields, null, "\t").replaceAll("\n", "\r\n")}`;
  const fields = { scripts: { build: "make" }, ...esm, dependencies: { a: "1", z: "1" } };
  const cwd = folder({ "package.json": layout(fields), "tsconfig.json": tsconfig(), "docs/.keep": "" });
  chmodSync(join(cwd, "package.json"), 0o600);
  const { stdout } = await init(join(cwd, "docs"), withBun, ["--no-install", "--framework", "^1.0.0"]);
  expect(stdout).toBe(`In ${cwd}:
Added the dependency create-cheer, from ^1.0.0
Wrote src/cli.ts
Wrote src/main.ts
Added the script start: bun src/main.ts
Added the script build:cli: create-cheer build
Added the script release: create-cheer release

Next:

  cd ..
  bun install
  bun run start --help
  bun run build:cli
`);
  const added = { start: "bun src/main.ts", "build:cli": "create-cheer build", release: "create-cheer release" };
  const dependencies = { a: "1", "create-cheer": "^1.0.0", z: "1" };
  expect(read(cwd, "package.json")).toBe(layout({ ...fields, scripts: { build: "make", ...added }, dependencies }));
  expect(statSync(join(cwd, "package.json")).mode & 0o777).toBe(0o600);
  const before = snapshot(cwd);
  expect(await init(cwd)).toMatchObject({ stdout: expect.stringContaining("Nothing was changed"), exitCode: 0 });
  expect(snapshot(cwd)).toEqual(before);
});

test.each([
  [{ name: "@acme/cli" }, "cli", ""],
  [{ name: "@acme/cli", cheer: { name: "acme" } }, "acme", ""],
  ...inAll(
    [{ name: "My Tool", cheer: { name: "Größe" } }, "Größe", ""],
    [{ name: "tool", cheer: { name: 'my "tool"' } }, "my-tool", " --name my-tool"],
  ),
])("with %j, the command and the binary are both called %s", async (fields, name, flag) => {
  const cwd = folder({ "package.json": { ...esm, ...fields } });
  await init(cwd, withBun, ["--no-install", "--framework", "*"]);
  expect(read(cwd, "src/cli.js")).toContain(`command("${name}")`);
  expect(JSON.parse(read(cwd, "package.json")).scripts.build).toBe(`create-cheer build src/main.js${flag}`);
});

test.each([
  [{ markdownlint: "markdownlint.js" }, { "markdownlint.js": "#!/usr/bin/env node\n" }, "markdownlint.js"],
  [{ markdownlint: "./dist/cli.js" }, { "dist/cli.js": "", "src/cli.ts": "" }, "src/cli.ts"],
])("with the bin %j, it builds the existing entry under that name", async (bin, files, entry) => {
  const cwd = folder({ "package.json": { ...esm, name: "markdownlint-cli", bin }, ...files });
  const { "package.json": _, ...before } = snapshot(cwd);
  const { stdout } = await init(cwd, withBun, ["--no-install", "--framework", "*"]);
  expect(stdout).toContain("Set cheer.name to markdownlint");
  expect(JSON.parse(read(cwd, "package.json"))).toMatchObject({
    cheer: { name: "markdownlint" },
    scripts: { build: `create-cheer build ${entry}` },
  });
  expect(snapshot(cwd)).toEqual({ ...before, "package.json": expect.anything() });
});

test("a bin that is a shell script is not taken for the entry", async () => {
  const cwd = folder({ "package.json": { ...esm, bin: "run" }, run: "#!/bin/sh\n" });
  await init(cwd, withBun, ["--no-install", "--framework", "*"]);
  const { scripts, cheer } = JSON.parse(read(cwd, "package.json"));
  expect([scripts.build, cheer]).toEqual(["create-cheer build src/main.js", undefined]);
});

test("the first command has the project's quotes, semicolons, indent and line ends", async () => {
  const cwd = folder({ "package.json": esm, "lib/a.js": "import a from 'a'\r\nif (a) {\r\n    a()\r\n}\r\n" });
  await init(cwd, withBun, ["--no-install", "--framework", "*"]);
  expect(read(cwd, "src/cli.js")).toStartWith(
    "import { command } from 'create-cheer'\r\n\r\nexport default command('tool')\r\n    .about('Greet someone')\r\n",
  );
});

const ownProgram = 'import {\n  command,\n  main,\n} from "create-cheer";\nmain(command("x"));';

testFirst(3).each([
  ["src/main.js", {}],
  ["src/main.mjs --name my-tool", { "package.json": { name: "My Tool" } }],
  ["src/main.mts", { "package.json": { name: "tool" }, "tsconfig.json": tsconfig() }],
  ["src/cli/main.ts", { "tsconfig.json": tsconfig(), "src/main.tsx": "mine" }],
  ...inAll(["src/cheer/main.ts", { "tsconfig.json": tsconfig(), "src/CLI/index.ts": "mine" }]),
  ...inAll(["src-cli/main.js", { src: "mine" }]),
  ...inAll(["lib/main.ts", { "tsconfig.json": tsconfig(), "lib/index.ts": "" }]),
  ["app/main.ts", { "tsconfig.json": '// Mine\n{ "extends": "./base", }', "base.json": tsconfig({ rootDir: "app" }) }],
  // A base that is not installed yet does not hide the settings of the others.
  [
    "app/main.ts",
    {
      "tsconfig.json": { extends: "./base" },
      "base.json": { extends: "@tsconfig/bun", ...tsconfig({ rootDir: "app" }) },
    },
  ],
  ["src/main.js", { "tsconfig.json": tsconfig({ skipLibCheck: false, target: "ES2016" }) }],
  [
    "src/main.js",
    { "tsconfig.json": tsconfig({ module: "ES2020" }), "node_modules/typescript/package.json": { version: "5.9.0" } },
  ],
  ...inAll([
    "src/main.js",
    { "tsconfig.json": tsconfig(), "node_modules/typescript/package.json": { version: "4.9.5" } },
  ]),
  ["bin/tool.ts", { "bin/tool.ts": ownProgram, "a/tool.js": ownProgram }],
])("case %#: it builds %s, and changes no file but package.json", async (words, files) => {
  const cwd = folder({ "package.json": esm, ...files });
  const { "package.json": _, ...before } = snapshot(cwd);
  await init(cwd);
  expect(JSON.parse(read(cwd, "package.json")).scripts.build).toBe(`create-cheer build ${words}`);
  expect(read(cwd, words.split(" ")[0])).toContain("main(");
  const after = snapshot(cwd);
  expect(after).toEqual({ ...after, ...before });
  await init(cwd);
  expect(snapshot(cwd)).toEqual(after);
});

test("a project that new made lacks nothing", async () => {
  const cwd = folder();
  await run([".", "--name", "app", "--no-install"], { cwd, env: withBun });
  expect((await init(cwd)).stdout).toContain("Nothing was changed");
});

test("it warns of what would break a commit or a published package", async () => {
  const cwd = folder({ "package.json": { name: "tool", files: ["dist"] }, ".gitignore": "vendor" });
  await succeed(["git", "init"], { cwd });
  const { stderr } = await init(cwd);
  for (const text of ["git ignores vendor/create-cheer", "devDependencies", "!dist/tool"])
    expect(stderr).toContain(text);
});

testInAll("a package.json outside the repository is not the project's", async () => {
  const top = folder({ "package.json": "{}", "repository/.git/HEAD": "" });
  await init(join(top, "repository"));
  expect(read(top, "package.json")).toBe("{}");
  expect(existsSync(join(top, "repository/init/src/cli.ts"))).toBe(true);
});

const journal = (fields) => ({
  ".create-cheer-unfinished/journal.json": {
    version: 1,
    pid: 1,
    files: [],
    lockfiles: [],
    modules: [],
    obsolete: [],
    folders: [],
    ...fields,
  },
});

test.each([
  ["it is not UTF-8", { "package.json": Buffer.from('{"author":"Jos\xe9"}', "latin1") }],
  ["cannot read", { "package.json": "{" }],
  ['"scripts" must be an object', { "package.json": { scripts: [] } }],
  ["uses pnpm (see pnpm-lock.yaml), which is not on PATH", { "pnpm-lock.yaml": "" }],
  ["names the package manager 'deno'", { "package.json": { packageManager: "deno@2" } }],
  ...inAll(
    ["yarn config set nodeLinker node-modules", { "yarn.lock": "__metadata:" }, ["node", "Yarn 4"]],
    ["written by Yarn 2 or later", { "yarn.lock": "__metadata:" }, ["node", "Yarn 1"]],
  ),
  ["left as it was", { "package.json": { dependencies: { gone: "file:gone.tgz" } } }],
  ["which this create-cheer cannot read", journal({ version: 2 })],
  ["which this create-cheer cannot read", journal({ lockfiles: [{ path: "../mine" }] })],
])("it says %j and changes nothing", async (message, files, tools = []) => {
  const cwd = folder({ "package.json": esm, ...files });
  const before = snapshot(cwd);
  const result = await init(cwd, machine("bun", ...tools), []);
  expect(result).toMatchObject({ stdout: "", stderr: expect.stringContaining(message), exitCode: 1 });
  expect(snapshot(cwd)).toEqual(before);
});

test("in a project, it refuses the options of new", async () => {
  const result = await init(folder({ "package.json": esm }), withBun, ["--template", "devtool"]);
  expect(result).toMatchObject({ stderr: expect.stringContaining("create-cheer new init"), exitCode: 2 });
});

testInAll.each([
  ["onlyBuiltDependencies: # mine\r\n  - a\r\n", "onlyBuiltDependencies: # mine\r\n  - bun\r\n  - a\r\n"],
  ["onlyBuiltDependencies: [a]\n", "onlyBuiltDependencies: [bun, a]\n"],
  ["allowBuilds:\n    a: true\n", "allowBuilds:\n    bun: true\n    a: true\n"],
  ["allowBuilds: { bun: false }\n", "allowBuilds: { bun: false }\n"],
])("without Bun, pnpm's %j becomes %j", async (before, after) => {
  const cwd = folder({ "package.json": esm, "pnpm-workspace.yaml": before });
  await init(cwd, machine("node", "pnpm"));
  expect(read(cwd, "pnpm-workspace.yaml")).toBe(after);
});

const member = { "package.json": { workspaces: { packages: ["./packages/**"] } } };

test.each([
  ["npm", "", { ...member, "package-lock.json": "" }],
  ["yarn", "", { "package.json": { workspaces: ["packages/*"], packageManager: "yarn@4.0.0" }, "bun.lock": "" }],
  ["pnpm", "", { "pnpm-workspace.yaml": "packages:\n  - packages/*\n" }],
  ["pnpm", "", { ...member, "pnpm-lock.yaml": "", "bun.lock": "" }],
  ["npm", "", { ...member, "package-lock.json": "", "yarn.lock": "", "node_modules/.package-lock.json": "" }],
  ["bun", "packages/a", { ...member, "packages/a/bun.lock": "" }],
  [undefined, "packages/a", { "package.json": { workspaces: ["apps/*"] }, "yarn.lock": "" }],
])("case %#: packages/a is installed by %s in %j", (manager, top, files) => {
  const cwd = folder(files);
  const choice = chosenManager(join(cwd, "packages/a"));
  expect([choice.manager, choice.installRoot]).toEqual([manager, join(cwd, top)]);
});
