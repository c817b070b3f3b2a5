import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import cli from "../../src/create/cli.ts";
import { check } from "../../src/index.ts";
import { checkout, copyCheckout, machineWith } from "../support/package.ts";
import { exec, sandbox, snapshot, succeed } from "../support/sandbox.ts";
import { inAll, testFirst, testInAll, testWith } from "../support/tools.ts";
import { run } from "./packed.ts";

const folder = sandbox();
const withBun = machineWith(folder(), ["bun", "git"]);
const create = (args, cwd, env = withBun) => run([...args, "--no-install"], { cwd, env });
const manifestIn = (...path) => JSON.parse(readFileSync(join(...path, "package.json"), "utf8"));

test("the commands are well defined", async () => {
  await check(cli);
});

testFirst(3).each([
  [["app"], "app", "app"],
  [["new", "app"], "app", "app"],
  [["--name", "tool", "new", "a/b"], "a/b", "tool"],
  [["new", "biuld"], "biuld", "biuld"],
  [["./biuld"], "biuld", "biuld"],
  [["new", "build"], "build", "build"],
  [["web"], "web", "web"],
  [["init"], "init", "init"],
  [["init", "-t", "devtool", "--name", "tool", "-y"], "init", "tool"],
  [["--name", "tool", "init"], "init", "tool"],
  [["add"], "add", "add"],
  [["diff"], "diff", "diff"],
  [["keygen"], "keygen", "keygen"],
  [["--name", "tool", "keygen", "-t", "devtool", "-y"], "keygen", "tool"],
  [["keygn"], "keygn", "keygn"],
  [["inti"], "inti", "inti"],
  [["unit"], "unit", "unit"],
  [["app/"], "app", "app"],
  [["a/../app/."], "app", "app"],
  [["--yes"], "my-app", "my-app"],
  [["new", "--name", "@acme/tool"], "tool", "@acme/tool"],
])("%j makes %s, a package called %s", async (args, dir, name) => {
  const cwd = folder();
  expect(await create(args, cwd)).toMatchObject({ stdout: expect.stringContaining("  bun install\n"), exitCode: 0 });
  expect(manifestIn(cwd, dir).name).toBe(name);
  expect(existsSync(join(cwd, dir, ".git"))).toBe(true);
});

testFirst(1).each(["My App", "Ünï çödé", ...inAll("it's $HOME `id`", "-dash", "a\x1b[2J\nb\u202e")])(
  "for the folder %j it says which name it chose, and gives a cd that works",
  async (dir) => {
    const cwd = folder();
    const { stdout, stderr } = await create(["new", `./${dir}`], cwd);
    expect(stderr).toContain(`The package is called ${manifestIn(cwd, dir).name};`);
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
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
  const result = await run(["--template", "devtool", "build"], { cwd: folder() });
  expect(result).toMatchObject({ stderr: expect.stringContaining("--template"), exitCode: 2 });
});

test("a missing git is a warning", async () => {
  const result = await create(["app"], folder(), machineWith(folder(), ["bun"]));
  expect(result).toMatchObject({ stderr: expect.stringContaining("warning: git was not found"), exitCode: 0 });
});

testInAll("there is no new repository with --no-git, or inside another", async () => {
  const cwd = folder();
  await create(["a", "--no-git"], cwd);
  await succeed(["git", "init"], { cwd });
  await create(["b"], cwd);
  for (const dir of ["a", "b"]) {
    expect(readdirSync(join(cwd, dir))).toContain("src");
    expect(readdirSync(join(cwd, dir))).not.toContain(".git");
  }
});

test.each(["^1.2.0", ...inAll("git+https://example.com/cheer.git#v1", "file:/opt/cheer.tgz")])(
  "--framework %s is the dependency",
  async (spec) => {
    const cwd = folder();
    await create(["app", "--framework", spec], cwd);
    expect(manifestIn(cwd, "app").dependencies).toEqual({ "create-cheer": spec });
  },
);

