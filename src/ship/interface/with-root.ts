import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CliError } from "../../core/command/errors.ts";
import { runTask, sourceOf } from "../build/task.ts";
import * as loadRoot from "./in-bun/load-root.ts" with { type: "text" };
import type { Answer, Request } from "./in-bun/load-root.ts";

/** Where a project's root command is, and what for it is wanted. */
export interface RootModule {
  /** The module that default-exports it. */
  file: string;
  cwd: string;
  signal: AbortSignal | undefined;
  purpose: "release" | "compare";
}

/** Where the root command is unless `--root` names another module. */
export function rootBeside(entry: string): string {
  const [usual, ...others] = ["ts", "js", "mts", "mjs", "cts", "cjs"].map((ending) =>
    join(dirname(entry), `cli.${ending}`),
  );
  // A `cli.js` that knows nothing of Cheer may be a program, which loading would run.
  const isRoot = (file: string): boolean =>
    file !== entry && existsSync(file) && readFileSync(file, "utf8").includes("create-cheer");
  return (existsSync(usual as string) ? usual : others.find(isRoot)) ?? (usual as string);
}

/** Runs a task in a fresh Bun. `task` is a module imported as text, whose default export also gets a `LoadedProject`. */
export async function withRoot<Result>(root: RootModule, task: unknown, input?: unknown): Promise<Result> {
  const { file, cwd, signal, purpose } = root;
  const needs = "needs a module that default-exports the root command without running it; --root names it.";
  const hint = `${purpose === "release" ? "A release" : "A comparison"} ${needs}`;
  if (!existsSync(file)) throw new CliError(`there is no file ${file}`, { hint });
  const request: Request = { file, source: sourceOf(task), input };
  const { answer, stderr } = await runTask<Answer<Result>>(sourceOf(loadRoot), request, { cwd, signal });
  if (!answer) throw new CliError(`${file} ended the process as it was loaded\n${stderr}`.trim(), { hint });
  if ("failure" in answer) throw new CliError(`cannot ${purpose} ${file}: ${answer.failure}`);
  return answer.result;
}
