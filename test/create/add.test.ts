import { expect, test } from "bun:test";
import { chmodSync, mkdirSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fingerprint } from "../../src/create/project/journal.ts";
import { checkout, slow } from "../support/package.ts";
import { exec, snapshot, succeed, writeFiles } from "../support/sandbox.ts";
import { testWith } from "../support/tools.ts";
import { changedIn, create, importCommand, projects, textIn } from "./add-project.ts";

const { top, project } = projects();
const leaf = (name) => `${importCommand}export default command("${name}").run(() => {});\n`;
const group = (name, mounts) =>
  `${importCommand}export default command("${name}")${Object.entries(mounts)
    .map(([child, path]) => `\n  .subcommand("${child}", () => import("${path}"))`)
    .join("")};\n`;

async function added(cwd, line) {
  const before = snapshot(cwd);
  expect(await create(line, cwd)).toMatchObject({ exitCode: 0 });
  return changedIn(cwd, before).filter((path) => !(path in before));
}

test.each([
  ["cmd/db.ts", "cmd/db-list-all.ts", "cmd/my-keys.ts", "cmd/my-keys-add.ts"],
  ["cmd/db.ts", "cmd/db/list-all.ts", "cmd/my-keys.ts", "cmd/my-keys/add.ts"],
  ["cmd/db/index.ts", "cmd/db/list-all.ts", "cmd/my-keys/index.ts", "cmd/my-keys/add.ts"],
  ["db.ts", "dbListAll.ts", "myKeys.ts", "myKeysAdd.ts"],
  ["cmd/db.ts", "cmd/db_list_all.ts", "cmd/my_keys.ts", "cmd/my_keys_add.ts"],
  ["cmd/DbCommand.ts", "cmd/DbListAllCommand.ts", "cmd/MyKeysCommand.ts", "cmd/MyKeysAddCommand.ts"],
  ["db.cmd.ts", "db.list-all.cmd.ts", "my-keys.cmd.ts", "my-keys.add.cmd.ts"],
  ["cmd/db.ts", "cmd/list-all.ts", "cmd/my-keys.ts", "cmd/add.ts"],
])("beside %s and %s, it writes %s and %s", async (db, list, ...expected) => {
  const cwd = project({
    "src/cli.ts": group("tool", { db: `./${db}` }),
    [`src/${db}`]: group("db", { "list-all": `./${"../".repeat(db.split("/").length - 1)}${list}` }),
    [`src/${list}`]: leaf("list-all"),
  });
  expect((await added(cwd, "add my-keys add")).slice(0, 2)).toEqual(expected.map((path) => `src/${path}`).sort());
});

test("it keeps to tabs, single quotes, CRLF, no semicolons, tight braces and a byte-order mark", async () => {
  const crlf = (...lines) => `${lines.join("\r\n")}\r\n`;
  const start = "import {command} from 'create-cheer'";
  const cwd = project({
    "src/main.ts": "import {main} from 'create-cheer'\nimport cli from './cli'\nmain(cli)\n",
    "src/cli.ts": crlf(`\uFEFF${start}`, "export default command('t')", "\t.option('a')"),
  });
  await added(cwd, "add x --about X");
  expect(textIn(cwd, "src/cli.ts")).toBe(
    crlf(`\uFEFF${start}`, "export const app = command('t')", "\t.option('a')", "") +
      crlf("export default app.subcommand('x', () => import('./commands/x'), {about: 'X'})"),
  );
  expect(textIn(cwd, "src/commands/x.ts")).toBe(
    crlf(start, "import type {app} from '../cli'", "", "// Set this command's `about` in ../cli.ts, not here.") +
      crlf("export default command('x')", "\t.inherits<typeof app>()") +
      crlf("\t.run((_args, {print}) => {", "\t\tprint('x is not written yet')", "\t})"),
  );
  expect(textIn(cwd, "test/x.test.ts")).toStartWith(crlf("import {expect, test} from 'bun:test'"));
});

const manifest = (test, rest) => ({ "package.json": { type: "module", scripts: { test }, ...rest } });

test.each([
  [{ "spec/a.spec.ts": 'import { it } from "vitest";' }, "spec/x.spec.ts", '"vitest"', "await run("],
  [{ "src/a.test.ts": 'import "bun:test";' }, "src/commands/x.test.ts", '"bun:test"', '"../cli.ts"'],
  [{ "test/a.test.ts": 'import "node:test";' }, "test/x.test.ts", "assert.equal", 'spawnSync("bun"'],
  [{ "test/a.js": 'import "ava";' }, "test/x.js", "t.is(", "spawnSync"],
  [manifest("vitest run"), "test/x.test.ts", '"vitest"', "await run("],
  [{ ...manifest("mocha"), "test/a.js": 'it("a");' }, "test/x.js", 'it("x runs"', "import assert"],
  [manifest("mocha"), "test/x.test.js", 'it("x runs"', "spawnSync"],
  [manifest("jest", { type: "commonjs" }), "test/x.test.js", "expect(", 'require("node:child_process")'],
  [{ "tsconfig.json": { compilerOptions: { types: [] } } }, "test/x.test.js", '"bun:test"', "await run("],
])("with %j the test is %s", async (files, path, ...texts) => {
  const cwd = project(files);
  expect(await added(cwd, "add x")).toContain(path);
  for (const text of texts) expect(textIn(cwd, path)).toContain(text);
});

