import { beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { hostTarget } from "../../../src/ship/build/targets.ts";
import { checkout, installPackage, slow } from "../../support/package.ts";
import { exec, sandbox, snapshot, writeFiles } from "../../support/sandbox.ts";
import { inspectSignature, validAdHoc } from "../../support/signature.ts";
import { describeInAll } from "../../support/tools.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const { scaffold, createCheer } = await installPackage(folder());
const cwd = folder();
await scaffold(["new", ".", "--template", "greeter", "--name", "hi"], cwd);
// Only a program that reads config files holds their parsers.
const cli = readFileSync(join(cwd, "src/cli.ts"), "utf8");
writeFiles(cwd, { "src/cli.ts": cli.replace(".about(", ".config().about(") });

const host = hostTarget();
const out = join(cwd, "dist/release");
const release = (...words) => createCheer(["release", "--base-url", "https://example.com/v1", ...words], { cwd });
const titles = (text) => [...text.matchAll(/^={80}\n(\S+) /gm)].map(([, name]) => name);
const ofCheer = [
  "@clack/core",
  "@clack/prompts",
  "@humanwhocodes/momoa",
  "create-cheer",
  "fast-string-truncated-width",
  "fast-string-width",
  "fast-wrap-ansi",
  "js-yaml",
  "picocolors",
  "sisteransi",
  "toml",
];

/** A file of an archive in the release, by its path below the archive's one folder. */
async function unpacked(archive, path) {
  const files = await new Bun.Archive(readFileSync(join(out, archive))).files(`*/${path}`);
  return Buffer.from(await [...files.values()][0].bytes());
}
const noticesIn = async (archive) => `${await unpacked(archive, "THIRD-PARTY-NOTICES.txt")}`;

function signer(body) {
  writeFiles(cwd, { "sign it.sh": `#!/bin/sh\n${body}\n` });
  chmodSync(join(cwd, "sign it.sh"), 0o755);
  return "./sign it.sh";
}

test("the greeter's script package has the notices of its packages but not Bun's", async () => {
  expect(await createCheer(["release", "--script"], { cwd })).toMatchObject({
    stderr: expect.not.stringContaining("warning"),
    exitCode: 0,
  });
  const text = await noticesIn("npm/hi-0.1.0.tgz");
  expect(titles(text)).toEqual(ofCheer);
});

describeInAll("release --aot --sign", () => {
  let stderr = "";
  beforeAll(async () => {
    const dependency = (name, files) =>
      writeFiles(join(cwd, "node_modules", name), {
        "package.json": { name, version: "1.0.0", sideEffects: false },
        "index.js": `export const value = () => "${name}";`,
        "index.d.ts": "export const value: () => string;",
        ...files,
      });
    dependency("bare");
    dependency("unused");
    dependency("for-mac", { LICENSE: "Terms of for-mac" });
    const main = `
      import * as bare from "bare";
      import * as mac from "for-mac";
      import * as unused from "unused";
      if (false as boolean) unused.value();
      if (process.env["SHOW"]) console.log(bare.value(), process.platform === "darwin" && mac.value());
      ${readFileSync(join(cwd, "src/main.ts"), "utf8").replace(/^#!.*/, "")}`;
    writeFiles(cwd, { "src/main.ts": main });
    const sign = signer('echo "$(basename "$1") $2" >>signed; case $2 in linux*) printf SIGNED >>"$1" ;; esac');
    const result = await release("--aot", "--target", `${host},darwin-x64`, "--sign", sign);
    expect(result).toMatchObject({ exitCode: 0 });
    stderr = result.stderr;
  });

  test("compiles this machine's binary ahead of time, and trims the others", async () => {
    expect((await unpacked(`hi-0.1.0-${host}.tar.gz`, "hi")).length).toBeLessThanOrEqual(50e6);
    const mac = await unpacked("hi-0.1.0-darwin-x64.tar.gz", "hi");
    expect(mac.length).toBeLessThan(100e6);
    expect(inspectSignature(mac)).toEqual(validAdHoc);
  });

  test("signs each binary once, and packs what the signer left", async () => {
    expect(readFileSync(join(cwd, "signed"), "utf8")).toBe(`hi ${host}\nhi darwin-x64\n`);
    const binary = await unpacked(`hi-0.1.0-${host}.tar.gz`, "hi");
    expect(`${binary.subarray(-6)}`).toBe("SIGNED");
    expect(binary.equals(await unpacked(`npm/hi-${host}-0.1.0.tgz`, "bin/hi"))).toBe(true);
  });

  test("gives each archive and package the notices of what it holds", async () => {
    const text = await noticesIn(`hi-0.1.0-${host}.tar.gz`);
    expect(titles(text).sort()).toEqual([...ofCheer, "bare", "Bun"].sort());
    for (const path of [
      "LICENSE",
      "node_modules/js-yaml/LICENSE",
      "node_modules/picocolors/LICENSE",
      "node_modules/toml/LICENSE",
    ]) {
      expect(text).toContain(readFileSync(join(checkout, path), "utf8").trim());
    }
    expect(await noticesIn(`npm/hi-${host}-0.1.0.tgz`)).toBe(text);
    expect(await noticesIn("hi-0.1.0-darwin-x64.tar.gz")).toContain("Terms of for-mac");
    expect(titles(await noticesIn("npm/hi-0.1.0.tgz"))).toEqual(["create-cheer"]);
    expect(stderr.match(/warning: .*/g)).toEqual([
      expect.stringContaining("bare 1.0.0 is bundled, but has no licence"),
    ]);
  });

  test.each([
    ['echo "no such identity" >&2; : >"$1"; exit 3', /failed to sign linux.*\n\s*no such identity/],
    ['rm "$1"', /left no binary/],
  ])("a signer that runs `%s` stops the release and loses nothing", async (body, message) => {
    const before = snapshot(out);
    const result = await release("--small", "--target", host, "--sign", signer(body));
    expect(result).toEqual({ stdout: "", stderr: expect.stringMatching(message), exitCode: 1 });
    expect(snapshot(out)).toEqual(before);
    expect(await exec([join(cwd, `dist/hi-${host}`), "you"])).toMatchObject({ stdout: "Hello, you!\n" });
    expect(readdirSync(join(cwd, "dist")).filter((name) => name.startsWith("."))).toEqual([]);
  });
});

test.each([
  [["release", "--sign", "no-such-signer"], "it is not on the PATH", 1],
  [["release", "--sign", "./package.json"], "it is no executable file", 1],
  [["release", "--script", "--sign", "true"], "--sign is for binaries", 2],
  [["release", "--script", "--aot"], "--aot is for binaries", 2],
  [["build", "--script", "--aot"], "--aot", 2],
  [["build", "--aot", "--target", "all"], `--aot compiles only for this machine, ${host}`, 1],
])("%j is refused before anything is written", async (words, message, exitCode) => {
  const result = await createCheer([...words, "--outdir", "refused"], { cwd });
  expect(result).toEqual({ stdout: "", stderr: expect.stringContaining(message), exitCode });
  expect(existsSync(join(cwd, "refused"))).toBe(false);
});
