import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import cli from "../../src/create/cli.ts";
import { check } from "../../src/index.ts";
import { run } from "../../src/testing/index.ts";
import { machineWith } from "../support/package.ts";
import { sandbox, snapshot, succeed } from "../support/sandbox.ts";
import { testWith } from "../support/tools.ts";

const folder = sandbox();
const withBun = machineWith(folder(), ["bun", "git"]);
const create = (args, cwd, env = withBun) => run(cli, [...args, "--no-install"], { cwd, env });
const manifestIn = (...path) => JSON.parse(readFileSync(join(...path, "package.json"), "utf8"));

test("the commands are well defined", async () => {
  await check(cli);
});

test.each([
  [["app"], "app", "app"],
  [["new", "app"], "app", "app"],
  [["--name", "tool", "new", "a/b"], "a/b", "tool"],
  [["new", "biuld"], "biuld", "biuld"],
  [["./biuld"], "biuld", "biuld"],
  [["new", "build"], "build", "build"],
  [["web"], "web", "web"],
  [["--yes"], "my-app", "my-app"],
  [["new", "--name", "@acme/tool"], "tool", "@acme/tool"],
])("%j makes %s, a package called %s", async (args, dir, name) => {
  const cwd = folder();
  expect(await create(args, cwd)).toMatchObject({ stdout: expect.stringContaining("  bun install\n"), exitCode: 0 });
  expect(manifestIn(cwd, dir).name).toBe(name);
  expect(existsSync(join(cwd, dir, ".git"))).toBe(true);
});

test.each(["My App", "Ünï çödé", "it's $HOME `id`", "-dash", "a\x1b[2J\nb\u202e"])(
  "for the folder %j it says which name it chose, and gives a cd that works",
  async (dir) => {
    const cwd = folder();
    const { stdout, stderr, output } = await create(["new", `./${dir}`], cwd);
    expect(stderr).toContain(`The package is called ${manifestIn(cwd, dir).name};`);
    expect(output.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    const cd = /^ {2}(cd .*)$/m.exec(stdout)[1];
    expect(await succeed(["bash", "-c", `${cd} && pwd`], { cwd })).toBe(`${join(cwd, dir)}\n`);
  },
);

test("a folder with only .git counts as empty", async () => {
  const cwd = join(folder({ "Some Tool/.git/keep": "mine" }), "Some Tool");
  expect(await create(["."], cwd)).toMatchObject({ stdout: expect.not.stringContaining("cd "), exitCode: 0 });
  expect(manifestIn(cwd).name).toBe("some-tool");
  expect(readFileSync(join(cwd, ".git/keep"), "utf8")).toBe("mine");
});

test.each([
  [[], "DIR", 2],
  [["new"], "DIR", 2],
  [["new", ""], "DIR is empty", 2],
  [["app", "--template", "nope"], "greeter", 2],
  [["app", "--template", "shared"], "greeter", 2],
  [["app", "--name", "Bad Name"], "lower-case", 2],
  [["app", "--name", "create-cheer"], "will depend on", 2],
  [["app", "--framework", ""], "must not be empty", 2],
  [["biuld"], "'build'", 2],
  [["relase"], "'release'", 2],
  [["nwe"], "'new'", 2],
  [["Build"], "'build'", 2],
  [["full"], "already holds .env", 1],
  [["."], "already holds file, full, link", 1],
  [["file"], "it is a file", 1],
  [["file/app"], "part of its path is a file", 1],
  [["link"], "leads nowhere", 1],
  [["link/app"], "cannot write", 1],
  [["x".repeat(300)], "ENAMETOOLONG", 1],
])("%j is refused and changes nothing", async (args, message, exitCode) => {
  const cwd = folder({ "full/.env": "mine", file: "mine" });
  symlinkSync("nowhere", join(cwd, "link"));
  const before = snapshot(cwd);
  expect(await create(args, cwd)).toMatchObject({ stdout: "", stderr: expect.stringContaining(message), exitCode });
  expect(snapshot(cwd)).toEqual(before);
});

test("an option of new is not ignored before another command", async () => {
  const result = await run(cli, ["--template", "devtool", "build"], { cwd: folder() });
  expect(result).toMatchObject({ stderr: expect.stringContaining("--template"), exitCode: 2 });
});

test("a missing git is a warning", async () => {
  const result = await create(["app"], folder(), machineWith(folder(), ["bun"]));
  expect(result).toMatchObject({ stderr: expect.stringContaining("warning: git was not found"), exitCode: 0 });
});

test("there is no new repository with --no-git, or inside another", async () => {
  const cwd = folder();
  await create(["a", "--no-git"], cwd);
  await succeed(["git", "init"], { cwd });
  await create(["b"], cwd);
  for (const dir of ["a", "b"]) {
    expect(readdirSync(join(cwd, dir))).toContain("src");
    expect(readdirSync(join(cwd, dir))).not.toContain(".git");
  }
});

test.each(["^1.2.0", "git+https://example.com/cheer.git#v1", "file:/opt/cheer.tgz"])(
  "--framework %s is the dependency",
  async (spec) => {
    const cwd = folder();
    await create(["app", "--framework", spec], cwd);
    expect(manifestIn(cwd, "app").dependencies).toEqual({ "create-cheer": spec });
  },
);

testWith("npm")("without Bun, the project brings its own and speaks of npm", async () => {
  const cwd = folder();
  const { stdout } = await create(["app"], cwd, machineWith(folder(), ["npm"]));
  expect(stdout).toContain("  npm install\n  npm start -- world --loud\n  npm test\n  npm run build\n");
  expect(manifestIn(cwd, "app")).toMatchObject({ devDependencies: { bun: Bun.version }, allowScripts: { bun: true } });
  expect(readFileSync(join(cwd, "app/README.md"), "utf8")).not.toMatch(/^bun /m);
});
