// The update itself, in this process, with shell scripts for the old and the new program.
import { afterAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { chmodSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { check, command } from "create-cheer";
import { run } from "create-cheer/test";
import { updateCommand, updateNotice } from "create-cheer/update";
import { LIMITS } from "../../../src/features/update/limits.ts";
import { update } from "../../../src/features/update/update.ts";
import { hostTarget } from "../../../src/ship/build/targets.ts";
import { tar, tarGz } from "../../../src/ship/release/archive/tar.ts";
import { zip } from "../../../src/ship/release/archive/zip.ts";
import { oldRelease, oldVersions } from "../../support/old-releases.ts";
import { slow } from "../../support/package.ts";
import { sandbox, snapshot, succeed } from "../../support/sandbox.ts";
import { archiveOf, program, releaseOf, releaseServer, stalled } from "./releases.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const serve = releaseServer();
const good = await archiveOf(program("2.0.0"));
const goodTar = await archiveOf(program("2.0.0"), [], tar);
const zipped = await archiveOf(program("2.0.0"), [], zip);
const release = await releaseOf("2.0.0");

async function updateFrom(files, { version, check = false, limits, current = "1.0.0", signal, home = folder() } = {}) {
  const path = join(home, "my-tool");
  writeFileSync(path, program(current));
  chmodSync(path, 0o750);
  const before = snapshot(home);
  const { url, asked } = serve(await files);
  const surroundings = { program: { path, isBinary: true }, fetch, limits: { ...LIMITS, ...limits } };
  const app = command("my-tool")
    .version(current)
    .run((_, context) => update(context, { url, versionUrl: `${url}/v{version}` }, { version, check }, surroundings));
  const result = await run(app, [], { signal });
  return { ...result, path, asked, isUntouched: Bun.deepEquals(snapshot(home), before) };
}

const under = (prefix, files) => Object.fromEntries(Object.entries(files).map(([name, file]) => [prefix + name, file]));

describe("which version", () => {
  test.each([
    ["1.0.0", "1.10.0", undefined, "Updated my-tool from 1.0.0 to 1.10.0"],
    ["v1.0.0 (abc)", "1.0.1", "latest", "Updated my-tool from 1.0.0 to 1.0.1"],
    ["2.0.0-rc.1", "2.0.0", undefined, "Updated my-tool from 2.0.0-rc.1 to 2.0.0"],
    ["1.0.0", "0.9.0", "v0.9.0", "Updated my-tool from 1.0.0 to 0.9.0"],
    ["1.0.0", "2.0.0-rc.1", "2.0.0-rc.1", "Updated my-tool from 1.0.0 to 2.0.0-rc.1"],
    ["1.0.0", "1.0.0", undefined, "my-tool 1.0.0 is up to date"],
    ["1.0.0", "1.0.0", "1.0.0", "my-tool 1.0.0 is already installed"],
    ["1.0.0", "0.9.0", undefined, "my-tool 1.0.0 is up to date; the release on offer, 0.9.0, is older"],
    ["1.0.0", "2.0.0-1", undefined, "my-tool 1.0.0 is up to date; the release on offer, 2.0.0-1, is a prerelease"],
  ])("%s, offered %s and asked for %p: %s", async (current, offered, version, outcome) => {
    const files = under(/\d/.test(version) ? `v${offered}/` : "", await releaseOf(offered));
    const result = await updateFrom(files, { current, version });
    expect(result).toMatchObject({ return: outcome, exitCode: 0 });
    expect(readFileSync(result.path, "utf8")).toBe(program(outcome.startsWith("Updated") ? offered : current));
    expect(statSync(result.path).mode & 0o777).toBe(0o750);
  });

  test("--check downloads no archive", async () => {
    expect(await updateFrom(releaseOf("2.0.0"), { check: true })).toMatchObject({
      return: "my-tool 2.0.0 is available (this is 1.0.0); run 'my-tool'",
      asked: ["release.json"],
      isUntouched: true,
    });
  });
});

describe("an update succeeds with", () => {
  const systemTar = async (format) => {
    const top = "d".repeat(99);
    const cwd = folder({ [`${top}/my-tool`]: program("2.0.0"), [`${top}/completions/my-tool`]: "" });
    await succeed(["tar", `--format=${format}`, "-czf", "a.tgz", `./${top}`], { cwd });
    return releaseOf("2.0.0", readFileSync(join(cwd, "a.tgz")));
  };
  const oldArchive = "my-tool-2.0.0-linux-x64.tar.gz";
  const { archives } = JSON.parse(release["release.json"]);
  test.each([
    ["a zip", () => releaseOf("2.0.0", archiveOf(program("2.0.0"), [{ path: "top/README", content: "" }], zip))],
    ...["gnu", "pax", "ustar"].map((format) => [`a tar in the ${format} format`, () => systemTar(format)]),
    ...oldVersions.map((version) => [
      `an archive that Cheer ${version} wrote`,
      async () => releaseOf("2.0.0", readFileSync(join(await oldRelease(version, folder()), oldArchive))),
    ]),
    ["a tar that ends with one empty block", () => releaseOf("2.0.0", Bun.gzipSync(goodTar.subarray(0, -512)))],
    ["fields that it does not know", () => releaseOf("2.0.0", good, { notes: [], archives: { ...archives, wasm: 1 } })],
    ["a redirect", () => ({ ...release, archive: ({ url }) => Response.redirect(`${url}2`), archive2: good })],
    [
      "an archive that is served as compressed",
      () => ({ ...release, archive: () => new Response(good, { headers: { "content-encoding": "gzip" } }) }),
    ],
  ])("%s", async (_, files) => {
    const { path, exitCode, stderr } = await updateFrom(await files());
    expect(exitCode, stderr).toBe(0);
    expect(await succeed([path])).toBe("my-tool 2.0.0\n");
  });
});

describe("a failure leaves the folder as it was", () => {
  // It promises more than it sends.
  const breaksOff = Bun.listen({
    hostname: "127.0.0.1",
    port: 0,
    socket: { data: (socket) => void socket.end("HTTP/1.1 200 OK\r\nContent-Length: 999\r\n\r\nstart") },
  });
  afterAll(() => breaksOff.stop(true));
  const served = (archive) => ({ ...release, archive });
  const packed = (archive) => releaseOf("2.0.0", archive);
  const running = (script) => packed(archiveOf(`#!/bin/sh\n${script}\n`));
  const described = (changes) => releaseOf("2.0.0", good, changes);
  const at = (url) => described({ archives: { [hostTarget()]: { url, sha256: "0".repeat(64) } } });
  const withEntry = (path, pack) => packed(archiveOf(program("2.0.0"), [{ path, content: "" }], pack));
  const endless = (pause) => () =>
    new Response(
      new ReadableStream({ pull: (stream) => Bun.sleep(pause).then(() => stream.enqueue(Buffer.alloc(1e5))) }),
    );
  const impatient = { limits: { silenceSeconds: 0.5 } };

  test.each(
    [
      ["no release.json", {}, "answered 404"],
      ["no archive", served(undefined), "answered 404"],
      ["a server's error", served(() => new Response("", { status: 503 })), "answered 503"],
      ["no server", at("http://127.0.0.1:1/archive"), "cannot download http://127.0.0.1:1/archive"],
      ["an archive on the disk", at("file:///archive"), "must come over HTTPS"],
      ["a login page", { "release.json": "<html>" }, "does not describe a release"],
      ["a name that is a path", described({ name: "../x" }), "does not describe a release"],
      ["a version that is none", described({ version: "2.0.0\x1b[2J" }), "does not describe a release"],
      ["a later format", described({ format: 2 }), "too new"],
      ["no build for this platform", described({ archives: {} }), `no build for ${hostTarget()}`],
      ["no checksum", described({ archives: { [hostTarget()]: { url: "archive" } } }), "no valid address and checksum"],
      ["a corrupt archive", served(good.with(30, good[30] ^ 1)), "the checksum of"],
      ["a cut-off archive", served(good.subarray(0, 50)), "the checksum of"],
      ["a connection that breaks off", at(`http://127.0.0.1:${breaksOff.port}/`), "cannot download"],
      ["a cut-off gzip with the right checksum", packed(good.subarray(0, -4)), "damaged or cut off"],
      ["a cut-off tar", packed(Bun.gzipSync(goodTar.subarray(0, 520))), "cut off"],
      ["a tar with no end", packed(Bun.gzipSync(goodTar.subarray(0, -1024))), "it is cut off"],
      ["a huge extended header", withEntry("a".repeat(70_000)), "not a tar"],
      ["a cut-off zip", packed(zipped.subarray(0, -30)), "not a zip"],
      ["a zip that points outside itself", packed(zipped.with(-34, 0xff)), "cannot use"],
      ["something that is no archive", packed("text"), "damaged"],
      ["a gzip of no tar", packed(Bun.gzipSync("x".repeat(600))), "not a tar"],
      ["no program", packed(tarGz([{ path: "top/other", content: "" }])), "no program called my-tool"],
      ["a sparse file for the program", packed(Bun.gzipSync(goodTar.with(156, 0x53))), "no program"],
      ["two programs", withEntry("top/my-tool"), "more than one"],
      ["an entry with ..", withEntry("top/../../x"), "leads out"],
      ["an entry with .. in a long path", withEntry(`${"a/".repeat(60)}../x`), "leads out"],
      ["an entry with .. in a zip", withEntry("..\\x", zip), "leads out"],
      ["an absolute entry", withEntry("/x"), "leads out"],
      ["a binary for another platform", packed(archiveOf("MZ\0\0\0\0")), "failed its trial run"],
      ["an empty binary", packed(archiveOf("")), "failed its trial run"],
      ["a binary that fails", running("echo my-tool 2.0.0; echo no libstdc++ >&2; exit 127"), "no libstdc++"],
      ["a binary that crashes", running("kill -KILL $$"), "SIGKILL"],
      ["a binary of another version", running("echo my-tool 12.0.0"), "prints 'my-tool 12.0.0'"],
      ["a binary that hangs", running("exec sleep 600"), "after 0.2 seconds", { limits: { startSeconds: 0.2 } }],
      ["a stall before the answer", served(() => new Promise(() => {})), "sent nothing for", impatient],
      ["a stall in the archive", served(() => stalled(good.subarray(0, 9))), "sent nothing for", impatient],
      ["a trickle", served(endless(50)), "takes more than", { limits: { archiveSeconds: 0.3 } }],
      ["an endless release.json", { "release.json": endless(0) }, "larger than 1 MB"],
      ["an endless archive", served(endless(0)), "larger than 1 MB", { limits: { archiveBytes: 1e6 } }],
      ["a large archive", release, "larger than", { limits: { archiveBytes: 10 } }],
      ["a bomb", packed(archiveOf(Buffer.alloc(2e6))), "more than 1 MB", { limits: { unpackedBytes: 1e6 } }],
      ["a circle of redirects", served(({ url }) => Response.redirect(url)), "more than 10 times"],
      ["a version that does not exist", release, "there is a version 3.0.0", { version: "3.0.0" }],
      ["another version than the named one", under("v3.0.0/", release), "not 3.0.0", { version: "3.0.0" }],
    ].map(([name, files, message, options = {}]) => [name, files, message, options]),
  )("%s", async (_, files, message, options) => {
    const result = await updateFrom(files, options);
    expect(result).toMatchObject({ stderr: expect.stringContaining(message), exitCode: 1, isUntouched: true });
    expect(result.error.name).toBe("CliError");
  });

  test("a link in place of the program", async () => {
    const cwd = folder({ "top/.keep": "" });
    symlinkSync("/bin/true", join(cwd, "top/my-tool"));
    await succeed(["tar", "-czf", "a.tgz", "top"], { cwd });
    const result = await updateFrom(packed(readFileSync(join(cwd, "a.tgz"))));
    expect(result).toMatchObject({ stderr: expect.stringContaining("no program"), isUntouched: true });
  });

  test("a word that is no version", async () => {
    expect(await updateFrom(release, { version: "../2.0.0" })).toMatchObject({ exitCode: 2, asked: [] });
  });

  test("Ctrl-C", async () => {
    const stop = new AbortController();
    const archive = () => {
      stop.abort();
      return stalled(good);
    };
    expect(await updateFrom(served(archive), { signal: stop.signal })).toMatchObject({
      exitCode: 130,
      isUntouched: true,
    });
  });
});

test("a program that was replaced meanwhile stays", async () => {
  const home = folder();
  const archive = () => {
    writeFileSync(join(home, "my-tool"), program("30.0.0"));
    return new Response(good);
  };
  const { path, ...result } = await updateFrom({ ...release, archive }, { home });
  expect(result).toMatchObject({ stderr: expect.stringContaining("was replaced while"), exitCode: 1 });
  expect(await succeed([path])).toBe("my-tool 30.0.0\n");
});

describe("mounted", () => {
  const { url } = serve(release);
  const base = command("my-tool").option("token", { required: true }).include(updateNotice({ url }));

  test("it passes check, and skips what the commands above require", async () => {
    const app = base.version("1.0.0").propagateVersion().subcommand(updateCommand({ url }));
    await check(app);
    expect((await run(app, ["update", "--check"])).stdout).toStartWith("my-tool 2.0.0 is available");
    expect((await run(app, ["update", "--help"])).stdout).toContain("update [options] [version]");
    expect((await run(app, ["--help"])).stdout).not.toContain("notice");
  });

  test("it needs the root's version", async () => {
    const { error } = await run(base.subcommand(updateCommand({ url })), ["update"]);
    expect(error).toMatchObject({ name: "DefinitionError", message: expect.stringContaining("needs a version()") });
  });
});
