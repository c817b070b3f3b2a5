import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { command, run } from "create-cheer";
import { standardFlags } from "create-cheer/kit";
import { updateCommand, updateNotice } from "create-cheer/update";
import { slow } from "../../support/package.ts";
import { onEveryRuntime } from "../../support/runtimes.ts";
import { sandbox, until } from "../../support/sandbox.ts";
import { terminal } from "../../support/terminal.ts";
import { newKey, releaseOf, releaseServer, signedBy } from "./releases.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const serve = releaseServer();
const cacheFile = "my-tool/update-check.json";
const hoursAgo = (hours) => Date.now() - hours * 3_600_000;
const cacheIn = (home) => existsSync(join(home, cacheFile)) && JSON.parse(readFileSync(join(home, cacheFile), "utf8"));

describe("the notice", () => {
  const known = { format: 1, latest: "2.0.0", checkedAt: hoursAgo(1) };
  const told = "my-tool 2.0.0 is available (this is 1.0.0); update the source, as with 'git pull'\n";

  async function runWith(options = {}) {
    const { cache = known, argv = ["hello"], env, pipe, files = { [cacheFile]: cache }, waits } = options;
    const { publicKeys, release = await releaseOf("3.0.0") } = options;
    const home = folder(files);
    const { url, asked } = serve(release);
    const hello = command("hello").run(async (args) => {
      if (waits) await until(() => cacheIn(home).latest === "3.0.0");
      return args;
    });
    const app = command("my-tool")
      .version("1.0.0")
      .include(standardFlags)
      .include(updateNotice({ url, publicKeys }))
      .subcommand(updateCommand({ url }))
      .subcommand(hello.output(() => ""));
    let stderr = "";
    const result = await run(app, argv, {
      env: { XDG_CACHE_HOME: home, ...env },
      stdout: { write() {}, isTTY: pipe !== "stdout" },
      stderr: { write: (text) => (stderr += text), isTTY: pipe !== "stderr" },
    });
    return { result, stderr, home, asked };
  }

  test.each([
    ["was never told", known, told],
    ["was told yesterday", { ...known, toldAt: hoursAgo(25) }, told],
    ["was told before the clock was set back", { ...known, toldAt: hoursAgo(-99) }, told],
    ["was told today", { ...known, toldAt: hoursAgo(23) }, ""],
    ...["1.0.0", "0.9.0", "2.0.0-rc.1", "2.0.0\x1b", 2].map((latest) => [
      `has heard of ${JSON.stringify(latest)}`,
      { ...known, latest },
      "",
    ]),
    ["has just tried to check", { format: 1, triedAt: hoursAgo(0.5) }, ""],
  ])("to a user who %s", async (_, cache, stderr) => {
    expect(await runWith({ cache })).toMatchObject({ stderr, asked: [] });
  });

  test.each([
    { env: { CI: "true" } },
    { env: { MY_TOOL_NO_UPDATE_CHECK: "1" } },
    { argv: ["hello", "--json"] },
    { argv: ["hello", "--quiet"] },
    { argv: ["update", "--check"] },
    { argv: ["--help"] },
    { pipe: "stdout" },
    { pipe: "stderr" },
    { cache: { format: 2, latest: "2.0.0" } },
  ])("neither tells nor checks with %j", async (options) => {
    const { cache = { ...known, checkedAt: hoursAgo(25) } } = options;
    const { stderr, home } = await runWith({ ...options, cache });
    expect([stderr, cacheIn(home)]).toEqual(["", cache]);
  });

  test.each([
    ["a file where the cache folder should be", { files: { "my-tool": "" } }],
    ["no home", { env: { XDG_CACHE_HOME: undefined } }],
    ["a damaged cache", { cache: "{" }],
  ])("%s does not disturb the run, whose args are its own", async (_, options) => {
    const { result, stderr } = await runWith(options);
    expect([result, stderr]).toEqual([{ verbose: 0, quiet: false, yes: false, noInput: false }, ""]);
  });

  test("under run() it checks while the run lasts, and keeps fields that it does not know", async () => {
    const { home } = await runWith({ cache: { format: 1, later: [1], triedAt: hoursAgo(2) }, waits: true });
    expect(cacheIn(home)).toMatchObject({ format: 1, later: [1], latest: "3.0.0" });
  });

  describe("with publicKeys", () => {
    const [key, other] = [newKey(), newKey()];
    const publicKeys = [key.publicKey];
    const signed = { latest: "2.0.0", checkedAt: hoursAgo(1), key: key.publicKey, name: "my-tool" };

    test.each([
      ["a signed release", { signed }, told],
      ["a version with no keys", {}, ""],
      ["a version with no keys, since a signed release", { signed, latest: "9.0.0" }, told],
      ["a key that is no longer trusted", { signed: { ...signed, key: other.publicKey } }, ""],
      ["another program's release", { signed: { ...signed, name: "other" } }, ""],
      ["something damaged", { signed: "2.0.0" }, ""],
    ])("after a cache from %s", async (_, fields, stderr) => {
      const cache = { ...known, triedAt: hoursAgo(0.5), ...fields };
      expect(await runWith({ publicKeys, cache })).toMatchObject({ stderr });
    });

    test("an unsigned answer in the cache does not put off the check, whose signed answer is told", async () => {
      const release = signedBy(key, await releaseOf("3.0.0"));
      const { home } = await runWith({ publicKeys, release, waits: true });
      expect((await runWith({ publicKeys, cache: cacheIn(home) })).stderr).toBe(told.replace("2.0.0", "3.0.0"));
    });

    test.each([
      ["no signature", () => releaseOf("3.0.0")],
      ["another key", async () => signedBy(other, await releaseOf("3.0.0"))],
      ["another program", async () => signedBy(key, await releaseOf("3.0.0", undefined, { name: "other" }))],
    ])("a check that finds %s stores nothing", async (cause, release) => {
      const home = folder();
      const { url } = serve(await release());
      const app = command("my-tool")
        .version("1.0.0")
        .include(updateNotice({ url, publicKeys }))
        .run(() => {});
      const check = run(app, ["--update-notice-fetch"], { env: { XDG_CACHE_HOME: home } });
      await expect(check).rejects.toThrow(cause === "another key" ? "does not trust" : cause);
      expect(cacheIn(home)).toBe(false);
    });
  });
});

