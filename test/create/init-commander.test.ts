// What `init` does in a project that depends on commander.
import { expect, setDefaultTimeout, test } from "bun:test";
import { chmodSync, mkdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { commanderProgram } from "../../src/create/project/commander-plan.ts";
import { checkout, slow } from "../support/package.ts";
import { node20, tool } from "../support/runtimes.ts";
import { sandbox, snapshot, succeed } from "../support/sandbox.ts";
import { testInAll } from "../support/tools.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const esm = { name: "tool", version: "1.0.0", type: "module", bin: "tool.js", dependencies: { commander: "*" } };
const head =
  'import { program } from "commander";\n\nprogram.argument("[word]").action((word) => console.log(word));\n';
const planned = (files, fields = esm) => commanderProgram(folder(files), fields);
const textsOf = ({ files }) => Object.fromEntries(files.map(({ path, content }) => [path, content]));

test("where the parse comes last, the code moves and the old file calls main", () => {
  const program = planned({ "tool.js": `#!/usr/bin/env node\n${head}program.parse();\n` });
  expect(program).toMatchObject({ entry: "tool.js", rootFile: "cli.js" });
  expect(textsOf(program)).toEqual({
    "tool.js":
      '#!/usr/bin/env node\nimport { main } from "create-cheer";\nimport cli from "./cli.js";\n\nvoid main(cli);\n',
    "cli.js": `import { program } from "commander";
import { fromCommander } from "create-cheer/commander";

program.argument("[word]").action((word) => console.log(word));
export default fromCommander(program).subcommand("completion", () => import("create-cheer/completion"), {
  about: "Print a shell completion script",
});
`,
  });
});

test("it follows the file's style, and keeps the program's own completion command", () => {
  const text =
    "const { program } = require('commander')\r\nprogram.command('completion')\r\nprogram.parse(process.argv)\r\n";
  const texts = textsOf(planned({ "cli.js": text }, { bin: "cli.js", name: "tool" }));
  expect(texts["program.js"]).toEndWith("program.command('completion')\r\nmodule.exports = fromCommander(program)\r\n");
  expect(texts["cli.js"]).toContain("const cli = require('./program.js')\r\n");
});

test.each([
  ["bin/tool.js", { "bin/tool.js": 'import "../lib/run.js";', "lib/run.js": "%" }, "bin/tool.js", "lib/cli.js"],
  ["dist/index.js", { "dist/index.js": "%", "src/index.ts": "%" }, "src/index.ts", "src/cli.ts"],
  ["bin.js", { "bin.js": 'import "./dist/a.js";', "dist/a.js": "%", "src/a.ts": "%" }, "src/a.ts", "src/cli.ts"],
  [undefined, { "src/main.ts": "%", "scripts/deploy.ts": "%" }, "src/main.ts", "src/cli.ts"],
  ["bin/tool", { "bin/tool": "%" }, "bin/tool", "bin/cli.js"],
])("it finds the program behind the bin %s", (bin, files, entry, rootFile) => {
  const sources = Object.entries(files).map(([path, text]) => [path, text.replace("%", `${head}program.parse();`)]);
  const program = planned(Object.fromEntries(sources), { ...esm, bin });
  expect(program).toMatchObject({ entry, rootFile, files: [{ path: rootFile }, {}] });
});

test.each([
  ["program.parse();\nconst a = 1;\nconsole.log(a);", "Move lines 5 to 6, which run after the parse, into a hook:"],
  ["const show = () => opts;\nprogram.parse();\nconst opts = program.opts();", "Declare opts outside that function"],
  ["async function run() {\n  await program.parseAsync();\n}\nrun();", "have the function on line 4 return it"],
  ["if (process.argv.length < 3) program.help();\nprogram.parse();", "Move the test on line 4 (process.argv)"],
  ["if (import.meta.main) program.parse();", "Move the test on line 4 (import.meta.main)"],
  ["program.parse(process.argv.filter(Boolean));", "main reads process.argv"],
  ["export const a = 1;\nprogram.parse();", "Have the files that import tool.js for its exports import cli.js"],
  ["program.parse();\nprogram.parse();", "A line is also parsed at tool.js:5"],
  ["JSON.parse(text);", "found no call of program.parse()"],
])("it changes no code for %j, and says what to do", (ending, step) => {
  const { files = [], steps } = planned({ "tool.js": head + ending });
  expect(files).toEqual([]);
  expect(steps.join("\n")).toContain(step);
});

test.each([
  ["import(pathToFileURL(file).href)", "tool.js"],
  ["import(join(import.meta.dirname, file))", undefined],
])("for %s, the file that loads from the user's disk is %s", (load, loader) => {
  expect(planned({ "tool.js": `${head}const load = (file) => ${load};\nprogram.parse();` }).loader).toBe(loader);
});

const required = head.replace(/import (.*) from (.*);/, "const $1 = require($2);");
const caught = ".catch((error) => {\n  console.error(error.message);\n});\n";
const compiler = (module) => ({
  compilerOptions: { module, target: "es2022", strict: true, skipLibCheck: true, outDir: "out", types: [] },
  include: ["src"],
});
const { type: _, ...commonJs } = esm;

testInAll.each([
  ["an ES module", { ...esm, files: ["tool.js"] }, { "tool.js": `${head}try {\n  program.parse();\n} catch {}\n` }],
  ["CommonJS", commonJs, { "tool.js": `${required}program.parse(process.argv);\n` }],
  ["CommonJS that catches errors", commonJs, { "tool.js": `${required}program.parseAsync()${caught}` }],
  [
    "TypeScript",
    { ...esm, bin: "out/tool.js" },
    { "src/tool.ts": `${head}program.parseAsync()${caught}`, "tsconfig.json": compiler("nodenext") },
  ],
  [
    "TypeScript that compiles to CommonJS",
    { ...commonJs, bin: "out/tool.js" },
    { "src/tool.ts": `${head}program.parse();`, "tsconfig.json": compiler("commonjs") },
  ],
])("after init, %s still runs, and can be released", async (_name, fields, files) => {
  const { launcher, machine, packed } = await import("./packed.ts");
  const cwd = folder({ "package.json": fields, ...files });
  const place = { cwd, env: machine("bun", "node") };
  const entry = join(cwd, Object.keys(files)[0]);
  chmodSync(entry, 0o755);
  const init = () => succeed([process.execPath, launcher, "init", "--no-install", "--framework", "*"], place);
  await init();
  expect(statSync(entry).mode & 0o777).toBe(0o755);
  const before = snapshot(cwd);
  expect(await init()).toContain("Nothing was changed");
  expect(snapshot(cwd)).toEqual(before);

  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(packed, join(cwd, "node_modules/create-cheer"));
  symlinkSync(join(checkout, "node_modules/commander"), join(cwd, "node_modules/commander"));
  if (files["tsconfig.json"]) await succeed([process.execPath, tool("typescript-5/bin/tsc")], place);
  const { scripts, bin, files: published } = JSON.parse(readFileSync(join(cwd, "package.json"), "utf8"));
  expect(published).toEqual(fields.files && ["tool.js", "cli.js"]);
  expect(await succeed([node20, bin, "hi"], place)).toBe("hi\n");
  expect(await succeed([node20, bin, "completion", "fish"], place)).toContain("complete");

  if (fields.files) {
    await succeed([process.execPath, launcher, ...scripts.build.split(" ").slice(1)], place);
    expect(await succeed([join(cwd, "dist/tool"), "hi"], place)).toBe("hi\n");
  }
  await succeed([process.execPath, launcher, ...scripts.release.split(" ").slice(1), "--script"], place);
  const [tarball] = new Bun.Glob("dist/release/npm/*.tgz").scanSync({ cwd, absolute: true });
  const away = folder();
  await new Bun.Archive(await Bun.file(tarball).bytes()).extract(away);
  expect(await succeed([node20, "package/script/tool.js", "hi"], { cwd: away })).toBe("hi\n");
});

test("a program that has only its dist folder gets steps, which end at the bin that calls its function", () => {
  const files = {
    "dist/bin.js": '#!/usr/bin/env node\nconst { parse } = require("./cli.js");\nconsole.log(parse(process.argv));\n',
    "dist/cli.js": `const { program } = require("commander");
exports.parse = (argv) => {
  program.parse(argv);
  const options = program.opts();
  return options;
};
`,
  };
  const program = planned(files, { name: "tool", bin: "dist/bin.js" });
  expect(program).toMatchObject({ entry: "dist/bin.js", rootFile: "dist/program.js", files: [] });
  const steps = program.steps.join("\n");
  expect(steps).toContain("Move line 4, which runs after the parse");
  expect(steps).toContain("Move all that dist/bin.js does after the parse");
  expect(steps).toMatch(
    /Replace all of dist\/bin\.js with:\n +#!\/usr\/bin\/env node\n.*require\("\.\/program\.js"\)/s,
  );
});
