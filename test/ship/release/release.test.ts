import { afterAll, beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { hostTarget, targets } from "../../../src/ship/build/targets.ts";
import { checkout, installPackage, machineWith, slow } from "../../support/package.ts";
import { exec, sandbox, snapshot, succeed, writeFiles } from "../../support/sandbox.ts";
import { describeInAll, testWith } from "../../support/tools.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const { scaffold, createCheer } = await installPackage(folder());
const cwd = folder();
await scaffold(["new", ".", "--template", "devtool", "--name", "@acme/tool"], cwd);
writeFiles(cwd, { LICENSE: "Terms" });

const out = join(cwd, "dist/release");
const host = hostTarget();
const archiveOf = (target) => `tool-0.1.0-${target}.${target.startsWith("windows") ? "zip" : "tar.gz"}`;

const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  fetch: ({ url }) => new Response(Bun.file(join(out, new URL(url).pathname))),
});
afterAll(() => server.stop(true));

describeInAll("a release for every target", () => {
  let stdout = "";
  beforeAll(async () => {
    stdout = await succeed(["bun", "run", "release", "--base-url", server.url.href], { cwd });
    // It compiles and compresses eight binaries.
  }, 3 * slow);

  test("has an archive for each, with its checksum", async () => {
    const others = ["SHA256SUMS", "install.sh", "release.json", "tool.schema.json", "homebrew", "npm", "scoop"];
    expect(readdirSync(out).sort()).toEqual([...targets.map(archiveOf), ...others].sort());
    const checked = await succeed(["sha256sum", "--check", "--strict", "SHA256SUMS"], { cwd: out });
    expect(checked).toBe(targets.map((target) => `${archiveOf(target)}: OK\n`).join(""));
  });

  test("prints the commands that would publish it, with the launcher last", () => {
    const published = [...stdout.matchAll(/npm publish (\S+) --access public/g)].map(([, path]) => path);
    const names = [...targets.map((target) => `tool-${target}`), "tool"];
    expect(published).toEqual(names.map((name) => `./dist/release/npm/acme-${name}-0.1.0.tgz`));
    expect(published.filter((path) => !existsSync(join(cwd, path)))).toEqual([]);
  });

  test("says how to publish release.json, the formula and the manifest", () => {
    expect(stdout).toContain(`dist/release/release.json dist/release/tool.schema.json to ${server.url}`);
    expect(stdout).toContain("# Commit dist/release/homebrew/tool.rb to Formula/ in your Homebrew tap");
    expect(stdout).toContain("# Commit dist/release/scoop/tool.json to bucket/ in your Scoop bucket");
  });

  testWith("unzip", "file").each([
    [host, ["tar", "-xzf"], "tool", /ELF/],
    ["windows-x64", ["unzip"], "tool.exe", /PE32\+/],
  ])(
    "the %s archive holds the binary, documents, completion scripts and man pages",
    async (target, unpack, name, format) => {
      const into = folder();
      await succeed([...unpack, join(out, archiveOf(target))], { cwd: into });
      const top = join(into, `tool-0.1.0-${target}`);
      expect(readdirSync(top).sort()).toEqual([
        "LICENSE",
        "README.md",
        "SKILL.md",
        "THIRD-PARTY-NOTICES.txt",
        "completions",
        "man",
        name,
      ]);
      expect(readdirSync(join(top, "completions")).sort()).toEqual([
        "_tool",
        "tool.bash",
        "tool.fish",
        "tool.nu",
        "tool.ps1",
      ]);
      expect(readFileSync(join(top, "man/tool-db-migrate.1"), "utf8")).toContain("Apply the pending migrations");
      expect(await succeed(["sh", "-c", 'test -x "$0" && file "$0"', join(top, name)])).toMatch(format);
    },
  );

  testWith("shellcheck", "curl")(
    "install.sh installs a program that works, with its completion and man pages",
    async () => {
      const HOME = folder();
      await succeed(["shellcheck", join(out, "install.sh")]);
      await succeed([join(out, "install.sh")], { cwd: HOME, env: { HOME, PATH: process.env.PATH } });
      const tool = (...args) => succeed([".local/bin/tool", ...args], { cwd: HOME, env: {} });
      expect(await tool("db", "status")).toStartWith("1\tpending");
      const installed = (path) => readFileSync(join(HOME, ".local/share", path), "utf8");
      expect(installed("bash-completion/completions/tool").trim()).toBe((await tool("completion", "bash")).trim());
      expect(installed("man/man1/tool.1")).toContain(".TH");
    },
  );

  testWith("node", "npm")("npm installs only this platform's package, and the program runs with no Bun", async () => {
    const packages = new Map();
    await using registry = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch({ url }) {
        const manifest = packages.get(decodeURIComponent(new URL(url).pathname.slice(1)));
        if (!manifest) return new Response("", { status: 404 });
        return Response.json({
          name: manifest.name,
          "dist-tags": { latest: "0.1.0" },
          versions: { "0.1.0": manifest },
        });
      },
    });
    for (const file of readdirSync(join(out, "npm"))) {
      const manifest = JSON.parse(
        await succeed(["tar", "-xzOf", join(out, "npm", file), "--occurrence", "package/package.json"]),
      );
      expect(manifest.scripts).toBeUndefined();
      packages.set(manifest.name, { ...manifest, dist: { tarball: `${server.url}npm/${file}` } });
    }
    const user = folder({ "package.json": {} });
    const env = { PATH: machineWith(folder(), ["sh", "node", "npm"]).PATH, HOME: folder() };
    const flags = ["--registry", registry.url.href, "--no-audit", "--no-update-notifier"];
    await succeed(["npm", "install", "@acme/tool", ...flags], { cwd: user, env });
    expect(readdirSync(join(user, "node_modules/@acme")).sort()).toEqual(["tool", `tool-${host}`]);

    const tool = join(user, "node_modules/.bin/tool");
    expect(await succeed([tool, "repl"], { cwd: user, env, stdin: "db migrate\n" })).toContain("Applied 1");
    expect(await exec([tool, "db", "nope"], { cwd: user, env })).toMatchObject({ stdout: "", exitCode: 2 });
    const running = Bun.spawn([tool, "server", "start", "--port", "0"], { cwd: user, env });
    const { value } = await running.stdout.getReader().read();
    running.kill("SIGTERM");
    await running.exited;
    expect(running.signalCode).toBe("SIGTERM");
    await expect(fetch(/http\S+/.exec(Buffer.from(value).toString())[0])).rejects.toThrow();
  });

  test("another copy of create-cheer makes the same bytes, and replaces the release whole", async () => {
    const before = snapshot(out);
    const argv = [join(checkout, "src/create/main.ts"), "release", "--target", `${host},windows-x64`];
    expect(await exec(argv, { cwd })).toMatchObject({
      stderr: expect.stringContaining("no download address"),
      exitCode: 0,
    });
    const after = snapshot(out);
    for (const path of [archiveOf(host), archiveOf("windows-x64"), `npm/acme-tool-${host}-0.1.0.tgz`]) {
      expect(after[path]).toBe(before[path] ?? "missing");
    }
    expect(after[archiveOf("darwin-arm64")]).toBeUndefined();
  });
});

