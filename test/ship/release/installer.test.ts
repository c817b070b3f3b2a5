import { afterAll, describe, expect, test } from "bun:test";
import { chmodSync, existsSync, readdirSync, readFileSync, readlinkSync, statSync } from "node:fs";
import { join } from "node:path";
import { targets } from "../../../src/ship/build/targets.ts";
import { inFolder, sha256 } from "../../../src/ship/release/archive/entry.ts";
import { tarGz } from "../../../src/ship/release/archive/tar.ts";
import { downloadAddress, installScript } from "../../../src/ship/release/installer.ts";
import { pathWithDownloader } from "../../support/downloader.ts";
import { exec, sandbox, succeed } from "../../support/sandbox.ts";
import { inAll, testFirst, testWith } from "../../support/tools.ts";

const folder = sandbox();

describe("the download address", () => {
  test.each([
    "acme/tool.js",
    "github:acme/tool.js",
    "git@github.com:acme/tool.js.git",
    "https://github.com/acme/tool.js/",
    { url: "git+https://github.com/acme/tool.js.git#main" },
    { url: "git+ssh://git@github.com/acme/tool.js.git" },
  ])("is the GitHub release of %j", (repository) => {
    expect(downloadAddress(undefined, { repository, version: "1.2.3" })).toBe(
      "https://github.com/acme/tool.js/releases/download/v1.2.3",
    );
  });

  test.each([undefined, {}, "gitlab:acme/tool", "https://example.com/acme/tool", "acme/$(id)"])(
    "is not guessed from %j",
    (repository) => expect(downloadAddress(undefined, { repository, version: "1.2.3" })).toBeUndefined(),
  );

  test("--base-url wins", () => {
    expect(downloadAddress("https://example.com/a b/", { repository: "acme/tool" })).toBe("https://example.com/a%20b");
  });

  test.each(["", "example.com", "ftp://example.com", "https://example.com/?a"])("%j is refused", (given) => {
    expect(() => downloadAddress(given, {})).toThrow("is not the web address of a folder");
  });
});

