import { expect, test } from "bun:test";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const launcher = readFileSync(join(import.meta.dir, "../../../src/ship/build/script-start.js"), "utf8");

test.each(["", "1"])(
  "a script starts with no SourceMap and a read-only argv[1], as on Deno 2.5 (debug %p)",
  (debug) => {
    const folder = mkdtempSync(join(tmpdir(), "cheer-launcher-"));
    try {
      const files = {
        "app.mjs": launcher.replaceAll('"node:module"', '"./old-module.mjs"'),
        "preload.mjs": 'Object.defineProperty(process.argv, 1, { get: () => "app.mjs" });',
        "old-module.mjs": 'export { createRequire } from "node:module"; process.getBuiltinModule = undefined;',
        "cheer-main.js": 'console.log(new Error("started").stack.split("\\n")[0]);',
        "cheer-main.js.map": "{}",
      };
      for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
      const env = { ...process.env, CHEER_DEBUG: debug };
      const { stdout, stderr } = Bun.spawnSync(
        [process.execPath, "--preload", join(folder, "preload.mjs"), join(folder, "app.mjs")],
        { env },
      );
      expect({ stdout: `${stdout}`, stderr: `${stderr}` }).toEqual({ stdout: "Error: started\n", stderr: "" });
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
);
