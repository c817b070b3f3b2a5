// Writes src/ship/build/bytecode-order.txt: the parts of Cheer and of Bun's own modules that usual runs load, in order.
// The runs are those of two templates. Bun knows a function by a hash of its syntax, so the record serves every app.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execute } from "./execute.ts";
import { appFolder, createCheer, emptyPlace, openWorkspace, removeWorkspace } from "./workspace.ts";

/** The most common first. */
const RUNS = [
  ["greeter", "world", "--loud", "--times", "2"],
  ["devtool", "db", "status", "--database", "app.sqlite"],
  ["greeter", "--help"],
  ["devtool", "--help"],
  ["devtool", "__complete", "2", "fish", "db", "st"],
] as const;

function buildTemplate(template: string): string {
  const project = appFolder(template);
  execute([createCheer, "new", project, "--template", template, "--no-git"], { env: process.env });
  execute([process.execPath, "run", "build"], { cwd: project, env: process.env });
  return join(project, "dist", template);
}

function record(command: string[]): string[] {
  const file = appFolder("order");
  execute(command, { ...emptyPlace, env: { ...emptyPlace.env, BUN_BYTECODE_ORDER_OUT: file } });
  return readFileSync(file, "utf8").trimEnd().split("\n");
}

try {
  await openWorkspace();
  const binaries = { greeter: buildTemplate("greeter"), devtool: buildTemplate("devtool") };
  const records = RUNS.map(([template, ...words]) => record([binaries[template], ...words]));
  // The version, functions, strings and modules. The other lines list what was not used, and are most of the file.
  const used = ["v", "F", "S", "M"].flatMap((kind) => records.flat().filter((line) => line.startsWith(kind)));
  writeFileSync(join(import.meta.dir, "../src/ship/build/bytecode-order.txt"), `${[...new Set(used)].join("\n")}\n`);
} finally {
  removeWorkspace();
}