describe("install.sh", async () => {
  // Each archive's program is a script that prints its target.
  const archives = new Map(
    await Promise.all(
      targets.slice(0, 6).map(async (target) => {
        const content = `#!/bin/sh\n[ -z "$LOADER" ] || { echo "$LOADER" >&2; exit 127; }\necho ${target}\n`;
        const files = [
          { path: "tool", content, executable: true },
          { path: "man/tool.1", content: "" },
        ];
        return [target, await tarGz(inFolder(`tool-1.0.0-${target}`, files))];
      }),
    ),
  );
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch({ url }) {
      const archive = archives.get(/tool-1\.0\.0-(.*)\.tar\.gz$/.exec(url)?.[1]);
      if (!archive || url.includes("/missing/")) return new Response("", { status: 404 });
      return new Response(url.includes("/corrupt/") ? archive.with(-1, 1) : archive);
    },
  });
  afterAll(() => server.stop(true));
  const checksums = new Map([...archives].map(([target, archive]) => [target, sha256(archive)]));
  const script = (baseUrl) => installScript({ name: "tool", version: "1.0.0", baseUrl, checksums });

  /** Runs the script in a home of its own, on a machine that describes itself as `machine`. */
  async function install({
    text = script(server.url.href),
    args = [],
    machine = "Linux x86_64 GNU",
    shell = "sh",
    files,
    before = "",
  }) {
    const [os, cpu, libc, rosetta = 0] = machine.split(" ");
    const fakes = {
      "fake/uname": `#!/bin/sh\nif [ "$1" = -s ]; then echo ${os}; else echo ${cpu}; fi`,
      "fake/ldd": `#!/bin/sh\necho ${libc} libc >&2; exit 1`,
      "fake/sysctl": `#!/bin/sh\necho ${rosetta}`,
    };
    const cwd = folder({ ...fakes, "tmp/.keep": "", ...files });
    for (const path of Object.keys(fakes)) chmodSync(join(cwd, path), 0o755);
    const env = { HOME: join(cwd, "my home"), TMPDIR: join(cwd, "tmp"), PATH: `${cwd}/fake:${pathWithDownloader}` };
    const result = await exec(["sh", "-c", `${before}\nexec "$@"`, "sh", shell, "-s", "--", ...args], {
      cwd,
      env,
      stdin: text,
    });
    expect(readdirSync(env.TMPDIR)).toEqual([".keep"]);
    return { ...result, cwd, program: join(env.HOME, ".local/bin/tool") };
  }

  testFirst(2).each([
    ["Linux x86_64 GNU", "linux-x64"],
    ["Linux aarch64 GNU", "linux-arm64"],
    ["Linux x86_64 musl", "linux-x64-musl"],
    ["Linux aarch64 musl", "linux-arm64-musl"],
    ["Darwin x86_64 none", "darwin-x64"],
    ["Darwin arm64 none", "darwin-arm64"],
    ["Darwin x86_64 none 1", "darwin-arm64"],
  ])("on %s it installs %s", async (machine, target) => {
    const { program, ...result } = await install({ machine });
    expect(result).toMatchObject({ stdout: expect.stringContaining("to your PATH"), stderr: "", exitCode: 0 });
    expect(await succeed([program])).toBe(`${target}\n`);
  });

  testFirst(1).each(["sh", "bash"])("in %s it takes the address and the folder at run time", async (shell) => {
    const args = ["--base-url", server.url.href, "--prefix=some where"];
    const { cwd, exitCode } = await install({ text: script(undefined), args, shell });
    expect(exitCode).toBe(0);
    expect(readdirSync(join(cwd, "some where/bin"))).toEqual(["tool"]);
  });

  // A stand-in for a snap, which runs the real program only if its output is a pipe.
  const confined = (name) =>
    `#!/bin/sh\ncase "$*" in *"$TMPDIR"*) exit 23 ;; esac\n[ ! -f /dev/stdout ] || exit 23\nPATH=\${PATH#*:} exec ${name} "$@"`;
  const wget = `#!${process.execPath}\nawait Bun.write(Bun.stdout, await (await fetch(process.argv.at(-1))).bytes());`;
  test.each([
    ["curl cannot write at all, and wget works", { "fake/curl": "#!/bin/sh\necho part; exit 23", "fake/wget": wget }],
    ...inAll(["curl cannot write to a file", { "fake/curl": confined("curl"), "fake/wget": "#!/bin/sh\nexit 1" }]),
  ])("it installs where %s", async (_, files) => {
    const { program, exitCode } = await install({ files, before: "chmod +x fake/*" });
    expect([exitCode, await succeed([program])]).toEqual([0, "linux-x64\n"]);
  });

  test.each(["my release", ...inAll("/an absolute path")])("it installs from the folder %s", async (place) => {
    const name = /^Downloading .*\/(.+)$/m.exec((await install({})).stdout)[1];
    const archive = new Uint8Array(await (await fetch(new URL(name, server.url))).arrayBuffer());
    const source = folder({});
    await Bun.write(join(source, name), archive);
    const isAbsolute = place.includes("/");
    const before = isAbsolute ? "" : `ln -s '${source}' '${place}'`;
    const { program, ...result } = await install({ before, args: ["--base-url", isAbsolute ? source : place] });
    expect(result).toMatchObject({ stdout: expect.stringContaining("Copying"), stderr: "", exitCode: 0 });
    expect(await succeed([program])).toBe("linux-x64\n");
  });

  test.each([
    ["a corrupted archive", { args: [`--base-url=${server.url}corrupt`] }, "nothing was installed", 1],
    ["a missing archive", { args: [`--base-url=${server.url}missing`] }, "cannot download", 1],
    ["an unknown platform", { machine: "FreeBSD riscv64 none" }, "no build for FreeBSD-riscv64", 1],
    ["a prefix that is a file", { args: ["--prefix", "tmp/.keep"] }, "choose another --prefix", 1],
    [
      "musl with no libstdc++",
      { before: "export LOADER='Error loading shared library libstdc++.so.6'" },
      "apk add libstdc++",
      1,
    ],
    ["a Mac with no Rosetta", { before: "export LOADER='Bad CPU type in executable'" }, "--install-rosetta", 1],
    ["an old glibc", { before: "export LOADER='version GLIBC_2.25 not found'" }, "a newer glibc", 1],
    ["a binary that cannot start", { before: "export LOADER='no loader'" }, "exit code 127: no loader", 1],
    ["another user's tilde", { args: ["--prefix=~bob/x"] }, "its full path", 2],
    ["an empty prefix", { args: ["--prefix="] }, "no folder to install into", 2],
    ["an address with no scheme", { args: ["--base-url=dist/nowhere"] }, "neither a folder nor a URL", 2],
    ["a folder with no archive", { args: ["--base-url=tmp"] }, "tmp holds no tool-", 1],
    ["no address", { text: script(undefined) }, "give it --base-url", 2],
    ["an unknown option", { args: ["--nope"] }, "unknown option --nope", 2],
    ["an option with no value", { args: ["--prefix"] }, "needs a value", 2],
  ])("%s is an error that keeps the installed program", async (_, options, message, exitCode) => {
    const { program, ...result } = await install({ ...options, files: { "my home/.local/bin/tool": "old" } });
    expect(result).toMatchObject({ stderr: expect.stringContaining(message), exitCode });
    expect(readFileSync(program, "utf8")).toBe("old");
  });

  test.each(["Darwin arm64 none", "Darwin x86_64 none 1"])("on %s it falls back to darwin-x64", async (machine) => {
    const intel = new Map([["darwin-x64", checksums.get("darwin-x64")]]);
    const text = installScript({ name: "tool", version: "1.0.0", baseUrl: server.url.href, checksums: intel });
    const { program, stdout } = await install({ text, machine });
    expect([stdout, await succeed([program])]).toEqual([expect.stringContaining("Rosetta"), "darwin-x64\n"]);
  });

  test.each([
    ["chmod +x other/tool; PATH=$PWD/other:$HOME/.local/bin:$PATH", true],
    ["chmod +x other/tool; PATH=$PWD/other:$PATH", true],
    ...inAll(
      ["chmod +x other/tool; PATH=$HOME/.local/bin:$PWD/other:$PATH", false],
      ["PATH=$PWD/other:$HOME/.local/bin:$PATH", false],
      ['ln -sf "$HOME/.local/bin/tool" other/tool; PATH=$PWD/other:$PATH', false],
    ),
  ])("after `%s`, it warns of another copy: %p", async (before, warns) => {
    const { cwd, stderr, exitCode } = await install({ before, files: { "other/tool": "other" } });
    expect([stderr, exitCode]).toEqual([warns ? expect.stringContaining(`runs ${cwd}/other/tool,`) : "", 0]);
  });

  test.each([
    ["ln -s ../Cellar/tool/1/bin/tool p/bin/tool", "Homebrew"],
    ["ln -s ../lib/node_modules/tool/cli.js p/bin/tool", "npm"],
    ['ln -s "$PWD/nix/store/a/tool" hop; ln -s ../../hop p/bin/tool', "Nix"],
    ["mkdir -p p/Cellar/t; ln -s Cellar/t p/opt; ln -s ../opt/tool p/bin/tool", "Homebrew"],
  ])("after `%s`, it leaves the link to %s", async (link, owner) => {
    const { cwd, ...result } = await install({ before: `mkdir -p p/bin; ${link}`, args: ["--prefix=p"] });
    expect(result).toMatchObject({ stdout: "", stderr: expect.stringContaining(`belongs to ${owner}`), exitCode: 1 });
    expect(readlinkSync(join(cwd, "p/bin/tool"))).toStartWith("../");
  });

  test.each(["../mine", "tool"])("it keeps the user's link to %s", async (to) => {
    const { cwd, exitCode } = await install({ before: `mkdir -p p/bin; ln -s ${to} p/bin/tool`, args: ["--prefix=p"] });
    expect([readlinkSync(join(cwd, "p/bin/.tool.kept-1")), exitCode]).toEqual([to, 0]);
  });

  test("whatever the umask, everyone can use what it installs", async () => {
    const { cwd } = await install({ before: "umask 077", args: ["--prefix=p"] });
    const modes = ["p", "p/bin", "p/bin/tool", "p/share/man/man1", "p/share/man/man1/tool.1"].map((path) =>
      (statSync(join(cwd, path)).mode & 0o777).toString(8),
    );
    expect(modes).toEqual(["755", "755", "755", "755", "644"]);
  });

  test.each([
    ['"$PWD/data"', [], "data"],
    ["relative", [], "my home/.local/share"],
    ...inAll(["", [], "my home/.local/share"], ['"$PWD/data"', ["--prefix=p"], "p/share"]),
  ])("with XDG_DATA_HOME=%s and %j, the manual goes to %s", async (value, args, place) => {
    const { cwd } = await install({ before: `export XDG_DATA_HOME=${value}`, args });
    expect(existsSync(join(cwd, place, "man/man1/tool.1"))).toBe(true);
  });

  test.each([["~/x", "my home/x"], ...inAll(["~", "my home"], ["./x//y/", "x/y"], ["-x", "-x"], ["[x]*", "[x]*"])])(
    "--prefix=%s is %s, and is found on a PATH that spells it otherwise",
    async (prefix, place) => {
      const before = `ln -s "$PWD/${place}" link; PATH=$PATH:$PWD/link/bin/`;
      const { cwd, stdout } = await install({ before, args: [`--prefix=${prefix}`] });
      expect(stdout).toEndWith(` as ${join(cwd, place, "bin/tool")}\n`);
      expect(existsSync(join(cwd, place, "bin/tool"))).toBe(true);
    },
  );

  test("the address stays text", async () => {
    const { cwd, exitCode } = await install({ text: script(`${server.url}'$(touch\${IFS}hit)'$&{{settings}}`) });
    expect(exitCode).toBe(0);
    expect(existsSync(join(cwd, "hit"))).toBe(false);
  });

  test("cut short, it installs nothing", async () => {
    const text = script(server.url.href);
    const { program } = await install({ text: text.slice(0, text.indexOf('  place_extra "$files')) });
    expect(existsSync(program)).toBe(false);
  });

  testWith("shellcheck").each([undefined, "https://example.com"])(
    "shellcheck passes it, with the address %p",
    async (baseUrl) => {
      expect(await exec(["shellcheck", "-"], { stdin: script(baseUrl) })).toMatchObject({ stdout: "", exitCode: 0 });
    },
  );
});
