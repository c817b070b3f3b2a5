import { describe, expect, test } from "bun:test";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { signerFor } from "../../../src/ship/release/sign.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();

describe.each([
  ["linux-x64", { 0: "7f454c460201", 16: "02003e00" }, 18],
  ["darwin-arm64", { 0: "cffaedfe0c000001", 12: "02000000" }, 4],
  ["windows-x64", { 0: "4d5a", 60: "80000000", 128: "504500006486" }, 132],
])("a signer for %s", (target, header, processorAt) => {
  const binary = Buffer.alloc(10_000);
  for (const [at, hex] of Object.entries(header)) binary.write(hex, Number(at), "hex");
  binary.write("\n---- Bun! ----\n", 9_800);
  const sign = (body) => {
    const cwd = folder({ tool: binary, "sign.sh": `#!/bin/sh\n${body}\n` });
    chmodSync(join(cwd, "sign.sh"), 0o755);
    return signerFor("./sign.sh", cwd, undefined)({ path: join(cwd, "tool"), target }, "tool");
  };
  const cut = (size) => `head -c ${size} "$1" >cut; mv cut "$1"`;

  test.each([
    ['printf SIGNED >>"$1"', 10_006],
    [cut(9_900), 9_900],
  ])("may run `%s`", async (body, size) => {
    expect(await sign(body)).toHaveLength(size);
  });

  test.each([
    ['echo sig >"$1"', "no executable"],
    [': >"$1"', "no executable"],
    [`printf x | dd of="$1" bs=1 seek=${processorAt} conv=notrunc`, "no executable"],
    [cut(5_000), "it has 5000 bytes"],
    ['head -c 2000000 /dev/zero >>"$1"', "it has 2010000 bytes"],
    [cut(9_700), "own code is gone"],
  ])("may not run `%s`", async (body, message) => {
    await expect(sign(body)).rejects.toThrow(message);
  });
});
