import { expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkout, pack, slow } from "../support/package.ts";
import { node20 } from "../support/runtimes.ts";
import { exec, sandbox, succeed, until } from "../support/sandbox.ts";
import { describeInAll, inAll, testInAll, testWith } from "../support/tools.ts";
import { launcher, machine } from "./packed.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const tarball = await pack(folder());
const inClone = join(checkout, "src/create/launcher.js");
const hostile = { ".env": "FORCE_COLOR=1", "bunfig.toml": 'preload = ["./p.ts"]', "p.ts": "process.exit(9)" };

testWith("npm", "npx")("with only Node, npx on the tarball gives a working project", async () => {
  const [cwd, env] = [folder(), machine("node", "npm", "npx")];
  const stderr = (await exec(["npx", "--yes", `file:${tarball}`, "new", "my-app"], { cwd, env })).stderr;
  expect(stderr).toContain("Using npm, with Bun as a dev dependency, since Bun is not on your PATH\n");
  const inProject = { cwd: join(cwd, "my-app"), env };
  await succeed(["npm", "run", "build"], inProject);
  expect(await succeed(["./dist/my-app", "world"], inProject)).toBe("Hello, world!\n");
});

testInAll("pnpm dlx starts it", async () => {
  const [cwd, env] = [folder(), { ...machine("node", "pnpm"), XDG_CACHE_HOME: folder() }];
  expect(await succeed(["pnpm", "dlx", tarball, "app", "--no-install"], { cwd, env })).toContain("  pnpm install\n");
});

testWith("npm")("without Bun, a new project gets the package manager that started create-cheer", async () => {
  const env = machine("node", "npm", "pnpm", "Yarn 1");
  for (const [agent, manager] of [
    ["pnpm/10.0.0 npm/? node/v20.12.0", "pnpm"],
    ["yarn/1.22.22 npm/? node/v20.12.0", "yarn"],
    ["yarn/4.9.0 npm/? node/v20.12.0", "npm"],
    ["npm/10.8.2 node/v20.12.0", "npm"],
  ]) {
    const options = { cwd: folder(), env: { ...env, npm_config_user_agent: agent } };
    expect(await succeed([node20, launcher, "app", "--no-install"], options)).toContain(`  ${manager} install\n`);
  }
});

testWith("busybox")("BusyBox's env understands its first line", async () => {
  // The system passes the rest of the line as one word.
  const [, word] = /^#!\/usr\/bin\/env (.*)/.exec(readFileSync(launcher, "utf8"));
  const argv = [Bun.which("busybox"), "env", word, launcher, "--version"];
  expect(await succeed(argv, { env: machine("node") })).toStartWith("create-cheer ");
});

test.each([
  ...inAll(["the package, with Node", launcher, ["node"]], ["a clone, with Node and Bun", inClone, ["node", "bun"]]),
  ["main.ts, with only Bun", join(checkout, "src/create/main.ts"), ["bun"]],
])("%s ignores the .env and bunfig.toml of the folder it starts in", async (_, program, tools) => {
  const result = await exec([program, "--help"], { cwd: folder(hostile), env: { PATH: machine(...tools).PATH } });
  expect(result).toMatchObject({ stdout: expect.not.stringContaining("\x1b"), exitCode: 0 });
});

testInAll("a clone with no Bun says what it needs", async () => {
  const clone = folder({ "package.json": { type: "module" }, "src/create/launcher.js": readFileSync(inClone) });
  const result = await exec([node20, join(clone, "src/create/launcher.js")], { env: machine() });
  expect(result).toMatchObject({ stderr: expect.stringContaining("Bun was not found"), exitCode: 1 });
});

describeInAll.each([
  ["the package", launcher],
  ["a clone", inClone],
])("started by Node, %s", (_, program) => {
  const env = machine("node", "bun");

  test("passes on every word and the exit code", async () => {
    const result = await exec([program, "--", "build", "x"], { cwd: folder(), env });
    expect(result).toMatchObject({ stderr: expect.stringContaining("unexpected argument 'x'"), exitCode: 2 });
  });

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])("tidies up after %s, and dies by it", async (signal) => {
    const server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Promise(() => {}) });
    const cwd = folder();
    const argv = [program, "app", "--framework", `${server.url}never.tgz`];
    const child = Bun.spawn(argv, { cwd, env, stderr: "ignore", detached: true });
    await until(() => server.pendingRequests > 0);
    child.kill(signal);
    await child.exited;
    server.stop(true);
    expect([child.signalCode, readdirSync(cwd)]).toEqual([signal, []]);
  });
});
