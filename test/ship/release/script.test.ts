import { expect, setDefaultTimeout, test } from "bun:test";
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { checkout, machineWith, slow } from "../../support/package.ts";
import { exec, sandbox, succeed } from "../../support/sandbox.ts";
import { testInAll, testWith } from "../../support/tools.ts";

setDefaultTimeout(slow);
const folder = sandbox();

async function release({ manifest, root = "", before = "", files, env }) {
  const cwd = folder({
    "package.json": { name: "app", version: "1.0.0", ...manifest },
    "node_modules/plain/index.js": "",
    "src/cli.ts": `import { command } from "create-cheer";
      export default command("app")${root}.run(() => process.exit(7));`,
    "src/main.ts": `import { main } from "create-cheer"; import root from "./cli.ts"; ${before}; await main(root);`,
    ...files,
  });
  symlinkSync(checkout, join(cwd, "node_modules/create-cheer"));
  const argv = [process.execPath, join(checkout, "src/create/main.ts"), "release", "--script"];
  const { stderr, exitCode } = await exec(argv, { cwd, env });
  return { stderr, exitCode, tarball: join(cwd, "dist/release/npm/app-1.0.0.tgz") };
}

async function refusesToStart(runtime, tools) {
  const { stderr, exitCode, tarball } = await release({
    manifest: { cheer: { allowUnresolved: [""] } },
    before: "await import(process.env.NO_SUCH_VARIABLE ?? String.raw`plain`.trim())",
    env: machineWith(folder(), tools),
  });
  expect(stderr).toMatch(new RegExp(`does not start on ${runtime}.*Cannot find.*plain`, "s"));
  expect([exitCode, existsSync(tarball)]).toEqual([1, false]);
}

testWith("node")("a script that needs the project's node_modules is not released", () =>
  refusesToStart("Node", ["node"]),
);
testInAll("without Node, the script is tried on Bun", () => refusesToStart("Bun", []));

testInAll.each([
  [".config()", true],
  ["", false],
])("with %j, whether a release has the config file's schema is %p", async (call, hasSchema) => {
  const { exitCode, tarball } = await release({ root: `.option("port", { type: "integer" })${call}` });
  const schema = Bun.file(join(tarball, "../../app.schema.json"));
  expect([exitCode, await schema.exists()]).toEqual([0, hasSchema]);
  if (hasSchema) expect(await schema.json()).toMatchObject({ properties: { port: {} } });
});

const addon = { files: { "src/a.node": "addon" }, before: 'if (process.env.NO_SUCH_VARIABLE) require("./a.node")' };

test("what the package leaves out, or cannot do, is a warning", async () => {
  const { stderr, exitCode } = await release({
    ...addon,
    manifest: { main: "lib.js", exports: "./lib.js", bin: { app: "src/main.ts", other: "other.js" } },
    root: '.subcommand(command("up").option("envFile", { short: "e" }).run(() => {}))',
  });
  expect(stderr).toContain('leaves out "main", "exports", the bin "other" of package.json');
  expect(stderr).toContain("Node takes --env-file for its own");
  expect(stderr).toContain('set "os" and "cpu"');
  expect(exitCode).toBe(0);
});

testInAll("the package has the project's platforms, and near misses are no warning", async () => {
  const platform = { os: ["linux"], cpu: ["x64"], libc: ["glibc"] };
  const { stderr, tarball } = await release({
    ...addon,
    manifest: { ...platform, main: "index.js", bin: { app: "src/main.ts" } },
    root: '.option("envFiles", { help: "Like --env-file" })',
  });
  expect(stderr).not.toMatch(/leaves out|Node takes|"os"/);
  expect(JSON.parse(await succeed(["tar", "-xzOf", tarball, "package/package.json"]))).toMatchObject(platform);
});

testInAll("the package has every licence file, in any language, and no code that is named like one", async () => {
  const licences = ["LICENCE-français.txt", "LICENSE", "LICENSE-MIT", "LICENSE-日本語.md", "LICENSE.zh-CN.md"];
  const files = Object.fromEntries([...licences, "license.js", "license-check.test.ts"].map((name) => [name, "text"]));
  const packed = await new Bun.Archive(await Bun.file((await release({ files })).tarball).bytes()).files();
  expect([...packed.keys()].filter((path) => /licen/i.test(path)).sort()).toEqual(
    licences.map((name) => `package/${name}`),
  );
});
