import { expect, test } from "bun:test";
import { join } from "node:path";
import { CliError } from "../../../src/core/command/errors.ts";
import { planBuild } from "../../../src/ship/build/plan.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const project = (manifest, files) => folder({ "package.json": manifest, "src/main.ts": "", ...files });

test("the defaults come from the project, also from a folder inside it", () => {
  const root = project({ name: "@acme/tool", cheer: { assets: ["data"] } }, { "data/a": "", "src/b": "" });
  expect(planBuild({ cwd: join(root, "src"), assets: ["b", "../data/"] })).toMatchObject({
    root,
    entry: join(root, "src/main.ts"),
    name: "tool",
    outdir: join(root, "dist"),
    assets: [join(root, "data"), join(root, "src/b")],
  });
});

test.each(["run.ts", { tool: "run.ts" }])("without src/main.ts the entry is the one bin: %j", (bin) => {
  const cwd = folder({ "package.json": { bin }, "run.ts": "" });
  expect(planBuild({ cwd }).entry).toBe(join(cwd, "run.ts"));
});

test("outside a project the entry gives the name", () => {
  const cwd = folder({ "scripts/greet.ts": "" });
  expect(planBuild({ cwd, entry: "scripts/greet.ts" })).toMatchObject({ name: "greet", outdir: join(cwd, "dist") });
});

test.each([
  [{ bin: { acme: "x" } }, {}, "cli", 1],
  [{ bin: { acme: "x", cli: "x" } }, {}, "cli", 0],
  [{ bin: "x" }, {}, "cli", 0],
  [{ bin: { acme: "x" }, cheer: { name: "acme" } }, {}, "acme", 0],
  [{ bin: { acme: "x" }, cheer: { name: "acme" } }, { name: "other" }, "other", 0],
])("@acme/cli with %j and %j is called %s, with %d warnings", (manifest, options, name, count) => {
  const plan = planBuild({ cwd: project({ name: "@acme/cli", ...manifest }), ...options });
  expect(plan).toMatchObject({ name, warnings: Array(count).fill(expect.stringMatching(/"cli".*"acme".*--name/)) });
});

test("a package.json may start with a byte-order mark", () => {
  expect(planBuild({ cwd: project('\uFEFF{ "name": "tool" }') }).name).toBe("tool");
});

test.each([
  [{}, { entry: "nope.ts" }, "there is no file"],
  [{}, { entry: "src" }, "there is no file"],
  [{}, { name: "../up" }, "cannot be the name of a file"],
  [{ name: ".." }, {}, "cannot be the name of a file"],
  [{}, { targets: ["plan9"] }, 'unknown target "plan9"'],
  [{}, { assets: ["nope"] }, "there is no asset"],
  [{}, { assets: ["a/data", "b/data"] }, "have the same name"],
  ["{", {}, "cannot read"],
  ["[]", {}, "must hold an object"],
  [{ name: 1 }, {}, '"name" must be a string'],
  [{ cheer: { name: 1 } }, {}, '"cheer.name" must be a string'],
  [{ cheer: { asset: [] } }, {}, 'no setting "asset"'],
  [{ cheer: { assets: "a" } }, {}, '"cheer.assets" must be a list'],
])("refuses %j with %j", (manifest, options, message) => {
  const plan = () => planBuild({ cwd: project(manifest, { "a/data": "", "b/data": "" }), ...options });
  expect(plan).toThrow(CliError);
  expect(plan).toThrow(message);
});