test.each(await onEveryRuntime(join(import.meta.dir, "../../fixtures/updating.ts")))(
  "on %s, a short run ends before the server answers, and the next one tells, once",
  async (runtime, path) => {
    const mayAnswer = Promise.withResolvers();
    const answer = () => mayAnswer.promise.then(async () => new Response((await releaseOf("2.0.0"))["release.json"]));
    const { url, asked } = serve({ "release.json": answer });
    const denoCache = folder();
    let home = folder();
    async function onTerminal(...argv) {
      const script = '"$@"; echo "exit $?"';
      await using shell = terminal(["/bin/sh", "-c", script, "sh", path, ...argv], {
        env: { UPDATE_URL: url, XDG_CACHE_HOME: home, DENO_DIR: denoCache },
      });
      return await shell.waitFor(/exit \d+/);
    }

    await onTerminal("__complete", "1", "bash", "my-tool h");
    expect(cacheIn(home)).toBe(false);
    expect(await onTerminal("hello")).toBe("hello\nexit 0");
    mayAnswer.resolve();
    await until(() => cacheIn(home).latest);
    const remedy = runtime.endsWith("binary") ? "run 'my-tool update'" : "replace ";
    expect(await onTerminal("hello")).toStartWith(`hello\nmy-tool 2.0.0 is available (this is 1.0.0); ${remedy}`);
    expect(await onTerminal("hello")).toBe("hello\nexit 0");
    // No folder can be made here, and the recursive `mkdir` of Node 20 would try for ever.
    home = "/proc/none";
    expect(await onTerminal("hello")).toBe("hello\nexit 0");
    expect(asked).toEqual(["release.json"]);
  },
);
