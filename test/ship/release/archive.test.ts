import { describe, expect } from "bun:test";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { tarGz } from "../../../src/ship/release/archive/tar.ts";
import { zip } from "../../../src/ship/release/archive/zip.ts";
import { sandbox, succeed } from "../../support/sandbox.ts";
import { testWith } from "../../support/tools.ts";

const folder = sandbox();
const noise = (length) => Uint8Array.from({ length }, (_, index) => Number(Bun.hash(String(index)) & 255n));

const entries = [
  { path: "top/run", content: "#!/bin/sh\n", executable: true },
  { path: "top/empty", content: "" },
  { path: "top/with space/é日本.txt", content: "é" },
  ...[511, 512, 513, 70_000].map((length) => ({ path: `top/${length}.bin`, content: noise(length) })),
  // Around the longest name of a plain tar header, and where a long name's record gains a digit.
  ...[100, 101, 200].map((length) => ({ path: "n".repeat(length), content: String(length) })),
  ...[988, 989, 990, 991].map((length) => ({
    path: `${"d".repeat(199)}/`.repeat(4).padEnd(length, "f"),
    content: "x",
  })),
];

describe.each([
  ["tar.gz", tarGz, ["tar", "-xzf"]],
  ["zip", zip, ["unzip", "-q"]],
])("%s", (_, pack, unpack) => {
  testWith(unpack[0])("the system's tool gets back each name, content and run bit, without a warning", async () => {
    const cwd = folder({ archive: pack(entries) });
    const env = { ...process.env, LC_ALL: "C.UTF-8" };
    expect(await succeed(["sh", "-c", '"$@" 2>&1', "sh", ...unpack, "archive"], { cwd, env })).toBe("");
    for (const { path, content, executable = false } of entries) {
      expect(readFileSync(join(cwd, path))).toEqual(Buffer.from(content));
      expect((statSync(join(cwd, path)).mode & 0o100) !== 0).toBe(executable);
      expect(statSync(join(cwd, path)).mtime.getFullYear()).toBeLessThanOrEqual(2000);
    }
  });
});
