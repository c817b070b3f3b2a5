// The musl binaries, and under Wine the Windows ones.
import { beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { templateNames } from "../../src/create/project/templates.ts";
import { checkout, installPackage, pack, slow } from "../support/package.ts";
import { exec, sandbox, succeed, writeFiles } from "../support/sandbox.ts";
import { underWine } from "./root.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const { scaffold } = await installPackage(folder());

const work = folder();
for (const template of ["greeter", "devtool"]) {
  await scaffold(["new", template, "--template", template], work);
  await scaffold(["build", "--target", "windows-x64,linux-x64-musl", "--outdir", work], join(work, template));
}
await scaffold(["new", "filetool", "--template", "filetool"], work);

/** What each template's binary must do, as [template, words, stdout, part of stderr, exit code]. */
const behaviour = [
  ["greeter", "wörld --loud", "HELLO, WÖRLD!\n", "", 0],
  ["greeter", "world --times 11", "", "must be 1-10", 2],
  ["devtool", "db migrate --target 1", "Applied 1 create-users\nThe database is at version 1\n", "", 0],
  ["devtool", "db migrat", "", "migrate", 2],
];
const expected = (stdout, stderr, exitCode) => ({
  stdout,
  stderr: stderr && expect.stringContaining(stderr),
  exitCode,
});

describe("with musl", () => {
  const libraries = folder();
  beforeAll(async () => {
    const source = join(checkout, ".ci/musl-stand-ins.c");
    await succeed(["gcc", "-shared", "-fPIC", "-nostdlib", "-o", "stand-ins.so", source], { cwd: libraries });
    for (const name of ["libstdc++.so.6", "libgcc_s.so.1"]) {
      symlinkSync(realpathSync(`/usr/lib/x86_64-linux-gnu/${name}`), join(libraries, name));
    }
    symlinkSync("/lib/ld-musl-x86_64.so.1", join(libraries, "ld-linux-x86-64.so.2"));
  });

  test.each(behaviour)("%s %s", async (template, words, ...result) => {
    const env = { LD_PRELOAD: join(libraries, "stand-ins.so"), LD_LIBRARY_PATH: libraries };
    const argv = [join(work, `${template}-linux-x64-musl`), ...words.split(" ")];
    expect(await exec(argv, { cwd: folder(), env })).toEqual(expected(...result));
  });
});

describe("under Wine", () => {
  const shim = "../home/node_modules/.bin/create-cheer.exe";
  // Wine takes long to start, so all the lines share one session. Each is [folder, command].
  const lines = {
    link: ["home", "../../bin/bun.exe install"],
    new: ["new", `${shim} new 'a\\my app' --no-install`],
    init: ["old", `${shim} init --no-install`],
    node: ["new", `cmd /d /c ..\\\\with-node.cmd`],
    exec: ["programs", "../batch-files-windows-x64.exe"],
    misuse: ["new", `${shim} new --nope`],
    ...Object.fromEntries(
      templateNames.map((name) => [`${name}-tests`, [name, "../../bin/bun.exe test --timeout 60000"]]),
    ),
    ...Object.fromEntries(
      behaviour.map(([template, words], index) => [index, ["new", `../${template}-windows-x64.exe ${words}`]]),
    ),
  };
  const resultOf = (name) => {
    const [stdout, stderr, code] = ["out", "err", "code"].map((part) =>
      readFileSync(join(work, `${name}.${part}`), "utf8"),
    );
    return { stdout, stderr, exitCode: Number(code) };
  };

  beforeAll(async () => {
    writeFiles(work, {
      "home/package.json": { dependencies: { "create-cheer": "file:create-cheer.tgz" } },
      "old/package.json": { name: "old" },
      "new/.keep": "",
      "programs/.keep": "",
      "with-node.cmd":
        "@set PATH=C:\\work\\my tools;C:\\node\r\n@C:\\work\\home\\node_modules\\.bin\\create-cheer.exe app\r\n",
      "my tools/npm.cmd": "@echo %* >npm-was-given\r\n",
    });
    const project = join(work, "greeter");
    writeFiles(project, { "batch-files.ts": readFileSync(join(import.meta.dir, "fixtures/batch-files.ts")) });
    await scaffold(
      ["build", "batch-files.ts", "--name", "batch-files", "--target", "windows-x64", "--outdir", work],
      project,
    );
    // Bun cannot unpack packages under Wine, but it does write the shims of those that are there.
    await pack(join(work, "home"));
    await succeed([process.execPath, "install", "--backend=copyfile"], { cwd: join(work, "home") });
    rmSync(join(work, "home/node_modules/.bin"), { recursive: true });
    const script = Object.entries(lines).map(
      ([name, [cwd, line]]) =>
        `code=0; (cd ${cwd}; wine ${line}) >${name}.out 2>${name}.err || code=$?; echo $code >${name}.code`,
    );
    await underWine(work, script.join("\n"));
    // It may first have to wait for another file's turn under Wine.
  }, 2 * slow);

  test.each(behaviour.map((row, index) => [...row, index]))(
    "%s %s",
    (_template, _words, stdout, stderr, code, index) => {
      expect(resultOf(index)).toEqual(expected(stdout, stderr, code));
    },
  );

  test.each(templateNames)("the tests of %s pass", (name) => {
    expect(resultOf(`${name}-tests`)).toMatchObject({ stderr: expect.stringContaining(" 0 fail"), exitCode: 0 });
  });

  test("new, through Bun's shim, makes a project that works", async () => {
    expect(resultOf("new")).toMatchObject({ stdout: expect.stringContaining('  cd "a\\my app"\n'), exitCode: 0 });
    const cwd = join(work, "new/a/my app");
    await succeed([process.execPath, "install"], { cwd });
    expect(await succeed([process.execPath, "src/main.ts", "you"], { cwd })).toBe("Hello, you!\n");
  });

  test("with only Node, new starts npm, which is a batch file", () => {
    expect(resultOf("node")).toMatchObject({ stdout: expect.stringContaining("  npm test\n"), exitCode: 0 });
    expect(readFileSync(join(work, "new/app/npm-was-given"), "utf8")).toStartWith("install ");
  });

  test("init starts too", () => {
    expect(resultOf("init")).toMatchObject({
      stdout: expect.stringContaining("start: bun src/main.mjs\n"),
      exitCode: 0,
    });
    expect(existsSync(join(work, "old/src/main.mjs"))).toBe(true);
  });

  test("exec passes arguments through batch files as they are, or refuses them, and stops what they start", () => {
    const { words, scripts: _, ...results } = JSON.parse(resultOf("exec").stdout);
    const refused = expect.stringContaining("line break");
    expect(results).toEqual({ direct: words, all: words, each: words, refused, outlived: false });
  });

  test("exec passes over a script in PATH, and gives hints that fit Windows", () => {
    const { stdout, stderr } = resultOf("exec");
    expect(JSON.parse(stdout).scripts).toEqual(["[]", expect.stringContaining("through its interpreter")]);
    expect(stderr).toContain("chcp 65001");
  });

  test("the shim passes on the exit code", () => {
    expect(resultOf("misuse")).toEqual(expected("", "--nope", 2));
  });
});
