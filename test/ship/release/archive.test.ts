import { describe, expect } from "bun:test";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { tarGz } from "../../../src/ship/release/archive/tar.ts";
import { zip } from "../../../src/ship/release/archive/zip.ts";
import { machineWith } from "../../support/package.ts";
import { node20 } from "../../support/runtimes.ts";
import { sandbox, succeed } from "../../support/sandbox.ts";
import { testInAll, testWith } from "../../support/tools.ts";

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
    const cwd = folder({ archive: await pack(entries) });
    const env = { ...process.env, LC_ALL: "C.UTF-8" };
    expect(await succeed(["sh", "-c", '"$@" 2>&1', "sh", ...unpack, "archive"], { cwd, env })).toBe("");
    for (const { path, content, executable = false } of entries) {
      expect(readFileSync(join(cwd, path))).toEqual(Buffer.from(content));
      expect((statSync(join(cwd, path)).mode & 0o100) !== 0).toBe(executable);
      expect(statSync(join(cwd, path)).mtime.getFullYear()).toBeLessThanOrEqual(2000);
    }
  });
});

testInAll("Node 20 writes the same bytes as Bun, in another time zone too, and reads them", async () => {
  const src = join(import.meta.dir, "../../../src");
  const cwd = folder({
    "main.js": `
      import { writeFileSync } from "node:fs";
      import { programIn } from "${src}/features/update/archive/program.ts";
      import { tarGz } from "${src}/ship/release/archive/tar.ts";
      import { zip } from "${src}/ship/release/archive/zip.ts";
      for (const [file, pack] of Object.entries({ tarGz, zip })) {
        writeFileSync(file, await pack(${JSON.stringify(entries.slice(0, 3))}));
        for await (const chunk of programIn(file, "run", 1e6, new AbortController().signal)) process.stdout.write(chunk);
      }`,
  });
  await succeed([process.execPath, "build", "main.js", "--target=node", "--outfile=main.mjs"], { cwd });
  const env = { ...machineWith(folder(), ["bun"]), TZ: "Pacific/Auckland" };
  expect(await succeed([node20, "main.mjs"], { cwd, env })).toBe("#!/bin/sh\n".repeat(2));
  for (const [file, pack] of Object.entries({ tarGz, zip })) {
    expect(readFileSync(join(cwd, file))).toEqual(Buffer.from(await pack(entries.slice(0, 3))));
  }
});
