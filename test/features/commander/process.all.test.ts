import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkout, slow } from "../../support/package.ts";
import { onEveryRuntime } from "../../support/runtimes.ts";
import { exec, sandbox, until, writeFiles } from "../../support/sandbox.ts";
import { once } from "../../support/shared.ts";
import { terminal } from "../../support/terminal.ts";
import { releaseOf, releaseServer } from "../update/releases.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const serve = releaseServer();
const source = await once("commander-fixture", (place) => {
  // The project that it is built in has only Cheer installed. commander 9 runs on every runtime that Cheer does.
  const commander = JSON.stringify(join(checkout, "node_modules/commander-9/esm.mjs"));
  const text = readFileSync(join(import.meta.dir, "fixture.ts"), "utf8").replace('"commander"', commander);
  return join(writeFiles(place, { "tool.ts": text }), "tool.ts");
});

describe.each(await onEveryRuntime(source))("on %s", (_runtime, path) => {
  const base = { PATH: process.env.PATH, DENO_DIR: folder(), NO_COLOR: "1" };
  const both = (start) => Promise.all([start({ ...base, BARE: "1" }), start(base)]);
  // A stack has the frames of Cheer too.
  const outline = ({ stdout, stderr, exitCode }) => ({ stdout, exitCode, error: /rror: .*/.exec(stderr)?.[0] });

  test.each([
    ["words -- a --help", {}, { stdout: '["words","a","--help"]\n' }],
    ["stdin", {}, { stdout: "input" }],
    ["later", {}, { stdout: "later\n" }],
    ["code", {}, { exitCode: 7 }],
    ["exit", {}, { exitCode: 8 }],
    ["throws", {}, { exitCode: 1 }],
    ["callback", {}, { exitCode: 1 }],
    ["rejects", {}, { exitCode: 1 }],
    ["stalls", {}, { exitCode: 0 }],
    ["listeners", {}, { exitCode: 0 }],
    ["--nope", {}, { exitCode: 1 }],
    ["--nope", { OVERRIDE: "1" }, { stdout: "commander.unknownOption\n", exitCode: 0 }],
  ])("%s ends as in the bare program, with %j", async (line, more, expected) => {
    const start = (env) => exec([path, ...line.split(" ")], { env: { ...env, ...more }, stdin: "input" });
    const [bare, wrapped] = (await both(start)).map(outline);
    expect(wrapped).toEqual(bare);
    expect(wrapped).toMatchObject(expected);
  });

  test.each([
    ["waits", "SIGINT", 130],
    ["waits", "SIGTERM", 143],
    ["traps", "SIGINT", 9],
  ])("%s takes %s as in the bare program", async (word, signal, code) => {
    const codes = await both(async (env) => {
      const child = Bun.spawn([path, word], { env });
      await child.stdout.getReader().read();
      child.kill(signal);
      return child.exited;
    });
    expect(codes).toEqual([code, code]);
  });

  test("a closed pipe is as in the bare program", async () => {
    const script = '{ "$0" floods; echo "exit $?" >&2; } | head -n 1';
    const [bare, wrapped] = await both((env) => exec(["/bin/sh", "-c", script, path], { env }));
    expect(/exit \d+/.exec(wrapped.stderr)[0]).toBe(/exit \d+/.exec(bare.stderr)[0]);
    expect(outline(wrapped)).toEqual(outline(bare));
  });

  test("a program with no name takes that of its build", async () => {
    expect((await exec([path, "--help"], { env: base })).stdout).toStartWith("Usage: tool [options]");
  });

  test("a mounted command runs in place of the old, as the default too", async () => {
    expect((await exec([path, "moved", "x"], { env: base })).stdout).toBe("new x\n");
    expect((await exec([path, "y"], { env: { ...base, DEFAULT: "1" } })).stdout).toBe("new y\n");
  });

  test("the update notice comes after a command of commander", async () => {
    const { url } = serve(await releaseOf("2.0.0"));
    const home = folder();
    async function onTerminal() {
      const env = { ...base, UPDATE_URL: url, XDG_CACHE_HOME: home };
      await using shell = terminal(["/bin/sh", "-c", '"$0" code; echo "exit $?"', path], { env });
      return await shell.waitFor(/exit \d+/);
    }
    expect(await onTerminal()).toBe("exit 7");
    const caches = () => [...new Bun.Glob("*/update-check.json").scanSync({ cwd: home, absolute: true })];
    await until(() => caches().some((file) => readFileSync(file, "utf8").includes("2.0.0")));
    expect(await onTerminal()).toMatch(/^tool 2\.0\.0 is available \(this is 1\.0\.0\).*\nexit 7$/);
  });
});
