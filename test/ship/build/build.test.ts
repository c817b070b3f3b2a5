import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { build } from "../../../src/ship/build/index.ts";
import { hostTarget } from "../../../src/ship/build/targets.ts";
import { checkout, slow } from "../../support/package.ts";
import { exec, sandbox, snapshot, succeed, until, writeFiles } from "../../support/sandbox.ts";
import { describeInAll, testInAll, testWith } from "../../support/tools.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const bin = join(checkout, "src/create/main.ts");

const source = {
  "package.json": { name: "app", cheer: { assets: ["src/listed"] } },
  "src/listed/deep/a.txt": "listed",
  "src/flagged.txt": "flagged",
  "src/main.ts": `
    const { read } = await import("./lazy.ts");
    console.log(process.arch, await read(process.argv[2] ?? "listed/deep/a.txt"));`,
  "src/lazy.ts": `
    import { folder } from "./old.cjs";
    export const read = (path) => Bun.file((folder === import.meta.dir ? folder : "differs") + "/" + path).text();`,
  "src/old.cjs": "exports.folder = __dirname; exports.file = __filename;",
};
const printed = `${process.arch} listed\n`;

describeInAll("--target all", () => {
  const cwd = folder(source);
  const formats = {
    "linux-x64": /ELF 64-bit.*x86-64.*ld-linux/,
    "linux-arm64": /ELF 64-bit.*aarch64.*ld-linux/,
    "linux-x64-musl": /ELF 64-bit.*x86-64.*ld-musl/,
    "linux-arm64-musl": /ELF 64-bit.*aarch64.*ld-musl/,
    "darwin-x64": /Mach-O 64-bit.*x86_64/,
    "darwin-arm64": /Mach-O 64-bit.*arm64/,
    "windows-x64.exe": /PE32\+.*console.*x86-64/,
    "windows-arm64.exe": /PE32\+.*console.*(Aarch64|ARM64)/,
  };
  const names = Object.keys(formats).map((target) => `app-${target}`);

  test("writes one file for each target, and ends with their sizes", async () => {
    const { stdout, stderr, exitCode } = await exec([bin, "build", "--target", "all", "--outdir", "out"], { cwd });
    expect({ stderr, exitCode }).toEqual({
      stderr: expect.stringContaining("Compiling for darwin-arm64"),
      exitCode: 0,
    });
    const size = (name) => (statSync(join(cwd, "out", name)).size / 1e6).toFixed(1);
    expect(stdout.replace(/ +/g, " ")).toBe(names.map((name) => `out/${name} ${size(name)} MB\n`).join(""));
    expect(readdirSync(join(cwd, "out")).sort()).toEqual(names.toSorted());
  });

  testWith("file").each(Object.entries(formats))("%s has its platform's format", async (target, format) => {
    expect(await succeed(["file", "--brief", `out/app-${target}`], { cwd })).toMatch(format);
  });

  testWith("qemu-aarch64")("the arm64 binary runs under qemu", async () => {
    const argv = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", "out/app-linux-arm64"];
    expect(await succeed(argv, { cwd })).toBe("arm64 listed\n");
  });

  test("the same source gives the same bytes, wherever it is and whoever asks", async () => {
    const copy = join(folder(), "some/where else");
    writeFiles(copy, source);
    const targets = ["linux-x64", "darwin-arm64", "windows-x64"];
    await build({ entry: join(copy, "src/main.ts"), targets });
    const again = snapshot(join(copy, "dist"));
    expect(Object.keys(again)).toHaveLength(targets.length);
    expect(snapshot(join(cwd, "out"))).toMatchObject(again);
  });
});

test("build() lists what it wrote, and the binary holds the assets", async () => {
  const cwd = folder(source);
  const events = [];
  const files = await build({
    cwd,
    name: "tool",
    assets: ["src/flagged.txt"],
    onProgress: (event) => events.push(event),
  });
  const path = join(cwd, "dist/tool");
  expect(files).toEqual([{ target: hostTarget(), path, size: statSync(path).size }]);
  expect(events).toEqual([
    { type: "start", target: hostTarget() },
    { type: "done", file: files[0] },
  ]);
  expect(await succeed([path], { env: {} })).toBe(printed);
  expect(await succeed([path, "flagged.txt"], { env: {} })).toBe(`${process.arch} flagged\n`);
});

