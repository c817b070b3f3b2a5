import { describe, expect, test } from "bun:test";
import { appendFileSync, cpSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { parseRelease } from "../../../src/features/update/release-file.ts";
import { targets } from "../../../src/ship/build/targets.ts";
import { sha256 } from "../../../src/ship/release/archive/entry.ts";
import { releaseFolder } from "../../../src/ship/release/folder.ts";
import { listingPaths, listings } from "../../../src/ship/release/listings/index.ts";
import { sandbox, succeed } from "../../support/sandbox.ts";
import { describeWith } from "../../support/tools.ts";

const folder = sandbox();
const base = "https://example.com/v1.0.0";
// biome-ignore lint/suspicious/noTemplateCurlyInString: it must stay text
const hostile = 'a "b" \\ #{exit 3} #$0 #@x \\#{exit 4} ${x} $(id) `id` é 😀\n__END__\n\0\x1b[31m\u202e';

function filesOf({ name = "tool", built = targets, manifest = {}, baseUrl = base } = {}) {
  const product = { name, version: "1.0.0", manifest };
  const archives = built.map((target) => ({ target, stem: target, path: `${target}.x`, digest: sha256(target) }));
  const files = listings(product, archives, baseUrl ?? undefined);
  expect(files.map(({ path }) => path)).toEqual(listingPaths(product, built, baseUrl ?? undefined));
  return Object.fromEntries(files.map(({ path, content }) => [path, content]));
}

test.each([
  [{}, ["release.json", "homebrew/tool.rb", "scoop/tool.json"]],
  [{ baseUrl: null }, ["release.json"]],
  [{ built: ["linux-x64-musl"] }, ["release.json"]],
  [{ built: ["darwin-x64"] }, ["release.json", "homebrew/tool.rb"]],
  [{ built: ["windows-arm64"] }, ["release.json", "scoop/tool.json"]],
  [{ built: [] }, []],
])("%j gives %j", (options, paths) => {
  expect(Object.keys(filesOf(options))).toEqual(paths);
});

test.each([
  [base, `${base}/linux-x64.x`],
  [null, "linux-x64.x"],
])("with the address %p, release.json is what update reads", (baseUrl, url) => {
  expect(parseRelease(filesOf({ baseUrl, built: ["linux-x64"] })["release.json"], "")).toEqual({
    name: "tool",
    version: "1.0.0",
    archives: { "linux-x64": { url, sha256: sha256("linux-x64") } },
  });
});

test("the next release takes them for its own, unless they were changed or copied", () => {
  const files = filesOf({ manifest: { description: hostile } });
  const out = folder({ ...files, "homebrew/mine.rb": "mine" });
  cpSync(join(out, "scoop/tool.json"), join(out, "scoop/kept.json"));
  expect(releaseFolder(out).ownFiles().sort()).toEqual(Object.keys(files).sort());
  for (const path of Object.keys(files)) appendFileSync(join(out, path), "\n");
  expect(releaseFolder(out).ownFiles()).toEqual([]);
});

const llvm = { "Apache-2.0": { with: "LLVM-exception" } };
/** In package.json, for Homebrew, and for Scoop. */
const licenses = [
  ["MIT", "MIT", "MIT"],
  ["UNLICENSED", "cannot_represent", "Proprietary"],
  ["Unlicense", "Unlicense", "Unlicense"],
  ["Public Domain", "public_domain", "Public Domain"],
  ...["SEE LICENSE IN terms.txt", "LicenseRef-Acme", "Apache 2.0", "(MIT", "MIT OR", "MIT WITH"].map((text) => [
    text,
    "cannot_represent",
    "Unknown",
  ]),
  ["GPL-3.0", "GPL-3.0-only", "GPL-3.0-only"],
  ["(LGPL-2.1+)", "LGPL-2.1-or-later", "LGPL-2.1-or-later"],
  ["MIT or Apache-2.0", { any_of: ["MIT", "Apache-2.0"] }, "MIT|Apache-2.0"],
  ["(MIT AND ISC)", { all_of: ["MIT", "ISC"] }, "MIT,ISC"],
  ["Apache-2.0 WITH LLVM-exception", llvm, "Apache-2.0 WITH LLVM-exception"],
  ["Apache-2.0 WITH LLVM-exception OR MIT", { any_of: [llvm, "MIT"] }, "Apache-2.0 WITH LLVM-exception|MIT"],
  ["MIT OR ISC AND Zlib", { any_of: ["MIT", { all_of: ["ISC", "Zlib"] }] }, "MIT|(ISC,Zlib)"],
  ["(MIT OR ISC) AND Zlib", { all_of: [{ any_of: ["MIT", "ISC"] }, "Zlib"] }, "(MIT|ISC),Zlib"],
];

describeWith("ruby")("the Homebrew formula", () => {
  async function brew(options, platform = "linux intel") {
    const { name = "tool" } = options;
    const [path, text] = Object.entries(filesOf(options)).find(([path]) => path.endsWith(".rb"));
    const unpacked = [name, `completions/${name}.bash`, `completions/_${name}`, `completions/${name}.fish`];
    const files = [...unpacked, "man/tool.1", "man/tool-a.1", "THIRD-PARTY-NOTICES.txt"].map((file) => [file, file]);
    const cwd = folder({ ...Object.fromEntries(files), [path]: text });
    const standIn = join(import.meta.dir, "../../fixtures/formula.rb");
    return { path, ...JSON.parse(await succeed(["ruby", "-w", standIn, path, ...platform.split(" ")], { cwd })) };
  }

  test.each([
    ["macos arm", "darwin-arm64"],
    ["macos intel", "darwin-x64"],
    ["linux arm", "linux-arm64"],
    ["linux intel", "linux-x64"],
  ])("on %s installs %s, with completion and man pages", async (platform, target) => {
    expect(await brew({ manifest: { repository: "acme/tool", license: "(MIT OR ISC)" } }, platform)).toEqual({
      path: "homebrew/tool.rb",
      homepage: "https://github.com/acme/tool",
      version: "1.0.0",
      license: { any_of: ["MIT", "ISC"] },
      url: `${base}/${target}.x`,
      sha256: sha256(target),
      depends_on: [],
      installed: {
        "bin/tool": "tool",
        "bash_completion/tool": "completions/tool.bash",
        "zsh_completion/_tool": "completions/_tool",
        "fish_completion/tool.fish": "completions/tool.fish",
        "man1/tool.1": "man/tool.1",
        "man1/tool-a.1": "man/tool-a.1",
        "doc/THIRD-PARTY-NOTICES.txt": "THIRD-PARTY-NOTICES.txt",
      },
      test: ["bin/tool", "--help"],
    });
  });

  test.each([
    ["macos intel", ["macos", { arch: "arm64" }]],
    ["linux arm", ["macos"]],
  ])("with only darwin-arm64 built, turns %s away", async (platform, requirements) => {
    const seen = await brew({ built: ["darwin-arm64", "linux-arm64-musl"] }, platform);
    expect([seen.url, seen.depends_on]).toEqual([`${base}/darwin-arm64.x`, requirements]);
  });

  test.each([
    [["linux-x64"], "macos arm", ["linux"]],
    [["linux-x64"], "linux arm", ["linux", { arch: "x86_64" }]],
    [["linux-x64", "darwin-arm64"], "macos intel", [{ arch: "arm64" }]],
  ])("with %j built, still has an address on %s", async (built, platform, depends_on) => {
    expect(await brew({ built }, platform)).toMatchObject({ url: `${base}/linux-x64.x`, depends_on });
  });

  test("keeps the package's text as text", async () => {
    const manifest = { description: `X${hostile}`, homepage: "https://example.com/#$0#@x", license: hostile };
    expect(await brew({ manifest })).toMatchObject({
      desc: `X${hostile.replace(" 😀", "")}`,
      homepage: manifest.homepage,
      license: "cannot_represent",
    });
  });

  test.each(licenses)("gives the licence %s", async (license, expected) => {
    expect((await brew({ manifest: { license } })).license).toEqual(expected);
  });

  test.each([
    ["🚀 A fast command line tool.", "Fast command-line tool"],
    [" the macOS one for files, links etc.", "macOS one for files, links etc."],
    ["Another tool ❤️", "Another tool"],
    ["✨", undefined],
  ])("words the description %j as the audit wants it", async (description, desc) => {
    expect((await brew({ manifest: { description } })).desc).toBe(desc);
  });

  test("leaves out what is not text", async () => {
    const seen = await brew({ manifest: { description: 1, homepage: {}, license: { type: "MIT" } } });
    expect([seen.desc, seen.homepage, seen.license]).toEqual([undefined, base, undefined]);
  });

  test.each([
    ["My_App.js", "my_app.js"],
    ["2fa", "cli-2fa"],
    ["_x", "cli_x"],
    ["_", "cli"],
    ["c++", "c++"],
    ["a--b-+.", "a-b+"],
    ["e-n-d", "cli-e-n-d"],
    ["dir", "dir"],
    ["formula", "formula"],
  ])("of a program called %s loads as %s", async (name, formula) => {
    expect(await brew({ name })).toMatchObject({ path: `homebrew/${formula}.rb`, test: [`bin/${name}`, "--help"] });
  });
});

describe("the Scoop manifest", () => {
  // The fields that it uses, as Scoop's wiki page "App Manifests" and its schema.json give them.
  const download = z.strictObject({
    url: z.url().regex(/^[^$]*$/),
    hash: z.string().regex(/^[\da-f]{64}$/),
    extract_dir: z.string(),
  });
  const documented = z.strictObject({
    "##": z.string(),
    version: z.string().regex(/^[\w.+-]+$/),
    description: z.string().optional(),
    homepage: z.url(),
    license: z.string(),
    architecture: z.partialRecord(z.enum(["32bit", "64bit", "arm64"]), download),
    bin: z.string(),
  });
  const scoop = (options) => documented.parse(JSON.parse(filesOf(options)["scoop/tool.json"]));

  test("has each Windows archive", () => {
    const entry = (target) => ({ url: `${base}%24x/${target}.x`, hash: sha256(target), extract_dir: target });
    const { architecture, ...rest } = scoop({ baseUrl: `${base}$x` });
    expect(architecture).toEqual({ "64bit": entry("windows-x64"), arm64: entry("windows-arm64") });
    expect(rest).toMatchObject({ version: "1.0.0", bin: "tool.exe", license: "Unknown" });
  });

  test("carries the package's description", () => {
    expect(scoop({ manifest: { description: hostile } }).description).toBe(hostile);
  });

  test.each(licenses)("gives the licence %s", (license, _, expected) => {
    expect(scoop({ manifest: { license } }).license).toBe(expected);
  });

  test.each([
    ["example.com", "https://example.com"],
    [" www.example.com:8080/a b?c=[é|]%", "https://www.example.com:8080/a%20b?c=%5B%C3%A9%7C%5D%25"],
    ["http://me:secret@example.com/#readme", "http://example.com/#readme"],
    ["git+https://github.com/acme/tool.git", "https://github.com/acme/tool"],
    ...[".", "/docs", "mailto:a@example.com", "https://", "to do", hostile].map((text) => [text, base]),
  ])("and the formula give a web address for a home page (%#)", (homepage, expected) => {
    expect(scoop({ manifest: { homepage } }).homepage).toBe(expected);
    expect(filesOf({ manifest: { homepage } })["homebrew/tool.rb"]).toContain(`homepage "${expected}"`);
  });
});