const toPaste = '  .subcommand("x", () => import("./commands/x.ts"))\n';

test.each(
  [
    ['const make = () => command("t");\nexport default make().run(() => {});', "cli.ts:3 builds the command"],
    ['let cli = command("t");\ncli = cli.about("a");\nexport default cli;', "cli.ts:2 does not define cli as"],
    ['import { app } from "@acme/app";\nexport default app.about("a");', "from @acme/app"],
    ['import plugin from "plugin";\nexport default command("t").include(plugin);', "cli.ts:3 includes a command"],
    ['export default command("t").subcommand(make());', "whose name add cannot tell"],
    ['export default command("t").argument("a").validate(({ a }) => a.trim());', "may read the command's arguments"],
    ['export default command("t").argument("a").validate(check);', "may read the command's arguments"],
    ['export default command("t").run(() => {', "cannot be parsed"],
    ['export { default } from "./cli.ts";', "cannot follow"],
    [Buffer.from(`${importCommand}// \xe9\nexport default command("t");`, "latin1"), "is not UTF-8"],
    [`/*${" ".repeat(1 << 20)}*/`, "larger than 1 MiB"],
  ].map(([code, reason]) => [reason, code]),
)("it prints the line to paste: %s", async (reason, code) => {
  const cwd = project({ "src/cli.ts": typeof code === "string" ? importCommand + code : code });
  const before = snapshot(cwd);
  const { stdout, stderr, exitCode } = await create("add x", cwd);
  expect(stderr).toContain(reason);
  expect([stdout, exitCode]).toEqual([expect.stringContaining(toPaste), 0]);
  expect(changedIn(cwd, before)).toEqual(["src/commands/x.ts", "test/x.test.ts"]);
  // A second try writes no second copy.
  expect(await create("add x", cwd)).toMatchObject({ stderr: expect.stringContaining("already holds"), exitCode: 1 });
});

test("where NodeNext makes a .ts file CommonJS, the command is an .mts file", async () => {
  const cwd = project({
    "package.json": {},
    "tsconfig.json": { compilerOptions: { module: "NodeNext" } },
    "src/main.ts": 'import { main } from "create-cheer";\nimport cli from "./cli.js";\nmain(cli);\n',
  });
  expect(await added(cwd, "add x")).toContain("src/commands/x.mts");
  expect(textIn(cwd, "src/cli.ts")).toContain('import("./commands/x.mjs")');
});

test("a group that the user had to mount takes more commands", async () => {
  const cwd = project({ "src/cli.ts": "export default make();" });
  await create("add db backup", cwd);
  expect(await create("add db restore", cwd)).toMatchObject({ stderr: "", exitCode: 0 });
  expect(textIn(cwd, "src/commands/db.ts")).toContain('.subcommand("restore", () => import("./db-restore.ts")');
});

test("a local variable is not taken for the constant of the same name", async () => {
  const main =
    'import { main } from "create-cheer";\nimport cli from "./cli.ts";\nexport const go = (cli) => main(cli);';
  expect((await create("add x", project({ "src/main.ts": main }))).stderr).toContain("local variable");
});

const crowded = {
  "src/cli.ts": `${importCommand}export default command("t")
  .subcommand("db", () => import("./db.ts"), { aliases: ["d"] })
  .subcommand(command("list").aliases("ls").run(() => {}))
  .subcommand("completion", () => import("create-cheer/completion"));`,
  "src/db.ts": leaf("db"),
};

test.each([
  [["db"], "'db' already exists", 1],
  [["d"], "alias of 'db'", 1],
  [["ls"], "alias of 'list'", 1],
  [["DB", "x"], "differs only in case", 1],
  [["LS"], "differs only in case", 1],
  [["completion", "x"], "Cheer's own", 1],
  [["x", "--entry", "nope.ts"], "there is no file", 1],
  [["x", "--entry", "src/db.ts"], "does not call", 1],
  [["x", "--entry", "../tsconfig.json"], "outside this project", 1],
  [[], "needs a name", 2],
  [["db/backup"], "each word", 2],
  [["db backup"], "each word", 2],
  [["..\\x"], "each word", 2],
  [[".."], "starts with a letter", 2],
  [[""], "starts with a letter", 2],
  [["--", "-x"], "starts with a letter", 2],
  [['a"b'], "starts with a letter", 2],
  [["db", "help"], "its own help", 2],
  [["x".repeat(201)], "200 bytes", 2],
  [["x", "--about", "a\nb"], "one line", 2],
  [["x", "--template", "devtool"], "for a new project", 2],
])("add %j is refused and changes nothing", async (words, message, exitCode) => {
  const cwd = project(crowded);
  const before = snapshot(cwd);
  const stderr = expect.stringContaining(message);
  expect(await create(["add", ...words], cwd)).toMatchObject({ stdout: "", stderr, exitCode });
  expect(snapshot(cwd)).toEqual(before);
});

