// How `add` edits each kind of parent. The last two tests check every project that the others made.
import { expect, test } from "bun:test";
import { join } from "node:path";
import { checkout, slow } from "../support/package.ts";
import { exec } from "../support/sandbox.ts";
import { testInAll } from "../support/tools.ts";
import { create, importCommand, projects, textIn } from "./add-project.ts";

const { top, project } = projects();
const mount = '.subcommand("x", () => import("./commands/x.ts"))';
const base = 'command("tool").option("level", { default: "a" })';
const leaf = 'command("a").run(() => {})';
const root = 'export const app = command("tool").option("level", { default: "a" });\n';
const app = { "src/app.ts": importCommand + root };
const importApp = 'import { app } from "./app.ts";\n';

const exportedApp = 'import type { app } from "../cli.ts"';

test.each([
  [
    "has nothing to inherit",
    'export default command("t").run(() => {});',
    `export default command("t")\n  .run(() => {})\n  ${mount};`,
    undefined,
  ],
  [
    "has options and is the default export",
    `/** The root. */\nexport default ${base}\n  .run(() => {});`,
    `/** The root. */\nexport const app = ${base}\n  .run(() => {});\n\nexport default app\n  ${mount};`,
    exportedApp,
  ],
  [
    "mounts others in the same chain",
    `export default ${base}\n  .subcommand(${leaf});`,
    `export const app = ${base};\n\nexport default app\n  .subcommand(${leaf})\n  ${mount};`,
    exportedApp,
  ],
  [
    "declares an option after a subcommand",
    `export default command("t")\n  .subcommand(${leaf})\n  .option("level", { default: "a" });`,
    `export const app = command("t")\n  .subcommand(${leaf})\n  .option("level", { default: "a" });\n\nexport default app\n  ${mount};`,
    exportedApp,
  ],
  [
    "is a constant that is not exported",
    `const tool = ${base};\nexport default tool;`,
    `export const tool = ${base};\nexport default tool\n  ${mount};`,
    'import type { tool } from "../cli.ts"',
  ],
  [
    "is exported at the end, and app is taken",
    `const app = 1;\nconst cli = ${base};\nexport { app, cli as default };`,
    `const app = 1;\nexport const appBase = ${base};\n\nconst cli = appBase\n  ${mount};\nexport { app, cli as default };`,
    'import type { appBase } from "../cli.ts"',
  ],
  [
    "is exported under another name",
    `const a = ${base};\nexport { a as b };\nexport default a;`,
    `const a = ${base};\nexport { a as b };\nexport default a\n  ${mount};`,
    'import type { b as a } from "../cli.ts"',
  ],
  [
    "has a validate that reads only options",
    `export default ${base}\n  .argument("file")\n  .validate(({ level }) => (level ? undefined : "no"))\n  .run(() => {});`,
    `export const app = ${base}\n  .argument("file");\n\nexport default app\n  ${mount}\n  .validate(({ level }) => (level ? undefined : "no"))\n  .run(() => {});`,
    exportedApp,
  ],
  [
    "has a validate after its subcommands",
    `export default command("t")\n  .argument("file")\n  .subcommand(${leaf})\n  .validate((args) => args.file)\n  .run(() => {});`,
    `export default command("t")\n  .argument("file")\n  .subcommand(${leaf})\n  ${mount}\n  .validate((args) => args.file)\n  .run(() => {});`,
    undefined,
  ],
  [
    "mounts only Cheer's own commands",
    `${importApp}export default app\n  .subcommand("completion", () => import("create-cheer/completion"));`,
    `${importApp}export default app\n  ${mount}\n  .subcommand("completion", () => import("create-cheer/completion"));`,
    'import type { app } from "../app.ts"',
  ],
  [
    "has a summary whose string spans lines",
    `${importApp}export default app.subcommand("a", async () => ({ default: ${leaf} }), {\n  about: \`a\nb\`,\n});`,
    `${importApp}export default app.subcommand("a", async () => ({ default: ${leaf} }), {\n  about: \`a\nb\`,\n})${mount};`,
    'import type { app } from "../app.ts"',
  ],
  [
    "ends in a comment",
    `${importApp}export default app\n  .subcommand(${leaf}); // The first.`,
    `${importApp}export default app\n  .subcommand(${leaf}) // The first.\n  ${mount};`,
    'import type { app } from "../app.ts"',
  ],
  [
    "is among text that looks like code",
    `// export default command("no").subcommand("x", y)\nexport const text = \`\n\texport default app.subcommand("x")\`;\nexport default command("t")\n  .about('.subcommand("x"')\n  /* .option("a") */\n  .run(() => /[)"]/);`,
    `// export default command("no").subcommand("x", y)\nexport const text = \`\n\texport default app.subcommand("x")\`;\nexport default command("t")\n  .about('.subcommand("x"')\n  /* .option("a") */\n  .run(() => /[)"]/)\n  ${mount};`,
    undefined,
  ],
  [
    "is in parentheses, with satisfies",
    `${importApp}export default (app.subcommand(${leaf})) satisfies object;`,
    `${importApp}export default (app\n  .subcommand(${leaf})\n  ${mount}) satisfies object;`,
    'import type { app } from "../app.ts"',
  ],
])("a root that %s", async (_, before, after, inherits) => {
  const cwd = project({ ...app, "src/cli.ts": `${importCommand}${before}\n` });
  expect(await create("add x", cwd)).toMatchObject({ stderr: expect.not.stringContaining("warning"), exitCode: 0 });
  // Whether a short chain stays on one line depends on the file's longest line.
  const joined = (text) => text.replace(/(?<=app|appBase|tool|default a|\(app|\}\)\)?)\n {2}\./g, ".");
  expect(joined(textIn(cwd, "src/cli.ts"))).toBe(joined(`${importCommand}${after}\n`));
  expect(/^import type .*"/m.exec(textIn(cwd, "src/commands/x.ts"))?.[0]).toBe(inherits);
  for (const line of ["add y z", "add x w", "add y v"]) expect((await create(line, cwd)).exitCode).toBe(0);
});

