import { expect, setDefaultTimeout, test } from "bun:test";
import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { interrupt, survivesInterruption } from "../support/interrupt.ts";
import { slow } from "../support/package.ts";
import { exec, sandbox, snapshot, succeed, until, writeFiles } from "../support/sandbox.ts";
import { inAll, testFirst, testInAll } from "../support/tools.ts";
import { launcher, machine, run } from "./packed.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const env = machine("bun");
const argv = (...words) => [process.execPath, launcher, ...words];
const unfinished = ".create-cheer-unfinished";
const copyOf = (model) => () => {
  const cwd = folder();
  cpSync(model, cwd, { recursive: true, verbatimSymlinks: true });
  return cwd;
};

const existing = folder({
  "package.json": { name: "tool", private: true, dependencies: { mine: "file:mine.tgz" } },
  "mine.tgz": await new Bun.Archive(
    { "package/package.json": '{"name":"mine","version":"1.0.0"}' },
    { compress: "gzip" },
  ).bytes(),
  "src/mine.js": "mine",
});
await succeed(["bun", "install"], { cwd: existing, env });

// A project whose copy of Cheer has another name, as an older one would.
const older = copyOf(existing)();
await succeed(argv("init", "--no-install"), { cwd: older, env });
const [tarball] = readdirSync(join(older, "vendor"));
renameSync(join(older, "vendor", tarball), join(older, "vendor/create-cheer-0.0.1.tgz"));
writeFiles(older, {
  "package.json": readFileSync(join(older, "package.json"), "utf8").replace(tarball, "create-cheer-0.0.1.tgz"),
});
await succeed(["bun", "install"], { cwd: older, env });

testInAll("new can be killed at any moment", () =>
  survivesInterruption({
    argv: argv("new", "a/app"),
    env,
    prepare: () => folder({ "a/mine": "mine" }),
    moments: 3,
    async again(cwd) {
      // A signal can come after the project is complete.
      const isComplete = existsSync(join(cwd, "a/app/.git")) && !existsSync(join(cwd, "a/app", unfinished));
      expect(await run(["new", "a/app"], { cwd, env })).toMatchObject({ exitCode: isComplete ? 1 : 0 });
    },
  }),
);

testInAll("init can be killed at any moment", () =>
  survivesInterruption({
    argv: argv("init"),
    env,
    prepare: copyOf(existing),
    isUsers: (path) => /^(src\/)?mine/.test(path),
  }),
);

testInAll("upgrade can be killed at any moment", () =>
  survivesInterruption({
    argv: argv("upgrade"),
    env,
    prepare: copyOf(older),
    isUsers: (path) => /^(src\/|mine)/.test(path),
  }),
);

/** Kills a command while its install waits for a registry that never answers. `meanwhile` runs just before. */
async function killDuringInstall(words, cwd, meanwhile = async () => {}) {
  const server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Promise(() => {}) });
  const stalled = { ...env, BUN_CONFIG_REGISTRY: server.url.href, BUN_INSTALL_CACHE_DIR: folder() };
  const moment = () => until(() => server.pendingRequests > 0).then(meanwhile);
  await (await interrupt(argv(...words), { cwd, env: stalled, signal: "SIGKILL", moment })).survivors;
  server.stop(true);
  expect(existsSync(join(cwd, unfinished))).toBe(true);
}

testFirst(1).each([
  ["new", "src/cli.ts", ["new", ".", "--name", "app"], folder],
  ...inAll(["new", "NOTES.md", ["new", ".", "--name", "app"], folder]),
  ...inAll(["init", "src/cli.mjs", ["init"], copyOf(existing)]),
  ["upgrade", "package.json", ["upgrade"], copyOf(older)],
])("after %s is killed, what the user writes to %s survives the next run", async (_, path, words, prepare) => {
  const cwd = prepare();
  await killDuringInstall(words, cwd);
  const file = join(cwd, path);
  if (path === "package.json") writeFiles(cwd, { [path]: { ...(await Bun.file(file).json()), license: "MIT" } });
  else appendFileSync(file, "// mine\n");
  const edited = readFileSync(file, "utf8");

  await succeed(argv(...words), { cwd, env });
  expect(readFileSync(file, "utf8")).toBe(edited);
  expect(Object.keys(snapshot(cwd)).filter((path) => path.includes(".create-cheer"))).toEqual([]);
  expect(readdirSync(join(cwd, "vendor"))).toEqual([tarball]);
  expect(await succeed(["bun", "start", "you"], { cwd, env })).toBe("Hello, you!\n");
});

test("a project that is being written, or is half-written, is left to new", async () => {
  const cwd = folder();
  await killDuringInstall(["."], cwd, async () => {
    expect((await run(["."], { cwd, env })).stderr).toContain("another create-cheer");
  });
  const before = snapshot(cwd);
  for (const word of ["init", "upgrade"])
    expect((await exec(argv(word), { cwd, env })).stderr).toContain("half-written");
  expect(snapshot(cwd)).toEqual(before);
});