test("it says so when there is no project, or no program", async () => {
  expect((await create("add x", top)).stderr).toContain("is not in a project");
  expect((await create("add x", project({ "src/main.ts": "" }))).stderr).toContain("create-cheer init");
});

test("a file, a link or a folder of the same name stays, in any case and with any extension", async () => {
  const cwd = project({ "src/commands/X.js": "mine", "src/commands/x-command.ts/.keep": "", "test/.keep": "" });
  symlinkSync("nowhere", join(cwd, "test/x.test.ts"));
  expect(await added(cwd, "add x")).toEqual(["src/commands/x-command-2.ts", "test/x-command.test.ts"]);
});

test("a failure to write takes everything back", async () => {
  const cwd = project({ test: "a file" });
  const before = snapshot(cwd);
  const stderr = expect.stringContaining(`cannot write ${join(cwd, "test/x.test.ts")}: a file is in the way`);
  expect(await create("add x", cwd)).toMatchObject({ stderr, exitCode: 1 });
  expect(snapshot(cwd)).toEqual(before);
});

test("after a kill, it takes the half-made change back and starts again", async () => {
  const files = [{ path: "src/commands/x.ts", after: fingerprint("x.ts", leaf("x")) }];
  const journal = { version: 1, pid: process.pid, files, lockfiles: [], modules: [], obsolete: [], folders: [] };
  const cwd = project({
    "src/commands/x.ts": leaf("x"),
    ".create-cheer-unfinished/journal.json": journal,
    ".create-cheer-lock": `${process.pid}`,
  });
  expect((await create("add x", cwd)).stdout).toStartWith("Wrote src/commands/x.ts\n");
  expect(readdirSync(cwd).filter((name) => name.startsWith("."))).toEqual([]);
});

test(
  "several runs at once each mount their command",
  async () => {
    const [cwd, names] = [project(), ["a", "b", "c", "d"]];
    const main = join(checkout, "src/create/main.ts");
    await Promise.all(names.map((name) => succeed([process.execPath, main, "add", name], { cwd })));
    for (const name of names) expect(textIn(cwd, "src/cli.ts")).toContain(`.subcommand("${name}"`);
  },
  slow,
);

test("it works from a subfolder, and the parent keeps its mode", async () => {
  const cwd = project();
  chmodSync(join(cwd, "src/cli.ts"), 0o750);
  expect((await create("add x", join(cwd, "src"))).stdout).toBe(
    "Wrote commands/x.ts\nWrote ../test/x.test.ts\nChanged cli.ts\n\nNext:\n\n  cd ..\n  bun start x\n  bun test\n",
  );
  expect(statSync(join(cwd, "src/cli.ts")).mode & 0o777).toBe(0o750);
});

test("--entry chooses among several programs", async () => {
  const other = 'import { command, main } from "create-cheer";\nawait main(command("b").run(() => {}));\n';
  const cwd = project({ "admin/main.ts": other });
  expect(await added(cwd, "add x")).toContain("src/commands/x.ts");
  expect(await added(cwd, "add y --entry admin/main.ts")).toContain("admin/commands/y.ts");
});

testWith("git").each(["\n", ""])("--dry-run writes nothing, and prints a diff of what add does (%j)", async (end) => {
  const chain = `command("t")\n  .option("a")\n${'  .example("t")\n'.repeat(6)}  .run(() => {\n  });`;
  const files = { "src/cli.ts": `${importCommand}\nexport default ${chain}${end}` };
  const [dry, real] = [project(files), project(files)];
  const before = snapshot(dry);
  const { stdout } = await create("add db backup --dry-run", dry);
  expect(snapshot(dry)).toEqual(before);
  await succeed(["git", "apply"], { cwd: dry, stdin: stdout });
  await create("add db backup", real);
  expect(snapshot(dry)).toEqual(snapshot(real));
});

test.each([
  ["JavaScript", { "package.json": { name: "a", type: "module" } }, "test/db-backup.test.js"],
  ["CommonJS", { "package.json": { name: "a" } }, "test/db-backup.test.mjs"],
  ["TypeScript", { "package.json": { name: "a", devDependencies: { typescript: "5" } } }, "test/db-backup.test.mjs"],
])(
  "after init in a %s project, the new test passes",
  async (name, files, path) => {
    mkdirSync(join(top, name));
    const cwd = writeFiles(join(top, name), files);
    await create("init --framework * --no-install", cwd);
    expect(await added(cwd, "add db backup")).toContain(path);
    expect((await exec([process.execPath, "test"], { cwd })).stderr).toContain(" 1 pass\n 0 fail");
  },
  slow,
);

test.each([
  ["completion", 'import("create-cheer/completion")'],
  ["update", "updateCommand({ url })"],
  ["sync", "'sync' is no longer read as an argument"],
])("add %s has a note", async (word, note) => {
  const cli = `${importCommand}export default command("tool").argument("name").run(() => {});\n`;
  const { stdout, stderr } = await create(["add", word], project({ "src/cli.ts": cli }));
  expect((stdout + stderr).replace(/\s+/g, " ")).toContain(note);
});
