import { expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "../../../src/ship/build/index.ts";
import { compile } from "../../../src/testing/index.ts";
import { slow } from "../../support/package.ts";
import { sandbox, succeed, writeFiles } from "../../support/sandbox.ts";

setDefaultTimeout(slow);
const folder = sandbox();

test("an --aot binary prints what its source does", async () => {
  const cwd = folder({
    "package.json": { name: "app", cheer: { assets: ["src/listed"], allowUnresolved: [""] } },
    "src/listed/a.txt": "listed",
    "src/lazy.ts": "export class NotFound extends Error {}",
    "src/main.ts": `
      class NotFound extends Error {}
      const helper = () => {};
      console.log(NotFound.name, helper.name, (await import("./lazy.ts")).NotFound.name, process.env.NODE_ENV);
      console.log(await Bun.file(import.meta.dir + "/listed/a.txt").text());
      console.log((await import(process.argv[2] ?? "")).from);`,
    "plug-in.js": 'export const from = "the disk";',
  });
  const [{ path }] = await build({ cwd, aot: true });
  for (const [env, shown] of [
    [{}, "undefined"],
    [{ NODE_ENV: "staging" }, "staging"],
  ]) {
    const stdout = await succeed([path, join(cwd, "plug-in.js")], { env });
    expect(stdout).toBe(`NotFound helper NotFound ${shown}\nlisted\nthe disk\n`);
  }
});

test.each([
  ['const port: number = "80";\nconsole.log(port);', "src/main.ts:1:7: TS2322"],
  ["Array.prototype.at = () => undefined;", "built-in objects are read-only"],
])("%j fails, says how to build without --aot, and leaves the last binary", async (main, message) => {
  const cwd = writeFiles(folder(), { "package.json": { name: "app" }, "src/main.ts": main, "dist/app": "old" });
  await expect(build({ cwd, aot: true })).rejects.toMatchObject({
    message: expect.stringContaining(message),
    hint: expect.stringContaining("leave out --aot"),
  });
  expect(readdirSync(join(cwd, "dist"))).toEqual(["app"]);
  expect(await Bun.file(join(cwd, "dist/app")).text()).toBe("old");
});

test("compile() refuses an ahead-of-time script", async () => {
  await expect(compile("main.ts", { script: true, aot: true })).rejects.toThrow("script or aot, not both");
});