const mistaken = `
  import { command } from "create-cheer";
  const child = command("b").option("x", { short: "x" }).option("y", { short: "x" });
  export default command("a").subcommand("b", async () => ({ default: child }));`;

test.each([
  ["a mistake in a lazy command", { "src/cli.ts": mistaken }, "-x"],
  ["a root that is not a command", { "src/cli.ts": "export default 1;" }, "is not a command"],
  ["a root that does not compile", { "src/cli.ts": "\nconst = 1;" }, "cli.ts:2:"],
  ["a root that ends the process", { "src/cli.ts": "process.exit(0);" }, "ended the process"],
  ["no root", {}, "--root names it"],
  ["no version", { "package.json": { name: "a" } }, 'needs a "version"'],
  ["a version that is a path", { "package.json": { name: "a", version: "../1" } }, 'needs a "version"'],
  ["a name that npm refuses", { "package.json": { name: "A b", version: "1.0.0" } }, "cannot release under"],
  ["a file of the user's in the way", { "dist/release/install.sh": "" }, "install.sh: a release did not write it"],
  [
    "a name that no address can hold",
    { "package.json": { name: "a", version: "1.0.0", cheer: { name: "a b" } } },
    "cannot release a program called",
  ],
])("%s stops a release before it writes anything", async (name, files, message) => {
  // Inside the project, to share its node_modules.
  const inner = writeFiles(join(cwd, name), {
    "package.json": { name: "a", version: "1.0.0" },
    "src/main.ts": "",
    ...files,
  });
  const before = snapshot(inner);
  expect(await createCheer(["release"], { cwd: inner })).toMatchObject({
    stderr: expect.stringContaining(message),
    exitCode: 1,
  });
  expect(snapshot(inner)).toEqual(before);
});
