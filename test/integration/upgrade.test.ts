import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { installPackage, slow } from "../support/package.ts";
import { exec, sandbox, snapshot, succeed, until, writeFiles } from "../support/sandbox.ts";
import { has } from "../support/tools.ts";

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

const newer = await changedCopy("src/index.ts", (text) => `${text}export const isNewer = true;\n`);
const copyThatNeeds = (spec) =>
  changedCopy("package.json", (text) => text.replace('"dependencies": {', `$& "extra": "${spec}",`));
const broken = await copyThatNeeds("file:gone.tgz");

const managers = [
  ["bun", "bun.lock", ["bun", "install", "--frozen-lockfile"]],
  ["npm", "package-lock.json", ["npm", "ci"]],
].filter(([manager]) => has(manager));

describe.each(managers)("in a project installed with %s", (manager, lockfile, frozenInstall) => {
  const cwd = folder();
  const isNewer = () =>
    succeed(["bun", "--print", 'require("create-cheer").isNewer'], { cwd, env: { PATH: process.env.PATH } });
  const ownFiles = () => Object.entries(snapshot(cwd)).filter(([path]) => !/^(node_modules|vendor)\//.test(path));

  test("the project's own copy has nothing to do", async () => {
    await old.scaffold(["new", ".", "--name", "app", "--no-install"], cwd);
    await succeed([manager, "install"], { cwd });
    const before = snapshot(cwd);
    expect(await succeed(["node_modules/.bin/create-cheer", "upgrade"], { cwd })).toContain("has this very copy");
    expect(snapshot(cwd)).toEqual(before);
  });

  test("a failed install leaves everything as it was", async () => {
    const before = snapshot(cwd);
    const result = await broken.createCheer(["upgrade"], { cwd });
    expect(result).toMatchObject({ stderr: expect.stringContaining("left as it was"), exitCode: 1 });
    expect(snapshot(cwd)).toEqual(before);
  });

  test("Ctrl-C during the install leaves everything as it was", async () => {
    const before = snapshot(cwd);
    const answer = Promise.withResolvers();
    await using server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => answer.promise });
    const stalled = await copyThatNeeds(`${server.url}never.tgz`);
    const child = Bun.spawn([stalled.bin, "upgrade"], { cwd, stderr: "ignore" });
    await until(() => server.pendingRequests > 0);
    child.kill("SIGINT");
    expect(await child.exited).toBe(130);
    answer.resolve(new Response());
    expect(snapshot(cwd)).toEqual(before);
  });

  test("a newer copy replaces the framework and nothing else", async () => {
    writeFiles(cwd, { "package.json": readFileSync(join(cwd, "package.json"), "utf8").replaceAll("  ", "\t") });
    const [before, manifest] = [new Map(ownFiles()), readFileSync(join(cwd, "package.json"), "utf8")];
    const [from] = readdirSync(join(cwd, "vendor"));
    expect(await isNewer()).toBe("undefined\n");

    await succeed([newer.bin, "upgrade"], { cwd: join(cwd, "src") });
    const [to, ...others] = readdirSync(join(cwd, "vendor"));
    expect(others).toEqual([]);
    expect(readFileSync(join(cwd, "package.json"), "utf8")).toBe(manifest.replace(from, to));
    const changed = ownFiles().filter(([path, hash]) => before.get(path) !== hash);
    expect(changed.map(([path]) => path).sort()).toEqual([lockfile, "package.json"]);
    expect(await isNewer()).toBe("true\n");
    await succeed(frozenInstall, { cwd });
  });
});

test.each([
  [{}, "does not depend on create-cheer"],
  [{ dependencies: { "create-cheer": "^1.0.0" } }, "not from a copy in vendor/"],
  [{ dependencies: { "create-cheer": "file:vendor/../mine.tgz" } }, "not from a copy in vendor/"],
])("refuses %j", async (manifest, message) => {
  const result = await exec([newer.bin, "upgrade"], { cwd: folder({ "package.json": manifest }) });
  expect(result).toMatchObject({ stderr: expect.stringContaining(message), exitCode: 1 });
});
