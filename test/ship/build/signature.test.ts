import { expect, setDefaultTimeout } from "bun:test";
import { readFileSync } from "node:fs";
import { build } from "../../../src/ship/build/index.ts";
import { slow } from "../../support/package.ts";
import { sandbox } from "../../support/sandbox.ts";
import { inspectSignature, validAdHoc } from "../../support/signature.ts";
import { testInAll } from "../../support/tools.ts";

setDefaultTimeout(slow);
// The asset moves the signature far from where the runtime had it.
const files = { "package.json": { name: "app" }, "src/main.ts": "console.log(1)", big: new Uint8Array(3_000_001) };
const cwd = sandbox()(files);

testInAll.each([
  ["darwin-x64", false],
  ["darwin-x64", true],
  ["darwin-arm64", false],
  ["darwin-arm64", true],
])("the %s binary, with small=%p, has a valid ad-hoc signature", async (target, small) => {
  // Outside dist, a build replaces only what it knows for its own.
  const [{ path, size }] = await build({ cwd, outdir: "out", targets: [target], small, assets: ["big"] });
  const bytes = readFileSync(path);
  expect(bytes.length).toBe(size);
  expect(inspectSignature(bytes)).toEqual(validAdHoc);
  bytes[100_000] ^= 1;
  expect(inspectSignature(bytes).wrongPages).toBe(1);
});
