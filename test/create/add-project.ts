import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import cli from "../../src/create/cli.ts";
import { run } from "../../src/testing/index.ts";
import { checkout, machineWith } from "../support/package.ts";
import { sandbox, snapshot, writeFiles } from "../support/sandbox.ts";
import { lastingFolder } from "../support/shared.ts";

const withBun = machineWith(lastingFolder("machine"), ["bun"]);

export const create = (words, cwd) =>
  run(cli, typeof words === "string" ? words.split(" ") : words, { cwd, env: withBun });
export const textIn = (cwd, path) => readFileSync(join(cwd, path), "utf8");
export const importCommand = 'import { command } from "create-cheer";\n';

/** The paths of the files that differ from an earlier snapshot. */
export const changedIn = (cwd, before) =>
  Object.entries(snapshot(cwd))
    .filter(([path, hash]) => hash !== "not a file" && hash !== before[path])
    .map(([path]) => path)
    .sort();

/** Gives a folder with Cheer installed, and a function that makes projects in it. One tsc can then check them all. */
export function projects() {
  const top = sandbox()({ "node_modules/.keep": "" });
  symlinkSync(checkout, join(top, "node_modules/create-cheer"));
  for (const name of ["bun-types", "@types"]) {
    symlinkSync(join(checkout, "node_modules", name), join(top, "node_modules", name));
  }
  const tsconfig = JSON.parse(textIn(checkout, "templates/shared/tsconfig.json"));
  writeFiles(top, { "tsconfig.json": { ...tsconfig, include: ["."] } });
  const usual = {
    "package.json": { name: "tool", type: "module", scripts: { start: "bun src/main.ts" } },
    "tsconfig.json": tsconfig,
    "src/main.ts": textIn(checkout, "templates/shared/src/main.ts"),
    "src/cli.ts": `${importCommand}\nexport default command("tool").run(() => {});\n`,
  };
  let count = 0;
  const project = (files = {}) => {
    const kept = Object.entries({ ...usual, ...files }).filter(([, content]) => content !== undefined);
    return writeFiles(join(top, `p${count++}`), Object.fromEntries(kept));
  };
  return { top, project };
}
