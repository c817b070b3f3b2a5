// A real binary that replaces itself. The new version is a small stand-in.
import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { randomBytes } from "node:crypto";
import { chmodSync, linkSync, lstatSync, mkdirSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { hostTarget } from "../../../src/ship/build/targets.ts";
import { inFolder, sha256 } from "../../../src/ship/release/archive/entry.ts";
import { tar } from "../../../src/ship/release/archive/tar.ts";
import { installScript } from "../../../src/ship/release/installer.ts";
import { survivesInterruption } from "../../support/interrupt.ts";
import { slow } from "../../support/package.ts";
import { built } from "../../support/runtimes.ts";
import { exec, sandbox, snapshot, succeed } from "../../support/sandbox.ts";
import { testInAll, testWith } from "../../support/tools.ts";
import { archiveOf, program, releaseOf, releaseServer } from "./releases.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const serve = releaseServer();
const source = join(import.meta.dir, "../../fixtures/updating.ts");
const binary = await built(source);
// Large enough for the download and the unpacking to take their share of a run.
const release = await releaseOf("2.0.0", archiveOf(`${program("2.0.0")}exit\n${randomBytes(4e6).toString("hex")}`));
const env = { UPDATE_URL: serve(release).url, PATH: process.env.PATH };

/** An update never writes into the old file, so a hard link will do for a copy. */
function installed(place = "my-tool") {
  const path = join(folder(), place);
  mkdirSync(dirname(path), { recursive: true });
  linkSync(binary, path);
  return path;
}
const versionOf = (path) => succeed([path, "--version"]);

async function expectFailure(result, path, message) {
  expect(result).toMatchObject({ stdout: "", stderr: expect.stringContaining(message), exitCode: 1 });
  expect(await versionOf(path)).toBe("my-tool 1.0.0\n");
  expect(readdirSync(dirname(path))).toEqual(["my-tool"]);
}

test("it replaces the file behind a link, whatever that is called, and keeps its mode", async () => {
  const real = installed("real/another name");
  const link = join(folder(), "link");
  symlinkSync(real, link);
  // Loopback is never asked through a proxy.
  const stdout = await succeed([link, "update"], { env: { ...env, http_proxy: "http://127.0.0.1:1" } });
  expect(stdout).toBe("Updated my-tool from 1.0.0 to 2.0.0\n");
  expect([lstatSync(link).isSymbolicLink(), statSync(real).mode]).toEqual([true, statSync(binary).mode]);
  expect(await versionOf(link)).toBe("my-tool 2.0.0\n");
  expect(readdirSync(dirname(real))).toEqual(["another name"]);
});

describe("it names the right command for", () => {
  test.each([
    ["lib/node_modules/my-tool/node_modules/my-tool-linux-x64/bin/my-tool", "npm install --global my-tool@latest"],
    ["Cellar/my-tool/1.0.0/bin/my-tool", "brew upgrade my-tool"],
    ["scoop/apps/my-tool/1.0.0/my-tool", "scoop update my-tool"],
  ])("%s", async (place, remedy) => {
    const path = installed(place);
    await expectFailure(await exec([path, "update"], { env }), path, remedy);
    expect(await succeed([path, "update", "--check"], { env })).toEndWith(`; run '${remedy}'\n`);
  });

  test.each([
    ["a run from source", async () => source, "git pull"],
    ["a script", () => built(source, "script"), "running as a script"],
  ])("%s, and asks no server", async (_, entry, remedy) => {
    // Were it to go on, it would find no release to put in the place of Bun.
    const { url, asked } = serve({});
    const result = await exec([process.execPath, await entry(), "update"], { env: { UPDATE_URL: url } });
    expect({ ...result, asked }).toMatchObject({ stderr: expect.stringContaining(remedy), exitCode: 1, asked: [] });
  });
});

test("a folder that is not writable fails before the download", async () => {
  const path = installed();
  const { url, asked } = serve(release);
  const asUser = process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override"] : [];
  chmodSync(dirname(path), 0o555);
  const result = await exec([...asUser, path, "update"], { env: { ...env, UPDATE_URL: url } });
  chmodSync(dirname(path), 0o755);
  await expectFailure(result, path, "permission denied\n hint: run this again as the folder's owner, or with sudo");
  expect(asked).toEqual(["release.json"]);
});

// test/platform/update.all.test.ts fills a real disk, which takes root.
test.each([
  ["archive", 1000],
  ["binary", 12_000],
])("a write of the %s that fails halfway changes nothing", async (_, blocks) => {
  const path = installed();
  const result = await exec(["sh", "-c", `trap '' XFSZ; ulimit -f ${blocks}; exec "$0" update`, path], { env });
  await expectFailure(result, path, `cannot write ${path}`);
});

testInAll("two updates at once both end with the new version in place", async () => {
  const path = installed();
  const bothAsk = Promise.withResolvers();
  let waiting = 0;
  const archive = () => {
    if (++waiting === 2) bothAsk.resolve();
    return bothAsk.promise.then(() => new Response(release.archive));
  };
  const { url } = serve({ ...release, archive });
  await Promise.all([1, 2].map(() => succeed([path, "update"], { env: { ...env, UPDATE_URL: url } })));
  expect(await versionOf(path)).toBe("my-tool 2.0.0\n");
  expect(readdirSync(dirname(path))).toEqual(["my-tool"]);
});

testInAll("after a kill at any moment one version runs, and the next update finishes", async () => {
  await survivesInterruption({
    argv: ["./my-tool", "update"],
    env,
    signals: ["SIGINT", "SIGKILL"],
    prepare: () => dirname(installed()),
    state: (cwd) => Object.fromEntries(readdirSync(cwd).map((name) => [name, statSync(join(cwd, name)).size])),
    async again(cwd) {
      const path = join(cwd, "my-tool");
      expect(await versionOf(path)).toMatch(/^my-tool [12]\.0\.0\n$/);
      // The stand-in has no update command, so the old binary comes back to clear up.
      await succeed(["ln", "-f", binary, `${path}.old`]);
      await succeed(["sh", "-c", 'rm "$0"; mv "$0.old" "$0"; exec "$0" update', path], { env });
    },
  });
});

testWith("curl")("install.sh --uninstall removes a program that has updated itself", async () => {
  const entries = inFolder(`my-tool-1.0.0-${hostTarget()}`, [
    { path: "my-tool", content: await Bun.file(binary).bytes() },
  ]);
  const archive = Bun.gzipSync(await tar(entries), { level: 0 });
  const baseUrl = serve({ [`my-tool-1.0.0-${hostTarget()}.tar.gz`]: archive }).url;
  const stdin = installScript({
    name: "my-tool",
    version: "1.0.0",
    baseUrl,
    checksums: new Map([[hostTarget(), sha256(archive)]]),
  });
  const HOME = folder();
  await succeed(["sh"], { stdin, env: { ...env, HOME } });
  await succeed([join(HOME, ".local/bin/my-tool"), "update"], { env });
  await succeed(["sh", "-s", "--", "--uninstall"], { stdin, env: { ...env, HOME } });
  expect(snapshot(HOME)).toEqual({});
});
