import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { checkout, commitAll, commitCheckout, installPackage, machineWith, slow } from "../support/package.ts";
import { sandbox, snapshot, succeed } from "../support/sandbox.ts";
import { inAll, testInAll, testWith } from "../support/tools.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const { tarball, createCheer, scaffold } = await installPackage(folder());
const basics = ["sh", "git"];

/** Tests and builds the project with `manager`, and runs its binary. */
async function expectWorkingProject(cwd, env, manager) {
  await succeed([manager, "test"], { cwd, env: { ...env, TMPDIR: folder() } });
  await succeed([manager, "run", "typecheck"], { cwd, env });
  await succeed([manager, "run", "build"], { cwd, env });
  expect(await succeed(["./dist/my-app", "world", "--loud"], { cwd, env: {} })).toBe("HELLO, WORLD!\n");
}

describe("on a machine with only Bun", () => {
  const env = { ...machineWith(folder(), [...basics, "bun", "bunx"]), TMPDIR: folder() };

  test.each([
    ["a tarball", async () => tarball],
    ...inAll(["a git URL", async () => `git+file://${await commitCheckout(folder())}`]),
  ])("%s gives a working project", async (_, source) => {
    const cwd = folder();
    const stdout = await succeed(["bunx", "-p", await source(), "create-cheer", "new", "my-app"], { cwd, env });
    expect(stdout).toContain("  cd my-app\n  bun start world --loud\n  bun test\n");
    await expectWorkingProject(join(cwd, "my-app"), env, "bun");
  });
});

testWith(
  "node",
  "npm",
  "npx",
)("on a machine with only Node and npm, a clone gives a working project", async () => {
  const env = machineWith(folder(), [...basics, "node", "npm", "npx"]);
  const cwd = folder();
  const clone = await commitCheckout(join(cwd, "clone"));
  const line = "npm install && npx create-cheer new ../my-app";
  expect(await succeed(["sh", "-c", line], { cwd: clone, env })).toContain("  npm start -- world --loud\n  npm test\n");
  await expectWorkingProject(join(cwd, "my-app"), env, "npm");
});

testInAll(
  "create-cheer builds itself into one binary, which gives a working project with no Bun and no npm",
  async () => {
    const cwd = folder();
    await scaffold(["build", "--outdir", cwd], checkout);
    const env = machineWith(folder(), basics);
    expect(await succeed(["./create-cheer", "my-app"], { cwd, env })).toContain("  node_modules/.bin/bun test\n");
    await expectWorkingProject(join(cwd, "my-app"), env, "node_modules/.bin/bun");

    const args = ["build", "--outdir", "again"];
    await succeed([join(cwd, "create-cheer"), ...args], { cwd: join(cwd, "my-app"), env });
    expect(await succeed(["./my-app/again/my-app", "world"], { cwd, env: {} })).toBe("Hello, world!\n");
  },
);

testInAll("the vendored tarball holds what publishing would, and a clone of the project installs it", async () => {
  const cwd = folder();
  await scaffold(["new", "app"], cwd);
  const [vendored] = readdirSync(join(cwd, "app/vendor"));
  const unpacked = async (path) => {
    const into = folder();
    await succeed(["tar", "-xzf", path], { cwd: into });
    return snapshot(into);
  };
  expect(await unpacked(join(cwd, "app/vendor", vendored))).toEqual(await unpacked(tarball));

  await commitAll(join(cwd, "app"));
  await succeed(["git", "clone", "app", "clone"], { cwd });
  await succeed(["bun", "install", "--frozen-lockfile"], { cwd: join(cwd, "clone") });
  expect(await succeed(["bun", "start", "you"], { cwd: join(cwd, "clone") })).toBe("Hello, you!\n");
});

test("--framework installs another copy, from a path as the user typed it", async () => {
  const cwd = folder({ "cheer.tgz": await Bun.file(tarball).bytes() });
  await scaffold(["deep/app", "--framework", "./cheer.tgz"], cwd);
  expect(existsSync(join(cwd, "deep/app/vendor"))).toBe(false);
  expect(await succeed(["bun", "start", "you"], { cwd: join(cwd, "deep/app") })).toBe("Hello, you!\n");
});

test("a failed install keeps the project and says how to retry", async () => {
  const cwd = folder();
  const result = await createCheer(["new", "my app", "--framework", "file:missing.tgz"], { cwd });
  expect(result).toMatchObject({ stderr: expect.stringContaining("cd 'my app' && bun install"), exitCode: 1 });
  expect(result.stderr).toContain("missing.tgz");
  expect(existsSync(join(cwd, "my app/src/cli.ts"))).toBe(true);
});
