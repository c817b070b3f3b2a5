import { strict as assert } from "node:assert";
import { join, relative } from "node:path";
import { execute } from "./execute.ts";
import { measure, type Subject } from "./measure.ts";
import type { Suite } from "./settings.ts";
import { asBinary, copiesOf, floorOf } from "./subjects.ts";
import { tableOf } from "./table.ts";
import { appFolder, createCheer, emptyPlace } from "./workspace.ts";

/** The modules of the template's commands, Cheer's included, that a run from source loads. */
function commandsLoaded(project: string, argv: string[]): string[] {
  const preload = ["--preload", join(import.meta.dir, "list-modules.ts")];
  const { stderr } = execute([process.execPath, ...preload, join(project, "src/main.ts"), ...argv], emptyPlace);
  const loaded: string[] = JSON.parse(stderr);
  const own = loaded.map((path) => relative(project, path)).filter((path) => path.startsWith("src/commands/"));
  const ofCheer = ["create-cheer/completion", "create-cheer/mcp", "create-cheer/repl"];
  return [...own, ...ofCheer.filter((name) => loaded.includes(Bun.resolveSync(name, project)))];
}

/** The `devtool` template as `create-cheer new` writes it: a real app, with `config()`, the kit and lazy commands. */
export const devtool: Suite = async function* (settings) {
  const project = appFolder("devtool");
  execute([createCheer, "new", project, "--template", "devtool", "--no-git"], { env: process.env });
  execute([process.execPath, "run", "build"], { cwd: project, env: process.env });
  const copies = copiesOf(join(project, "dist/devtool"));
  const use = (argv: string[], expected: RegExp): Subject => ({
    label: `\`devtool ${argv.join(" ")}\``,
    copies,
    countable: true,
    argv,
    verify: (stdout) => assert.match(stdout, expected),
  });
  const subjects = [await floorOf(asBinary), use(["--help"], /^ +server +\w/m), use(["db", "status"], /^1\tpending/)];
  yield tableOf("The `devtool` template, compiled", await measure(subjects, settings));

  // An empty list means something only if a module that must load is seen.
  assert.ok(commandsLoaded(project, ["db", "status"]).includes("src/commands/db-status.ts"));
  const loaded = commandsLoaded(project, ["--help"]);
  yield `Commands' modules that \`--help\` loads: ${loaded.join(", ") || "none"}.`;
};
