// `release` starts what it has built, and ships nothing that cannot start.
import { expect, setDefaultTimeout, test } from "bun:test";
import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { hostTarget } from "../../../src/ship/build/targets.ts";
import { checkout, slow } from "../../support/package.ts";
import { exec, sandbox, succeed } from "../../support/sandbox.ts";
import { inAll, testFirst, testInAll } from "../../support/tools.ts";
import { installed } from "../build/programs.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const binary = ["--target", hostTarget()];

/** Releases a program whose commands `db first` and `db second` are lazy, and begin with this code. */
async function release(words, { first = "", second = "", main = "", files, manifest } = {}) {
  const ran = join(folder(), "ran");
  const lazy = (name, code) => `import { command } from "create-cheer"; ${code}
    export default command("${name}").run(() => Bun.write(${JSON.stringify(ran)}, ""));`;
  const cwd = folder({
    "package.json": { name: "app", version: "1.0.0", type: "module", ...manifest },
    "src/main.ts": `import { main } from "create-cheer"; import root from "./cli.ts"; ${main}; await main(root);`,
    "src/cli.ts": `import { command } from "create-cheer"; import { writeFileSync } from "node:fs";
      export default command("app").persistentBeforeRun(() => writeFileSync(${JSON.stringify(ran)}, ""))
        .subcommand(command("db")
          .subcommand("first", () => import("./first.ts"), { hide: true })
          .subcommand("second", () => import("./second.ts"), { about: "Second" }));`,
    "src/first.ts": lazy("first", first),
    "src/second.ts": lazy("second", second),
    ...installed("fragile", { "index.js": 'require("./" + "part".trim());', "part.js": "" }, { license: "MIT" }),
    ...files,
  });
  symlinkSync(checkout, join(cwd, "node_modules/create-cheer"));
  const XDG_CACHE_HOME = folder();
  const argv = [process.execPath, join(checkout, "src/create/main.ts"), "release", ...words];
  const { stderr, exitCode } = await exec(argv, { cwd, env: { ...process.env, XDG_CACHE_HOME } });
  expect([existsSync(ran), existsSync(join(XDG_CACHE_HOME, "cheer-packages-1"))]).toEqual([false, false]);
  expect(existsSync(join(cwd, "dist/release"))).toBe(exitCode === 0);
  return { stderr, exitCode, cwd };
}

const fragile = 'import "fragile";';
const needsProject = 'import fs from "node:fs"; if (!fs.existsSync("package.json")) process.exit(3);';

testFirst(1).each([
  ["binary", binary, { second: fragile }, "cannot load its command 'db second'"],
  ...inAll(["script", ["--script"], { first: fragile }, "cannot load its command 'db first'"]),
  ["script", ["--script"], { first: needsProject, second: fragile }, "cannot load its command 'db second'"],
  ...inAll(["binary", binary, { main: fragile }, "does not start"]),
])("case %#: a %s that fails where its source does not is refused", async (product, words, code, message) => {
  const { stderr, exitCode } = await release(words, code);
  expect(stderr).toMatch(new RegExp(`error: the ${product} ${message}.*Cannot find module '.*part'`, "s"));
  expect(exitCode).toBe(1);
});

test.each([
  [["--script"], { first: needsProject }, "script cannot load its command 'db first'"],
  ...inAll([["--script"], { main: needsProject }, "script does not start"]),
  ...inAll([binary, { first: needsProject }, "binary cannot load its command 'db first'"]),
])("case %#: one whose source fails there too is released, with a warning", async (words, code, message) => {
  const { stderr, exitCode } = await release(words, code);
  expect(stderr).toMatch(new RegExp(`warning: the ${message}.* in an empty folder, and neither does the source`));
  expect(exitCode).toBe(0);
});

testInAll(
  "with the line from the warning both forms are released, and only the binary has the package's notice",
  async () => {
    const { stderr, exitCode, cwd } = await release(["--script", ...binary, "--external", "fragile"], {
      first: fragile,
    });
    expect(stderr).not.toMatch(/fragile|empty folder/);
    expect(exitCode).toBe(0);
    const notices = (archive) =>
      succeed(["tar", "-xzOf", join(cwd, "dist/release", archive), "--wildcards", "*NOTICES*"]);
    expect(await notices(`app-1.0.0-${hostTarget()}.tar.gz`)).toContain("fragile 1.0.0");
    expect(await notices(join("npm", readdirSync(join(cwd, "dist/release/npm"))[0]))).not.toContain("fragile");
  },
);

const serving = (code) => ({
  "src/main.ts": `import { main } from "create-cheer"; import root from "./cli.ts"; ${code};
    await main(root.subcommand("agent", () => import("create-cheer/mcp")));`,
});

testInAll.each([
  ["a script that prints as it loads", ["--script"], { files: serving('console.log("injecting env")') }, true],
  ["a binary that does", binary, { files: serving('console.log("injecting env")') }, true],
  [
    "a lazy command that prints, which the server diverts",
    binary,
    { files: serving(""), first: "console.log(1);" },
    false,
  ],
  ["a program that is no server", ["--script"], { main: 'console.log("injecting env")' }, false],
])("what would enter an MCP server's stream gets a warning: %s", async (_name, words, code, warns) => {
  const { stderr, exitCode } = await release(words, code);
  if (warns) expect(stderr).toMatch(/warning: the \w+ prints 'injecting env' on stdout as its MCP server starts/);
  else expect(stderr).not.toContain("MCP");
  expect(exitCode).toBe(0);
});

testInAll("without this machine's target, it says that nothing was tried", async () => {
  const { stderr, exitCode } = await release(["--target", "windows-x64"], { first: fragile });
  expect(stderr).toContain("no binary was tried");
  expect(exitCode).toBe(0);
});

testInAll("a crash just after the modules have loaded is a warning", async () => {
  const second = 'setTimeout(() => { throw new Error("the wor" + "ker failed"); }, 50).unref();';
  const { stderr, exitCode } = await release(["--script"], { second });
  expect(stderr).toMatch(/warning: the script crashes.* just after it has loaded/);
  expect(exitCode).toBe(0);
});