const mountsDb = (how) => `${importApp}${how}\n`;
const lazyDb = mountsDb('export default app.subcommand("db", () => import("./db.ts"));');
const db = (rest) => `${importCommand}import type { app } from "./app.ts";\nexport default command("db")${rest};\n`;

test.each([
  ["is a leaf today", { "src/cli.ts": lazyDb, "src/db.ts": db(".inherits<typeof app>().run(() => {})") }, "app"],
  [
    "has options of its own",
    { "src/cli.ts": lazyDb, "src/db.ts": db('.inherits<typeof app>().option("url").argument("n").run(() => {})') },
    "dbBase",
  ],
  ["inherits nothing", { "src/cli.ts": lazyDb, "src/db.ts": db(".run(() => {})") }, undefined],
  ["is standalone", { "src/cli.ts": lazyDb, "src/db.ts": db(".standalone().run(() => {})") }, undefined],
  [
    "is imported eagerly, through a file that exports it again",
    {
      "src/cli.ts": mountsDb('import { db } from "./all.ts";\nexport default app.subcommand(db);'),
      "src/all.ts": 'export { default as db } from "./db.ts";\n',
      "src/db.ts": db(".inherits<typeof app>().run(() => {})"),
    },
    "app",
  ],
  [
    "is written inside its parent",
    {
      "src/cli.ts":
        importCommand + mountsDb('export default app.subcommand(command("db").option("url").run(() => {}));'),
    },
    "dbBase",
  ],
  [
    "comes from a plug-in in the project",
    {
      "src/cli.ts": mountsDb('import plugin from "./plugin.ts";\nexport default app.include(plugin);'),
      "src/plugin.ts": `${importCommand}export default command("p").subcommand(command("db").run(() => {}));\n`,
    },
    undefined,
  ],
  [
    "is defined in the call of main",
    {
      "src/main.ts": `import * as cheer from "create-cheer";\n\nawait cheer.main(cheer.command("t").option("a").subcommand(cheer.command("db").option("b").run(() => {})));\n`,
    },
    "dbBase",
  ],
  [
    "needs an option",
    { "src/cli.ts": lazyDb, "src/db.ts": db('.option("url", { required: true }).run(() => {})') },
    "dbBase",
  ],
  [
    "needs a login",
    {
      "src/cli.ts": lazyDb,
      "src/db.ts": `${db(".persistentBeforeRun((args) => ({ ...args, user: login() })).run(() => {})")}function login(): string {\n  throw new Error("no");\n}\n`,
    },
    "dbBase",
  ],
])("a group that %s", async (_, files, inherits) => {
  const cwd = project({ ...app, ...files });
  for (const name of ["backup", "restore"]) {
    const { stdout, stderr } = await create(`add db ${name}`, cwd);
    expect(stderr).not.toMatch(/warning|error/);
    const [, file] = /^Wrote (.*)/.exec(stdout);
    expect(file).toEndWith(`db-${name}.ts`);
    expect(/typeof (\w+)/.exec(textIn(cwd, file))?.[1]).toBe(inherits);
  }
});

