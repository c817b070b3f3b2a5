// What `add` writes must survive the author's next step: an edit, the formatter, or a run through path aliases.
import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatterWidth } from "../../src/create/add/formatter.ts";
import { checkout, slow } from "../support/package.ts";
import { exec, succeed } from "../support/sandbox.ts";
import { testFirst } from "../support/tools.ts";
import { create, importCommand, projects, textIn } from "./add-project.ts";

const { project } = projects();
const help = async (cwd, ...words) => (await exec([process.execPath, "src/main.ts", ...words, "-h"], { cwd })).stdout;

async function add(cwd, ...words) {
  expect(await create(["add", ...words], cwd)).toMatchObject({ stderr: "", exitCode: 0 });
}

test("the placeholder about of a command and of its group can be rewritten in their own files", async () => {
  const cwd = project();
  await add(cwd, "db", "clean");
  for (const name of ["db", "db-clean"]) {
    const path = `src/commands/${name}.ts`;
    writeFileSync(join(cwd, path), textIn(cwd, path).replace(/\.about\(".*"\)/, `.about("All about ${name}")`));
  }
  expect(await help(cwd)).toMatch(/db +All about db\n/);
  expect(await help(cwd, "db")).toMatch(/clean +All about db-clean\n/);
  expect(await help(cwd, "db", "clean")).toStartWith("All about db-clean\n");
});

test("with --about, help does not load the file, and the file says where its about is", async () => {
  const cwd = project();
  await add(cwd, "clean", "--about", "Tidy up");
  expect(textIn(cwd, "src/commands/clean.ts")).toContain("`about` in ../cli.ts");
  writeFileSync(join(cwd, "src/commands/clean.ts"), 'throw new Error("loaded");');
  expect(await help(cwd)).toMatch(/clean +Tidy up\n/);
});

test.each([
  "interface A { m<const T>(a: T): T; <const U>(a: U): U; new <const V>(a: V): V }",
  "type A = <const T extends string[], const U>(a: T) => U;",
  "class A<const T, in out U> { m<const V>(a: V) {} }",
])("a parent can hold %s", async (code) => {
  const cwd = project({ "src/cli.ts": `${importCommand}${code}\nexport default command("t");\n` });
  await add(cwd, "x");
  expect(textIn(cwd, "src/cli.ts")).toContain('.subcommand("x"');
});

const options = (compilerOptions) => ({ "tsconfig.json": { compilerOptions } });
const subpaths = (imports) => ({ "package.json": { type: "module", imports } });

test.each([
  ["@/NAME.ts", options({ paths: { "@/*": ["./gone/*", "./src/*"] } })],
  ["~/NAME", options({ baseUrl: "src", paths: { "~/*": ["*"] } })],
  ["src/NAME.js", options({ baseUrl: "." })],
  [
    "@app/NAME",
    {
      "tsconfig.json": { extends: "./config/base.json" },
      "config/base.json": { compilerOptions: { paths: { "@*": ["../gone/*"], "@app/*": ["../src/*"] } } },
    },
  ],
  ["#src/NAME.ts", subpaths({ "#src/*": "./src/*" })],
  ["#NAME", subpaths({ "#*": "./src/*.ts" })],
])("it follows and writes imports like %s", async (form, files) => {
  const from = (name) => `"${form.replace("NAME", name)}"`;
  const cwd = project({
    ...files,
    "src/main.ts": `import { main } from "create-cheer";\nimport cli from ${from("cli")};\nawait main(cli);\n`,
    "src/app.ts": `${importCommand}export const app = command("t").option("a");\n`,
    "src/cli.ts": `import { app } from ${from("app")};\nexport default app.subcommand("db", () => import(${from("cmd/db")}));\n`,
    "src/cmd/db.ts": `${importCommand}export default command("db").run(() => {});\n`,
  });
  await add(cwd, "x");
  await add(cwd, "db", "y");
  expect(textIn(cwd, "src/cli.ts")).toContain(`import(${from("cmd/x")})`);
  expect(textIn(cwd, "src/cmd/x.ts")).toContain(`import type { app } from ${from("app")};`);
  expect((await exec([process.execPath, "test"], { cwd })).stderr).toContain(" 2 pass\n 0 fail");
});

test.each([
  [{}, undefined],
  [{ "biome.jsonc": "// Mine\n{}" }, 80],
  [{ "biome.json": { formatter: { lineWidth: 90 }, javascript: { formatter: { lineWidth: 110 } } } }, 110],
  [{ "biome.json": { extends: ["shared"] } }, undefined],
  [{ ".prettierrc": "printWidth: 90" }, 90],
  [{ ".prettierrc.json": { semi: false } }, 80],
  [{ "package.json": { prettier: { printWidth: 100 } } }, 100],
  [{ "package.json": { prettier: "shared" } }, undefined],
])("with %j the formatter's width is %p", (files, width) => {
  expect(formatterWidth(project(files))).toBe(width);
});

testFirst(1).each([
  [{}],
  [{ formatter: { indentStyle: "space", lineWidth: 120 } }],
  [{ javascript: { formatter: { quoteStyle: "single", semicolons: "asNeeded", trailingCommas: "none" } } }],
])(
  "Biome with %j has nothing to change afterwards",
  async (settings) => {
    const option = '.option("a", {\nhelp: "A" })';
    const cwd = project({
      "biome.json": settings,
      "src/cli.ts": `${importCommand}\nexport default command("t")${option}.about("T").run(() => {});\n`,
    });
    const biome = [process.execPath, join(checkout, "node_modules/.bin/biome"), "format", "src"];
    await succeed([...biome, "--write"], { cwd });
    const long = "Copy the whole database to a file that restore can read";
    for (const words of [["a", "--about", long], ["b"], ["db", "backup", "--about", long], ["c", "--about", "C"]]) {
      await add(cwd, ...words);
      const { stderr, exitCode } = await exec([...biome, "test"], { cwd });
      expect([stderr, exitCode]).toEqual([expect.not.stringContaining("would have printed"), 0]);
    }
  },
  slow,
);
