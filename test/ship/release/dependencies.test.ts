// What the npm package of a script asks npm for.
import { expect, setDefaultTimeout, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { planBuild } from "../../../src/ship/build/plan.ts";
import { buildScript } from "../../../src/ship/build/script.ts";
import { dependenciesOf } from "../../../src/ship/release/dependencies.ts";
import { nodeRange } from "../../../src/ship/release/engines.ts";
import { slow } from "../../support/package.ts";
import { sandbox } from "../../support/sandbox.ts";
import { installed } from "../build/programs.ts";

setDefaultTimeout(slow);
const folder = sandbox();

async function listed(manifest, files, main = 'import "a";') {
  const cwd = folder({
    "package.json": { name: "app", cheer: { external: ["a"] }, ...manifest },
    "src/main.ts": main,
    "node_modules/.keep": "",
    ...files,
  });
  if ("packages/a/index.js" in files) symlinkSync(join(cwd, "packages/a"), join(cwd, "node_modules/a"));
  return dependenciesOf(planBuild({ cwd }), (await buildScript({ cwd })).needs);
}
const plain = (name, fields) => installed(name, { "index.js": "globalThis.loaded = 1;" }, fields);
const member = (fields) => ({ "packages/a/index.js": "", "packages/a/package.json": { name: "a", ...fields } });

test.each([
  [{ dependencies: { a: "^1.0.0" } }, plain("a"), { dependencies: { a: "^1.0.0" } }],
  [{ devDependencies: { a: "~1.0" } }, plain("a"), { dependencies: { a: "~1.0" } }],
  [{ optionalDependencies: { a: "1" } }, plain("a"), { optionalDependencies: { a: "1" } }],
  [{ optionalDependencies: { a: "1" } }, {}, { optionalDependencies: { a: "1" } }],
  [{}, plain("a"), { dependencies: { a: "1.0.0" } }],
  [{}, plain("a", { name: "real" }), { dependencies: { a: "npm:real@1.0.0" } }],
  [{ dependencies: { a: "catalog:" } }, plain("a"), { dependencies: { a: "1.0.0" } }],
  [{ dependencies: { a: "workspace:*" } }, member({ version: "2.1.0" }), { dependencies: { a: "2.1.0" } }],
])("case %#: with %j, it has the project's range or the installed version", async (manifest, files, fields) => {
  expect(await listed(manifest, files)).toEqual(fields);
});

test("it has what the script shares and the peers that the project has, but not what npm installs anyway", async () => {
  const peers = { driver: { optional: true }, tool: { optional: true } };
  const files = {
    ...plain("a", { dependencies: { inner: "1", shared: "1" }, peerDependenciesMeta: peers }),
    ...Object.assign({}, ...["inner", "shared", "driver", "tool", "bundled"].map((name) => plain(name))),
  };
  const manifest = { dependencies: { a: "1", driver: "^1", bundled: "1" }, devDependencies: { tool: "1" } };
  expect(await listed(manifest, files, 'import "a"; import "shared"; import "bundled";')).toEqual({
    dependencies: { a: "1", driver: "^1", shared: "1.0.0" },
  });
});

test.each([
  ["workspace:*", member({ version: "1.0.0", private: true }), "it is private"],
  ["*", member({ version: "1.0.0", private: true }), "it is private"],
  ["workspace:*", member(), "it has no version"],
  ["file:../a.tgz", plain("a"), "it comes from file:../a.tgz"],
])("case %#: a package at %s that npm could not install is refused by name", async (range, files, reason) => {
  const message = `a is external, but npm could not install it for your users: ${reason}`;
  await expect(listed({ dependencies: { a: range } }, files)).rejects.toThrow(message);
});

test.each([
  [undefined, ">=20.12.0"],
  [">=22", ">=22"],
  [">=18", ">=20.12.0"],
  [">= 20", ">=20.12.0"],
  ["*", ">=20.12.0"],
  ["^18.19 || ^20.9 || >=22.3", ">=20.12.0 <21.0.0 || >=22.3"],
  ["18 - 24", ">=20.12.0 <25.0.0"],
  ["^16", ">=20.12.0"],
  ["latest", ">=20.12.0"],
])("engines.node %s becomes %s", (node, range) => {
  expect(nodeRange({ engines: { node } })).toBe(range);
});
