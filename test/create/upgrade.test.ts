import { beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { releases } from "../support/old-releases.ts";
import { checkout, installPackage, slow } from "../support/package.ts";
import { sandbox, snapshot, succeed, until, writeFiles } from "../support/sandbox.ts";
import { describeInAll, inAll, testInAll } from "../support/tools.ts";
import { machine } from "./packed.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const old = await installPackage(folder());

/** Another copy of create-cheer, of the same version, with one file changed. */
async function changedCopy(path, change) {
  const home = folder();
  const copy = await installPackage(home);
  const file = join(home, "node_modules/create-cheer", path);
  const text = readFileSync(file, "utf8");
  // It may be a hard link into Bun's cache.
  rmSync(file);
  await Bun.write(file, change(text));
  return copy;
}

const newer = await changedCopy("lib/bun/index.js", (text) => `${text}\nexport const isNewer = true;\n`);
const copyThatNeeds = (spec) =>
  changedCopy("package.json", (text) => text.replace('"dependencies": {', `$& "extra": "${spec}",`));
const broken = await copyThatNeeds("file:gone.tgz");

const managers = [
  ["bun", "bun.lock", ["bun", "install", "--frozen-lockfile"]],
  ...inAll(
    ["npm", "package-lock.json", ["npm", "ci"]],
    ["pnpm", "pnpm-lock.yaml", ["pnpm", "install", "--frozen-lockfile"]],
    ["Yarn 1", "yarn.lock", ["yarn", "install", "--frozen-lockfile"]],
    ["Yarn 4", "yarn.lock", ["yarn", "install", "--immutable"]],
  ),
];

describe.each(managers)("in a project installed with %s", (manager, lockfile, frozenInstall) => {
  const cwd = folder();
  const env = { ...machine(...new Set(["bun", "node", manager])), YARN_NODE_LINKER: "node-modules" };
  const isNewer = () =>
    succeed(["bun", "--print", 'require("create-cheer").isNewer'], { cwd, env: { PATH: process.env.PATH } });
  // Yarn 4 keeps a cache of its own there.
  const state = () => Object.entries(snapshot(cwd)).filter(([path]) => !path.startsWith(".yarn/"));
  const ownFiles = () => state().filter(([path]) => !/^(node_modules|vendor)\//.test(path));

  test("the project's own copy has nothing to do", async () => {
    await old.scaffold(["new", ".", "--name", "app", "--no-install"], cwd);
    // The template's TypeScript is large, and plays no part here.
    const { devDependencies, ...fields } = await Bun.file(join(cwd, "package.json")).json();
    writeFiles(cwd, { "package.json": `${JSON.stringify(fields, null, 2)}\n` });
    await succeed([frozenInstall[0], "install"], { cwd, env: { ...env, YARN_ENABLE_IMMUTABLE_INSTALLS: "false" } });
    const before = state();
    expect(await succeed(["node_modules/.bin/create-cheer", "upgrade"], { cwd, env })).toContain("has this very copy");
    expect(state()).toEqual(before);
  });

  test("a failed install leaves everything as it was", async () => {
    const before = state();
    const result = await broken.createCheer(["upgrade"], { cwd, env });
    expect(result).toMatchObject({ stderr: expect.stringContaining("left as it was"), exitCode: 1 });
    expect(state()).toEqual(before);
  });

  test("Ctrl-C during the install leaves everything as it was", async () => {
    const before = state();
    const answer = Promise.withResolvers();
    await using server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => answer.promise });
    const stalled = await copyThatNeeds(`${server.url}never.tgz`);
    const child = Bun.spawn([stalled.bin, "upgrade"], { cwd, env, stderr: "ignore" });
    await until(() => server.pendingRequests > 0);
    child.kill("SIGINT");
    expect(await child.exited).toBe(130);
    answer.resolve(new Response());
    expect(state()).toEqual(before);
  });

  test("a newer copy replaces the framework and nothing else", async () => {
    writeFiles(cwd, { "package.json": readFileSync(join(cwd, "package.json"), "utf8").replaceAll("  ", "\t") });
    const [before, manifest] = [new Map(ownFiles()), readFileSync(join(cwd, "package.json"), "utf8")];
    const [from] = readdirSync(join(cwd, "vendor"));
    expect(await isNewer()).toBe("undefined\n");

    await succeed([newer.bin, "upgrade"], { cwd: join(cwd, "src"), env });
    const [to, ...others] = readdirSync(join(cwd, "vendor"));
    expect(others).toEqual([]);
    expect(readFileSync(join(cwd, "package.json"), "utf8")).toBe(manifest.replace(from, to));
    const changed = ownFiles().filter(([path, hash]) => before.get(path) !== hash);
    expect(changed.map(([path]) => path).sort()).toEqual([lockfile, "package.json"].sort());
    expect(await isNewer()).toBe("true\n");
    await succeed(frozenInstall, { cwd, env });
  });
});

test.each([
  [{}, "does not depend on create-cheer"],
  [{ dependencies: { "create-cheer": "^1.0.0" } }, "not from a copy in vendor/"],
  [{ dependencies: { "create-cheer": "file:vendor/../mine.tgz" } }, "not from a copy in vendor/"],
])("refuses %j", async (manifest, message) => {
  const result = await newer.createCheer(["upgrade"], { cwd: folder({ "package.json": manifest }) });
  expect(result).toMatchObject({ stderr: expect.stringContaining(message), exitCode: 1 });
});

testInAll("a project that has this copy but no node_modules is installed", async () => {
  const cwd = folder({ "package.json": { private: true } });
  await old.scaffold(["init", "--no-install"], cwd);
  expect(await old.scaffold(["upgrade"], cwd)).toStartWith("Installed vendor/");
  expect(await succeed(["bun", "start"], { cwd })).toBe("Hello, world!\n");
});

// It needs the history, which a shallow clone lacks.
describeInAll.each(releases)("a project made by $version", ({ commit, templates }) => {
  const copy = folder();
  const env = { ...machine("bun"), TMPDIR: folder() };
  beforeAll(async () => {
    await succeed(["git", "archive", "--output", join(copy, "all.tar"), commit], { cwd: checkout });
    await succeed(["tar", "-xf", "all.tar"], { cwd: copy });
    await succeed(["bun", "install", "--production"], { cwd: copy, env });
  }, slow);

  test.each(templates)("from %s passes its checks and builds after an upgrade", async (template) => {
    const cwd = folder();
    await succeed(["bun", join(copy, "src/create/main.ts"), ".", "--name", "app", "-t", template], { cwd, env });
    expect(await succeed([process.execPath, old.bin, "upgrade"], { cwd, env })).toStartWith("Replaced vendor/");
    await succeed([process.execPath, old.bin, "add", "db", "backup"], { cwd, env });
    for (const script of ["typecheck", "test", "build"]) await succeed(["bun", "run", script], { cwd, env });
    const program = template === "filetool" ? [process.execPath, "dist/script/app.js"] : ["./dist/app"];
    expect(await succeed([...program, "--version"], { cwd, env: {} })).toBe("app 0.1.0\n");
  });
});