test("a binary prints what its source does", async () => {
  const cwd = folder({
    ...source,
    "src/other.ts": "export class NotFound extends Error {}\nexport function helper() {}",
    "src/main.ts": `
      import * as other from "./other.ts";
      class NotFound extends Error {}
      const helper = () => {};
      console.log(NotFound.name, helper.name, new other.NotFound().constructor.name, other.helper.name);
      console.log(process.env.NODE_ENV, process.env["BUN_ENV"], import.meta.env.NODE_ENV);
      console.log(await Bun.file(import.meta.dir + "/listed/link/a.txt").text());
      const worker = new Worker(new URL("./listed/worker.js", import.meta.url));
      worker.onmessage = ({ data }) => (console.log(data), worker.terminate());`,
    "src/listed/worker.js": 'postMessage("worked");',
  });
  symlinkSync("deep", join(cwd, "src/listed/link"));
  await build({ cwd });
  for (const env of [{}, { NODE_ENV: "staging", BUN_ENV: "other" }]) {
    const fromSource = await succeed([process.execPath, "src/main.ts"], { cwd, env });
    expect(fromSource).toStartWith(`NotFound helper NotFound helper\n${env.NODE_ENV} `);
    expect(fromSource).toEndWith("listed\nworked\n");
    expect(await succeed(["dist/app"], { cwd, env })).toBe(fromSource);
  }
});

test.each([
  ["src", "main.ts"],
  ["src", "lazy.ts"],
  [".", "package.json"],
  ["src/listed/deep", "a.txt"],
  ["bin", "app"],
  ["dist", "notes.txt"],
])("--outdir %s --name %s is refused", async (outdir, name) => {
  const cwd = folder({ ...source, "dist/notes.txt": "mine", "bin/app": readFileSync("/bin/sh") });
  const before = snapshot(cwd);
  await expect(build({ cwd, outdir, name })).rejects.toThrow(`will not replace ${join(cwd, outdir, name)}`);
  expect(snapshot(cwd)).toEqual(before);
});

testInAll("builds at once both succeed, and a later one replaces their binaries in any folder", async () => {
  const cwd = folder(source);
  const argv = [bin, "build", "--outdir", "bin", "--target", `${hostTarget()},windows-x64`];
  await Promise.all([succeed(argv, { cwd }), succeed(argv, { cwd })]);
  await succeed(argv, { cwd });
  expect(readdirSync(join(cwd, "bin")).sort()).toEqual([`app-${hostTarget()}`, "app-windows-x64.exe"]);
});

test("--small gives a smaller binary that works", async () => {
  const cwd = folder(source);
  await succeed([bin, "build", "--small"], { cwd });
  expect(statSync(join(cwd, "dist/app")).size).toBeLessThan(statSync(process.execPath).size * 0.75);
  expect(await succeed(["dist/app"], { cwd, env: {} })).toBe(printed);
});

test("a compile error shows its place and keeps the last binary", async () => {
  const cwd = folder({ ...source, "src/lazy.ts": "\nconst = '\x1b[2J';", "dist/app": "last" });
  const before = snapshot(cwd);
  const result = await exec([bin, "build"], { cwd });
  expect(result).toEqual({ stdout: "", stderr: expect.stringContaining("src/lazy.ts:2:"), exitCode: 1 });
  expect(result.stderr).not.toContain("\x1b[2J");
  expect(snapshot(cwd)).toEqual(before);
});

describe("when a runtime must be downloaded", () => {
  const serve = (fetch) => Bun.serve({ hostname: "127.0.0.1", port: 0, fetch });
  const from = ({ url }) => ({
    ...process.env,
    BUN_INSTALL_CACHE_DIR: folder(),
    BUN_COMPILE_TARGET_TARBALL_URL: url.href,
  });

  test.each([
    ["missing", () => new Response("", { status: 404 })],
    ["damaged", () => new Response("not a tarball")],
  ])("and is %s, that is an error that keeps the other targets", async (_, respond) => {
    await using server = serve(respond);
    const cwd = folder(source);
    const result = await exec([bin, "build", "--target", `windows-arm64,${hostTarget()}`], { cwd, env: from(server) });
    expect(result).toMatchObject({ stdout: expect.stringContaining(`dist/app-${hostTarget()}`), exitCode: 1 });
    expect(result.stderr).toMatch(/cannot build for windows-arm64: .*--target windows-arm64/s);
    expect(readdirSync(join(cwd, "dist"))).toEqual([`app-${hostTarget()}`]);
  });

  test("Ctrl-C stops the wait and leaves nothing behind", async () => {
    const answer = Promise.withResolvers();
    await using server = serve(() => answer.promise);
    const cwd = folder({ ...source, "dist/app": "last" });
    const before = snapshot(cwd);
    const child = Bun.spawn([bin, "build", "--target", "windows-arm64"], { cwd, env: from(server), stderr: "ignore" });
    await until(() => server.pendingRequests > 0);
    child.kill("SIGINT");
    expect(await child.exited).toBe(130);
    answer.resolve(new Response());
    expect(snapshot(cwd)).toEqual(before);
  });
});
