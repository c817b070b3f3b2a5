import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseSecretKey } from "../../../src/ship/release/secret-key.ts";
import { newKey } from "../../features/update/releases.ts";
import { slow } from "../../support/package.ts";
import { exec, sandbox, succeed, writeFiles } from "../../support/sandbox.ts";
import { describeWith } from "../../support/tools.ts";

// minisign spends seconds on a password.
setDefaultTimeout(slow);
const folder = sandbox();
const key = newKey();
const line = key.text.split("\n")[1];
const changed = (at, bytes) => {
  const copy = Buffer.from(line, "base64");
  copy.set(bytes(copy[at]), at);
  return copy.toString("base64");
};

describe("a secret key", () => {
  test.each([
    ["with CRLF and a byte order mark", `\uFEFF${key.text.replaceAll("\n", "\r\n")}`],
    ["with no comment", line],
    ["on one line", key.text.replaceAll("\n", " ")],
    ["with escaped line breaks", JSON.stringify(key.text)],
    ["in UTF-16", Buffer.from(`\uFEFF${key.text}`, "utf16le").toString("latin1")],
  ])("is read %s", (_, text) => {
    expect(parseSecretKey(text, "it").sign("a", "b")).toBe(key.sign("a", "b"));
  });

  test.each([
    ["nothing", "", "it holds no secret key"],
    ["a path", "~/.minisign/a.key", "it holds no secret key"],
    ["the public key", `untrusted comment: a\n${key.publicKey}\n`, "it holds a public key, not the secret one"],
    ["a cut key", key.text.slice(0, -60), "the key in it is cut off or damaged"],
    ["a changed key", changed(70, (byte) => [byte ^ 1]), "the key in it is cut off or damaged"],
    [
      "a key with a password",
      changed(2, () => Buffer.from("Sc")),
      "the key in it has a password, which release cannot take",
    ],
  ])("is not %s, and the error shows none of it", (_, text, message) => {
    expect(() => parseSecretKey(text, "it")).toThrow(new Error(message));
  });
});

describeWith("minisign")("minisign", () => {
  const textIn = (cwd, path) => readFileSync(join(cwd, path), "utf8");
  const verify = (cwd, publicKey) => exec(["minisign", "-V", "-Q", "-P", publicKey, "-m", "file"], { cwd });

  test.each(["", "é\0\r\n".repeat(1e5)])("accepts Cheer's signature, for no other content (%#)", async (file) => {
    const cwd = folder({ file, "file.minisig": key.sign(file, "a comment") });
    expect(await verify(cwd, key.publicKey)).toMatchObject({ stdout: "a comment\n", exitCode: 0 });
    expect(await verify(writeFiles(cwd, { file: "other" }), key.publicKey)).toMatchObject({ exitCode: 1 });
  });

  test("signs with Cheer's key as Cheer does, and finds its public key", async () => {
    const cwd = folder({ key: key.text, file: "text" });
    await succeed(["minisign", "-S", "-s", "key", "-m", "file", "-t", "a comment"], { cwd });
    expect(textIn(cwd, "file.minisig").split("\n").slice(1)).toEqual(
      key.sign("text", "a comment").split("\n").slice(1),
    );
    await succeed(["minisign", "-R", "-s", "key", "-p", "key.pub"], { cwd });
    expect(textIn(cwd, "key.pub")).toEndWith(`\n${key.publicKey}\n`);
  });

  test("makes a key with a password, which Cheer refuses until the command in the hint has run", async () => {
    const cwd = folder({ file: "text" });
    await succeed(["minisign", "-G", "-s", "COPY", "-p", "key.pub"], { cwd, stdin: "hunter2\nhunter2\n" });
    const error = await Promise.try(() => parseSecretKey(textIn(cwd, "COPY"), "it")).catch((error) => error);
    expect(error.message).toContain("has a password");
    await succeed(/minisign .*/.exec(error.hint)[0].split(" "), { cwd, stdin: "hunter2\n" });
    const theirs = parseSecretKey(textIn(cwd, "COPY"), "it");
    expect(textIn(cwd, "key.pub")).toEndWith(`\n${theirs.publicKey}\n`);
    writeFiles(cwd, { "file.minisig": theirs.sign("text", "a") });
    expect(await verify(cwd, theirs.publicKey)).toMatchObject({ exitCode: 0 });
  });
});