testWith("npm")("without Bun, the project brings its own and speaks of npm", async () => {
  const cwd = folder();
  const { stdout, stderr } = await create(["app"], cwd, machineWith(folder(), ["npm"]));
  expect(stderr).toContain("Using npm, with Bun as a dev dependency, since Bun is not on your PATH\n");
  expect(stdout).toContain("  npm install\n  npm start -- world --loud\n  npm test\n  npm run build\n");
  expect(manifestIn(cwd, "app")).toMatchObject({ devDependencies: { bun: Bun.version }, allowScripts: { bun: true } });
  expect(readFileSync(join(cwd, "app/README.md"), "utf8")).not.toMatch(/^bun /m);
});

testInAll("inside another repository it says that GitHub will not see the workflow", async () => {
  const cwd = folder({ ".git/HEAD": "" });
  expect((await create(["new", "packages/cli"], cwd)).stderr).toContain(`move the workflow to the one in ${cwd}\n`);
  expect((await create(["."], folder({ ".git/HEAD": "" }))).stderr).not.toContain("workflow");
});

test.each([
  ["~/app", "home/app"],
  ["./~", "here/~"],
  ...inAll(["link/app", "deep/er/app"], ["file://TOP/my%20app", "my app"], ["seen", "here/seen"]),
])("the folder %s is %s, and finds a --framework from there", async (typed, real) => {
  const top = folder({ "home/.keep": "", "here/cheer.tgz": "", "here/seen/.DS_Store": "", "deep/er/.keep": "" });
  symlinkSync("../deep/er", join(top, "here/link"));
  const args = ["new", typed.replace("TOP", top), "--framework", "cheer.tgz"];
  expect(await create(args, join(top, "here"), { ...withBun, HOME: join(top, "home") })).toMatchObject({ exitCode: 0 });
  const spec = manifestIn(top, real).dependencies["create-cheer"];
  expect(join(top, real, spec.replace("file:", ""))).toBe(join(top, "here/cheer.tgz"));
});

test.each(["~/cheer.tgz", ...inAll("file:~/cheer.tgz", "HOME/cheer.tgz", "file://HOME/cheer.tgz")])(
  "--framework=%s is that file",
  async (typed) => {
    const HOME = folder({ "cheer.tgz": "" });
    await create(["app", `--framework=${typed.replace("HOME", HOME)}`], HOME, { ...withBun, HOME });
    expect(manifestIn(HOME, "app").dependencies).toEqual({ "create-cheer": `file:${HOME}/cheer.tgz` });
  },
);

testInAll("a new member of a workspace speaks of the workspace's package manager", async () => {
  const cwd = folder({ "pnpm-workspace.yaml": "packages: ['{apps,tools}/*', '!apps/old']" });
  expect((await create(["new", "apps/cli"], cwd)).stdout).toContain("  pnpm install\n  pnpm start world --loud\n");
  for (const dir of ["apps/old", "other/cli"])
    expect((await create(["new", dir], cwd)).stdout).toContain("  bun install\n");
});

testInAll(
  "a clone with CRLF in every file makes the same project",
  async () => {
    const clone = await copyCheckout(folder());
    for (const path of new Bun.Glob("**").scanSync({ cwd: clone, dot: true })) {
      writeFileSync(join(clone, path), readFileSync(join(clone, path), "utf8").replaceAll("\n", "\r\n"));
    }
    symlinkSync(join(checkout, "node_modules"), join(clone, "node_modules"));
    const [fromClone, fromTarball, args] = [folder(), folder(), ["app", "--no-git", "--no-install"]];
    await succeed([process.execPath, join(clone, "src/create/main.ts"), ...args], { cwd: fromClone, env: withBun });
    await run(args, { cwd: fromTarball, env: withBun });
    expect(snapshot(fromClone)).toEqual(snapshot(fromTarball));
  },
  120_000,
);

test("git checks every file out with LF", async () => {
  const { stdout } = await exec(["git", "-c", "core.autocrlf=true", "ls-files", "--eol"], { cwd: checkout });
  expect(stdout).toContain("src/create/launcher.js");
  expect(stdout.split("\n").filter((line) => line && !line.includes("eol=lf"))).toEqual([]);
});
