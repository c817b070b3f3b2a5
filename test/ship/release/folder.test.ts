// Which files of its folder a release takes for its own. test/ship/build/outputs.test.ts runs the command.
import { describe, expect, test } from "bun:test";
import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { filesUnder } from "../../../src/ship/build/replace.ts";
import { sha256 } from "../../../src/ship/release/archive/entry.ts";
import { tarGz } from "../../../src/ship/release/archive/tar.ts";
import { zip } from "../../../src/ship/release/archive/zip.ts";
import { releaseFolder, replaceRelease } from "../../../src/ship/release/folder.ts";
import { sumsText } from "../../../src/ship/release/sums.ts";
import { oldRelease, oldVersions } from "../../support/old-releases.ts";
import { sandbox, snapshot, succeed, writeFiles } from "../../support/sandbox.ts";

const folder = sandbox();
const own = (out) => releaseFolder(out).ownFiles().sort();
const listOf = (out) => join(out, "../release-files.json");

function release(out, files) {
  const entries = Object.entries(files).map(([path, content]) => ({ path, content }));
  return replaceRelease(releaseFolder(out), entries, undefined);
}

async function listed() {
  const out = join(folder(), "release");
  await release(out, { "a.zip": "a", "npm/b.tgz": "b" });
  return out;
}

describe("the list", () => {
  test("is beside the folder, and is not among the files to publish", async () => {
    const out = join(folder(), "release");
    expect(await release(out, { "a.zip": "a" })).toEqual([{ path: "a.zip", size: 1 }]);
    expect(readdirSync(out)).toEqual(["a.zip"]);
    expect(JSON.parse(readFileSync(listOf(out), "utf8"))).toEqual({
      cheerRelease: 1,
      sha256: { "a.zip": sha256("a") },
    });
  });

  test("does not cover a file that was changed, copied or added", async () => {
    const out = writeFiles(await listed(), { "npm/b.tgz": "changed", "copy.zip": "a", constructor: "mine" });
    await expect(release(out, { "npm/b.tgz": "new" })).rejects.toThrow("npm/b.tgz: a release did not write it");
    await release(out, { "c.zip": "c" });
    expect(filesUnder(out).sort()).toEqual(["c.zip", "constructor", "copy.zip", "npm/b.tgz"]);
  });

  test("can be lost, and the archives are still known", async () => {
    const out = join(folder(), "release");
    const entries = [{ path: "top/a", content: "a" }];
    const archives = { "a-1-linux-x64.tar.gz": await tarGz(entries), "a-1-windows-x64.zip": await zip(entries) };
    const sums = Object.entries(archives).map(([path, content]) => ({ path, digest: sha256(content) }));
    await release(out, { ...archives, SHA256SUMS: sumsText(sums) });
    rmSync(listOf(out));
    expect(own(out)).toEqual(["SHA256SUMS", ...Object.keys(archives)]);
  });

  test("cannot name a file outside the folder", async () => {
    const top = folder({ mine: "a", "release-files.json": { cheerRelease: 1, sha256: { "../mine": sha256("a") } } });
    await release(join(top, "release"), { "a.zip": "a" });
    expect(readFileSync(join(top, "mine"), "utf8")).toBe("a");
  });

  test.each([
    [{ "release-files.json": "mine" }, "a release did not write it"],
    [{ "release-files.json/notes": "mine" }, "a release did not write it"],
    [{ "release-files.json": { cheerRelease: 2 } }, "a newer create-cheer wrote it"],
  ])("does not replace %j", async (files, reason) => {
    const top = folder(files);
    const before = snapshot(top);
    await expect(release(join(top, "release"), { "a.zip": "a" })).rejects.toThrow(`release-files.json: ${reason}`);
    expect(snapshot(top)).toEqual(before);
  });
});

describe.each(oldVersions)("a folder that version %s wrote", (version) => {
  test("is replaced whole, also beside the list of another release", async () => {
    const out = await oldRelease(version, folder());
    cpSync(listOf(await listed()), listOf(out));
    expect(own(out)).toEqual(filesUnder(out).sort());
    await release(out, { "a.zip": "a" });
    expect(readdirSync(out)).toEqual(["a.zip"]);
  });

  test("is still known after a kill at any point of its removal", async () => {
    const out = await oldRelease(version, folder());
    for (const path of releaseFolder(out).ownFiles()) {
      rmSync(join(out, path));
      expect(own(out)).toEqual(filesUnder(out).sort());
    }
    expect(filesUnder(out)).toEqual([]);
  });

  test("keeps a changed archive, a renamed package and one that another tool packed again", async () => {
    const out = await oldRelease(version, folder());
    const mine = ["my-tool-2.0.0-windows-x64.zip", "npm/acme-my-tool-2.0.0.tgz", "npm/kept.tgz"];
    const [archive, repacked, copy] = mine.map((path) => join(out, path));
    appendFileSync(archive, "signed");
    cpSync(repacked, copy);
    await succeed(["sh", "-c", 'tar -xzf "$0" && touch package/* && tar -czf "$0" package/package.json', repacked], {
      cwd: folder(),
    });
    await release(out, {});
    expect(filesUnder(out).sort()).toEqual(mine);
  });
});
