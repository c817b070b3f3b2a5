import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../../test/support/sandbox.ts";
import { execute } from "../execute.ts";
import { copiesOf } from "../subjects.ts";
import { appFolder, createCheer } from "../workspace.ts";
import type { RealProgram } from "./programs.ts";

/** The words that start each copy of a program, in each form that is compared. */
export type Forms = Record<"original" | "script" | "binary", string[][]>;

const project = appFolder("real");

export function installPrograms(): void {
  for (const file of ["package.json", "bun.lock"]) cpSync(join(import.meta.dir, file), join(project, file));
  // Hoisted is how npm lays packages out.
  const flags = ["--frozen-lockfile", "--ignore-scripts", "--linker", "hoisted"];
  execute([process.execPath, "install", ...flags], { cwd: project, env: process.env });
}

/** Wraps and builds a copy of an installed program. The original stays as npm has it. */
export function formsOf({ name, package: packageName, wrap, settings }: RealProgram, node: string): Forms {
  const copy = join(project, "wrapped", name);
  cpSync(join(project, "node_modules", packageName), copy, { recursive: true });
  const manifest = JSON.parse(readFileSync(join(copy, "package.json"), "utf8"));
  const entry = join(copy, manifest.bin[name] ?? manifest.bin);
  writeFileSync(entry, wrap(readFileSync(entry, "utf8")));
  writeFiles(copy, { "package.json": { ...manifest, cheer: { name, ...settings } } });
  // The checkout ignores this folder, and a build ships no ignored file that it is not told to.
  execute(["git", "init", "--quiet"], { cwd: copy });
  for (const flags of [[], ["--script"]]) {
    execute([createCheer, "build", entry, "--outdir", "built", ...flags], { cwd: copy, env: process.env });
  }
  return {
    original: [[node, join(project, "node_modules/.bin", name)]],
    script: [[node, join(copy, "built/script", `${name}.js`)]],
    binary: copiesOf(join(copy, "built", name)),
  };
}
