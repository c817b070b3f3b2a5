import { afterAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { addToReceipt } from "../../../src/features/update/receipt.ts";
import { hostTarget } from "../../../src/ship/build/targets.ts";
import { inFolder, sha256 } from "../../../src/ship/release/archive/entry.ts";
import { tarGz } from "../../../src/ship/release/archive/tar.ts";
import { installScript } from "../../../src/ship/release/installer.ts";
import { pathWithDownloader } from "../../support/downloader.ts";
import { slow } from "../../support/package.ts";
import { exec, sandbox, snapshot, writeFiles } from "../../support/sandbox.ts";
import { inAll, testFirst, testInAll, testWith } from "../../support/tools.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const target = hostTarget();
const archiveOf = (version) =>
  tarGz(
    inFolder(`tool-${version}-${target}`, [
      { path: "tool", content: `#!/bin/sh\necho ${version}\n`, executable: true },
      ...["man/tool.1", `man/tool-${version}.1`, "completions/_tool"].map((path) => ({ path, content: version })),
    ]),
  );
const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  fetch: async ({ url }) => new Response(await archiveOf(/tool-([\d.]+)-/.exec(url)[1])),
});
afterAll(() => server.stop(true));

describe("install.sh --uninstall", () => {
  function machine(files = {}, shell = ["sh"]) {
    const home = writeFiles(join(folder(), "my [home] \\n"), { ".profile": "mine", ...files });
    const sh = async (version, args = [], env = {}) => {
      const checksums = new Map([[target, sha256(await archiveOf(version))]]);
      // Removing needs no address.
      const baseUrl = args.includes("--uninstall") ? undefined : server.url.href;
      const stdin = installScript({ name: "tool", version, baseUrl, checksums });
      return exec([...shell, "-s", "--", ...args], {
        cwd: home,
        stdin,
        env: { HOME: home, PATH: pathWithDownloader, ...env },
      });
    };
    const uninstall = (...args) => sh("1.0.0", ["--uninstall", ...args]);
    return { home, sh, uninstall, before: snapshot(home), program: join(home, ".local/bin/tool") };
  }
  const quiet = { stderr: "", exitCode: 0 };

  test.each([
    ...inAll(["an empty home", {}, []]),
    ["a home with other programs", { ".local/bin/other": "a", ".local/share/man/man1/tool-mine.1": "b" }, []],
    ...inAll(["a prefix", {}, ["--prefix", "opt/my tool"]]),
  ])("leaves %s as it was, after several versions", async (_, files, args) => {
    const { home, sh, uninstall, before } = machine(files);
    for (const version of ["0.9.0", "2.0.0", "2.0.0"]) expect(await sh(version, args)).toMatchObject(quiet);
    expect(await uninstall(...args)).toMatchObject({ ...quiet, stdout: expect.stringContaining("/bin/tool\n") });
    expect(snapshot(home)).toEqual(before);
    expect(await uninstall(...args)).toMatchObject({ ...quiet, stdout: expect.stringContaining("not installed") });
  });

  testWith("busybox").each(["bash", "busybox sh"])("remembers where XDG_DATA_HOME was, in %s too", async (shell) => {
    const { home, sh, uninstall, before } = machine({}, shell.split(" "));
    await sh("1.0.0", [], { XDG_DATA_HOME: join(home, "data") });
    await uninstall();
    expect(snapshot(home)).toEqual(before);
  });

  testFirst(1).each([false, true])("removes a program that has updated itself (bin is a link: %p)", async (isLink) => {
    const { home, sh, uninstall, program } = machine({ ".local/.keep": "", "dotfiles/bin/.keep": "" });
    if (isLink) symlinkSync("../dotfiles/bin", join(home, ".local/bin"));
    const before = snapshot(home);
    await sh("1.0.0");
    await addToReceipt(isLink ? join(home, "dotfiles/bin/tool") : program, sha256("newer"));
    writeFileSync(program, "newer");
    expect(await uninstall()).toMatchObject(quiet);
    expect(snapshot(home)).toEqual(before);
  });

  const relink = (path) => {
    writeFileSync(`${path}.mine`, readFileSync(path));
    rmSync(path);
    symlinkSync(`${path}.mine`, path);
  };
  const intoFolder = (path) => {
    rmSync(path);
    mkdirSync(path);
  };
  const updateMine = async (path) => {
    writeFileSync(path, "mine");
    await addToReceipt(path, sha256("newer"));
    writeFileSync(path, "newer");
  };
  testFirst(1).each([
    ["edited", "share/zsh/site-functions/_tool", (path) => appendFileSync(path, "mine")],
    ["replaced", "bin/tool", (path) => writeFileSync(path, "mine")],
    ["replaced and then updated", "bin/tool", updateMine],
    ["made a link", "bin/tool", relink],
    ["made a folder", "bin/tool", intoFolder],
  ])("leaves a file that the user %s", async (_, path, change) => {
    const { home, sh, uninstall } = machine();
    await sh("1.0.0");
    const file = join(home, ".local", path);
    await change(file);
    const stderr = `warning: left ${file}, which has changed since it was installed\n`;
    expect(await uninstall()).toMatchObject({ stderr, exitCode: 0 });
    expect([existsSync(file), existsSync(join(home, ".local/share/man"))]).toEqual([true, false]);
  });

  test.each([
    ["no receipt", {}, "there is no record"],
    ["a later format", { ".local/lib/install-receipts/tool": "format 2\n" }, "the newest version"],
  ])("with %s it removes nothing", async (_, files, message) => {
    const { home, uninstall, before } = machine({ ".local/bin/tool": "mine", ...files });
    expect(await uninstall()).toMatchObject({ stderr: expect.stringContaining(message), exitCode: 1 });
    expect(snapshot(home)).toEqual(before);
  });

  testInAll.each([["bin", "tool"], ...inAll(["share/zsh/site-functions", "_tool"])])(
    "the user's own %s/%s outlives installing and removing",
    async (place, name) => {
      const { home, sh, uninstall } = machine({ [`.local/${place}/${name}`]: "first" });
      const kept = [1, 2].map((count) => join(home, ".local", place, `.${name}.kept-${count}`));
      expect(await sh("1.0.0")).toMatchObject({ stderr: expect.stringContaining(kept[0]), exitCode: 0 });
      writeFileSync(join(home, ".local", place, name), "second");
      expect(await sh("2.0.0")).toMatchObject({ stderr: expect.stringContaining(kept[1]), exitCode: 0 });
      expect(await uninstall()).toMatchObject(quiet);
      expect(kept.map((path) => readFileSync(path, "utf8"))).toEqual(["first", "second"]);
    },
  );

  testInAll("an earlier version with no receipt is upgraded with a warning, and can then be removed", async () => {
    const { home, sh, uninstall, program } = machine({
      ".local/bin/tool": "\0/$bunfs/root/tool\0",
      ".local/share/man/man1/tool.1": "0.1.0",
    });
    expect(await sh("1.0.0")).toMatchObject({ stderr: expect.stringContaining(`replacing ${program}`), exitCode: 0 });
    await uninstall();
    expect(Object.keys(snapshot(home)).filter((path) => path.includes("tool"))).toEqual([]);
  });

  test("a receipt that cannot be written does not stop the install", async () => {
    const { sh, program } = machine({ ".local/lib": "a file" });
    expect(await sh("1.0.0")).toMatchObject({ stderr: expect.stringContaining("--uninstall will leave"), exitCode: 0 });
    expect(existsSync(program)).toBe(true);
  });
});