test("a group can be named by its alias", async () => {
  const cwd = project({ ...app, "src/cli.ts": lazyDb, "src/db.ts": db('.aliases("d").run(() => {})') });
  expect((await create("add d backup", cwd)).stdout).toContain("bun start db backup");
});

test.each([
  "default",
  "class new",
  "command",
  "2fa",
  "db:seed",
  "v1.test",
  "größe",
  "同期",
  "con",
  "index",
  "main",
  "cli",
])("a command can be called %s, and be a group later", async (words) => {
  const cwd = project({ "src/cli.ts": `${importCommand}export default ${base};\n` });
  const { stdout } = await create(["add", ...words.split(" "), "--about", `It's "\\" \${x}`], cwd);
  expect(stdout).not.toMatch(/\/con\.|\.test\.test/);
  expect((await create(`add ${words} more`, cwd)).exitCode).toBe(0);
});

test.each(["greeter", "devtool", "filetool"])("the template %s takes several commands", async (template) => {
  await create(`new ${template} -t ${template} --framework * --no-install --no-git`, top);
  const cwd = join(top, template);
  for (const line of ["add db backup", "add cache clear old", "add sync"]) {
    expect(await create(line, cwd)).toMatchObject({ stderr: expect.not.stringContaining("warning"), exitCode: 0 });
  }
  expect(textIn(cwd, "src/commands/db-backup.ts")).toContain(".inherits<typeof app>()");
  expect(textIn(cwd, "test/db-backup.test.ts")).toContain('await run(cli, ["db", "backup"])');
});

testInAll(
  "every project type-checks",
  async () => {
    const tsc = join(checkout, "node_modules/.bin/tsc");
    expect(await exec([process.execPath, tsc], { cwd: top })).toEqual({ stdout: "", stderr: "", exitCode: 0 });
  },
  slow,
);

test(
  "every test that add wrote passes",
  async () => {
    const all = [...new Bun.Glob("*/test/*.test.ts").scanSync(top)];
    // The templates' own tests compile binaries, and other tests run them.
    const written = all.filter((path) => !/^(greeter|devtool|filetool)\/test\/(cli|binary)/.test(path));
    // A test that starts its program must run in that project.
    const spawning = written.filter((path) => textIn(top, path).includes("spawnSync"));
    const runs = [
      [top, written.filter((path) => !spawning.includes(path))],
      ...spawning.map((path) => [join(top, path, "../.."), [path.replace(/^[^/]+\//, "")]]),
    ];
    for (const [cwd, paths] of runs) {
      const { stderr } = await exec([process.execPath, "test", ...paths.map((path) => `./${path}`)], { cwd });
      expect(stderr).toMatch(new RegExp(` ${paths.length} pass\n 0 fail`));
    }
  },
  slow,
);
