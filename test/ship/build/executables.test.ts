import { expect, setDefaultTimeout, test } from "bun:test";
import { slow } from "../../support/package.ts";
import { sandbox } from "../../support/sandbox.ts";
import { installed, warningsOf } from "./programs.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const inspect = (name, lines) => {
  const main = [`import { program } from "${name}";`, ...lines].join("\n");
  const parser = installed(name, { "index.js": "exports.program = globalThis.program;" });
  return warningsOf({ cwd: folder({ "package.json": { name: "app" }, "src/main.ts": main, ...parser }) });
};

test("each subcommand of commander that is a separate executable gets a warning", async () => {
  const warnings = await inspect("commander", [
    'const settings = { hidden: true }, about = "Search";',
    'program.command("install [name]", "Install it")',
    '  .command("search", about, { executableFile: "find.js" });',
    "for (const each of globalThis.all) program.command(each.name, each.description);",
    'program.command("list").description("List them");',
    'program.command("a", { isDefault: true }); program.command("b", settings); program.command("c", undefined, {});',
  ]);
  expect(warnings.map((warning) => warning.split(" is a separate executable, which the binary")[0])).toEqual([
    "src/main.ts:3: the subcommand 'install'",
    "src/main.ts:4: the subcommand 'search'",
    "src/main.ts:5: this subcommand",
  ]);
});

test("a program without commander gets none", async () => {
  expect(await inspect("cac", ['program.command("install", "Install it");'])).toEqual([]);
});
