// Updates of a program that has `publicKeys`. The old and the new program are shell scripts.
import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { linkSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { check, command } from "create-cheer";
import { run } from "create-cheer/test";
import { updateCommand, updateNotice } from "create-cheer/update";
import fc from "fast-check";
import { LIMITS } from "../../../src/features/update/limits.ts";
import { signerOf } from "../../../src/features/update/signature.ts";
import { update } from "../../../src/features/update/update.ts";
import { slow } from "../../support/package.ts";
import { built, onEveryRuntime } from "../../support/runtimes.ts";
import { exec, sandbox, snapshot, succeed } from "../../support/sandbox.ts";
import { describeInAll, isTestAll, testWith } from "../../support/tools.ts";
import { archiveOf, newKey, program, releaseOf, releaseServer, signedBy } from "./releases.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const serve = releaseServer();
const [key, next] = [newKey(), newKey()];
const unsigned = await releaseOf("2.0.0");
const release = signedBy(key, unsigned);
const signature = release["release.json.minisig"];
const withSignature = (text) => ({ ...release, "release.json.minisig": text });
const under = (prefix, files) => Object.fromEntries(Object.entries(files).map(([name, file]) => [prefix + name, file]));

async function updateFrom(files, { version, check = false, ...options } = {}) {
  const home = folder({ "my-tool": program("1.0.0") });
  const path = join(home, "my-tool");
  await succeed(["chmod", "+x", path]);
  const before = snapshot(home);
  const { url, asked } = serve(files);
  const settings = { url, versionUrl: `${url}/v{version}`, publicKeys: [key.publicKey], ...options };
  const surroundings = { program: { path, isBinary: true }, fetch, limits: LIMITS };
  const app = command("my-tool")
    .version("1.0.0")
    .run((_, context) => update(context, settings, { version, check }, surroundings));
  const result = await run(app, []);
  return { ...result, asked, text: readFileSync(path, "utf8"), isUntouched: Bun.deepEquals(snapshot(home), before) };
}
const updated = { exitCode: 0, text: program("2.0.0") };

/** The signature with one bit changed in a line. */
function flipped(line, at) {
  const lines = signature.split("\n");
  const bytes = Buffer.from(lines[line], "base64");
  return lines.with(line, Buffer.from(bytes.with(at, bytes[at] ^ 1)).toString("base64")).join("\n");
}

const older = signedBy(key, await releaseOf("0.9.0"));
const anothers = signedBy(key, await releaseOf("2.0.0", undefined, { name: "other" }));
const ownId = Buffer.from(key.publicKey, "base64").subarray(2, 10);
const impostor = next
  .sign(release["release.json"], "")
  .replace(/^RU.*/m, (line) => Buffer.from(line, "base64").fill(ownId, 2, 10).toString("base64"));

test.each([
  ["its key", release, {}],
  ["the text of a .pub file", release, { publicKeys: [`untrusted comment: key\r\n${key.publicKey}\r\n`] }],
  ["a signature with CRLF", withSignature(signature.replaceAll("\n", "\r\n")), {}],
  ["a signature with no last line break", withSignature(signature.trim()), {}],
  ["another untrusted comment", withSignature(signature.replace("signature from", "é")), {}],
  ["a named version", under("v2.0.0/", release), { version: "2.0.0" }],
  ["no keys, and a signed release", withSignature("nonsense"), { publicKeys: undefined }],
  ["no keys, and an unsigned release", unsigned, { publicKeys: undefined }],
])("an update succeeds with %s", async (_, files, options) => {
  expect(await updateFrom(files, options)).toMatchObject(updated);
});

describe.each([false, true])("with check: %p, it refuses", (check) => {
  test.each([
    ["a missing signature", unsigned, "the release has no signature"],
    ["a server's error", withSignature(() => new Response("", { status: 503 })), ".minisig: the server answered 503"],
    ["an empty signature", withSignature(""), "cut off, damaged"],
    ["a cut signature", withSignature(signature.slice(0, 100)), "cut off, damaged"],
    ["a signature with no trusted comment", withSignature(signature.split("trusted comment: a")[0]), "cut off"],
    ["a login page for a signature", withSignature("<html>"), "not minisign's"],
    ["a huge signature", withSignature("untrusted comment: ".repeat(1e5)), "larger than 1 MB"],
    ["a changed signature", withSignature(flipped(1, 20)), "does not match its signature"],
    ["a signature relabelled as legacy", withSignature(signature.replace("\nRU", "\nRW")), "does not match"],
    ["a changed release.json", { ...release, "release.json": `${release["release.json"]} ` }, "does not match"],
    ["another release's signature", withSignature(older["release.json.minisig"]), "does not match"],
    ["a foreign signature", signedBy(next, unsigned), "which this program does not trust"],
    ["a foreign signature with its key's id", withSignature(impostor), "does not match"],
    ["a changed trusted comment", withSignature(signature.replace("a comment", "other")), "the trusted comment"],
    ["a changed signature of that comment", withSignature(flipped(3, 0)), "the trusted comment"],
    ["another program's signed release", anothers, "a release of another program, other"],
    ["another file that the key signed", signedBy(key, { "release.json": "abc  a.zip" }), "not describe a release"],
    ["an unsigned claim to be up to date", { "release.json": older["release.json"] }, "has no signature"],
    ["an unsigned later format", { "release.json": '{"format":2}' }, "has no signature"],
  ])("%s", async (_, files, message) => {
    const result = await updateFrom(files, { check });
    expect(result).toMatchObject({ stderr: expect.stringContaining(message), exitCode: 1, isUntouched: true });
    expect(result.asked).toEqual(["release.json", "release.json.minisig"]);
  });
});

test.each([
  ["an archive that the signed file does not describe", { ...release, archive: older.archive }, {}, "the checksum of"],
  ["a signed release in another version's place", under("v2.0.0/", older), { version: "2.0.0" }, "0.9.0, not 2.0.0"],
  ["a named version from before signing", under("v2.0.0/", unsigned), { version: "2.0.0" }, "has no signature"],
])("it refuses %s", async (_, files, options, message) => {
  const result = await updateFrom(files, options);
  expect(result).toMatchObject({ stderr: expect.stringContaining(message), exitCode: 1, isUntouched: true });
});

test("no change to a signed byte of the signature passes, and no cut", () => {
  const content = Buffer.from(release["release.json"]);
  const start = signature.indexOf("\n") + 1;
  const verify = (text) => () => signerOf(content, Buffer.from(text, "latin1"), [key.publicKey], "it");
  expect(verify(signature)()).toBe(key.publicKey);
  for (let end = 0; end < signature.length - 1; end++) expect(verify(signature.slice(0, end))).toThrow("cut off");
  const change = fc.tuple(fc.integer({ min: start, max: signature.length - 2 }), fc.integer({ min: 0, max: 255 }));
  const holds = fc.property(change, ([at, byte]) => {
    // The last character before base64's padding has bits that mean nothing.
    fc.pre(signature.charCodeAt(at) !== byte && signature[at + 1] !== "=");
    expect(verify(signature.slice(0, at) + String.fromCharCode(byte) + signature.slice(at + 1))).toThrow(/\bit\b/);
  });
  fc.assert(holds, { seed: 1, numRuns: 300 });
});

test("an older signed release is installed only if it is named", async () => {
  expect(await updateFrom(older)).toMatchObject({ return: expect.stringContaining("is older"), isUntouched: true });
  expect(await updateFrom(under("v0.9.0/", older), { version: "0.9.0" })).toMatchObject({ text: program("0.9.0") });
});

test("in a change of keys, a program with both takes either, and one with the old key must be installed again", async () => {
  const publicKeys = [next.publicKey, key.publicKey];
  expect(await updateFrom(release, { publicKeys })).toMatchObject(updated);
  expect(await updateFrom(signedBy(next, unsigned), { publicKeys })).toMatchObject(updated);
  expect((await updateFrom(signedBy(next, unsigned))).stderr).toContain("install the program again");
  expect(await updateFrom(release, { publicKeys: [next.publicKey] })).toMatchObject({ exitCode: 1, isUntouched: true });
});

describe.each(
  [
    [[], "at least one key"],
    [null, "at least one key"],
    [key.publicKey, "needs a list"],
    [[undefined], "publicKeys[0] is not"],
    [[key.publicKey, key.publicKey.slice(1)], "publicKeys[1] is not"],
    [[key.text], "publicKeys[0] is not"],
  ].map((row) => ({ publicKeys: row[0], message: row[1] })),
)("mistaken publicKeys %#", ({ publicKeys, message }) => {
  const { url, asked } = serve(release);
  const base = command("my-tool")
    .version("1.0.0")
    .run(() => "ran");
  const app = base.include(updateNotice({ url, publicKeys })).subcommand(updateCommand({ url, publicKeys }));

  test("are reported by check, which shows no key", async () => {
    const { mistakes } = await check(app).catch((error) => error);
    expect(mistakes).toEqual([expect.stringContaining(message), expect.stringContaining(message)]);
    expect(mistakes.join()).not.toMatch(/RW[Q-T]/);
  });

  test("stop an update, and nothing else", async () => {
    expect((await run(app, ["update", "--check"])).error.message).toContain(message);
    expect([asked, (await run(app, [])).return]).toEqual([[], "ran"]);
  });
});

testWith("minisign").each([[[]], [["-l"]], [["-t", "é\tcomment "]]])(
  "it takes a key and a signature that minisign made with %j",
  async (flags) => {
    const cwd = folder({ "release.json": unsigned["release.json"] });
    await succeed(["minisign", "-G", "-W", "-s", "key", "-p", "key.pub"], { cwd });
    await succeed(["minisign", "-S", "-s", "key", "-m", "release.json", ...flags], { cwd });
    const files = withSignature(readFileSync(join(cwd, "release.json.minisig")));
    const text = readFileSync(join(cwd, "key.pub"), "utf8");
    expect(await updateFrom(files, { publicKeys: [text] })).toMatchObject(updated);
    expect((await updateFrom(files)).stderr).toContain(`${/key (\w+)/.exec(text)[1]}, which this program does not`);
  },
);

describeInAll("a program whose root is my-tool, and which was built as updating", async () => {
  const source = join(import.meta.dir, "../../fixtures/updating.ts");
  const archive = archiveOf("", [{ path: "top/updating", content: program("2.0.0"), executable: true }]);
  const own = signedBy(key, await releaseOf("2.0.0", archive, { name: "updating" }));
  const DENO_DIR = folder();
  const start = (argv, files) =>
    exec(argv, { env: { UPDATE_URL: serve(files).url, UPDATE_KEYS: key.publicKey, DENO_DIR } });

  test.each(isTestAll ? await onEveryRuntime(source) : [])("checks signatures on %s", async (_, path) => {
    const checked = (files) => start([path, "update", "--check"], files);
    expect(await checked(own)).toMatchObject({ stdout: expect.stringContaining("2.0.0 is available"), exitCode: 0 });
    expect((await checked(release)).stderr).toContain("another program, my-tool");
    expect((await checked({ ...own, "release.json": unsigned["release.json"] })).stderr).toContain("does not match");
  });

  test.each(["binary", "aot"])("updates itself as a renamed %s", async (kind) => {
    const path = join(folder(), "renamed");
    linkSync(await built(source, kind), path);
    expect(await start([path, "update"], own)).toMatchObject({ exitCode: 0 });
    expect(await succeed([path])).toBe("my-tool 2.0.0\n");
  });
});
