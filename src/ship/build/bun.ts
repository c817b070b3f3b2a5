import { statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CliError } from "../../core/command/errors.ts";
import { isExecutable, whichAll } from "../../platform/which.ts";
import { type ChildOptions, type ChildResult, runChild } from "./child.ts";

/** Until its install script has run, the `bun` package holds a few lines in place of the program. */
const maxPlaceholderSize = 100_000;

/** The Bun of the npm package `bun`, if that is installed in `folder`. It has this name on every platform. */
function installedIn(folder: string): string | undefined {
  const path = join(folder, "node_modules", "bun", "bin", "bun.exe");
  return isExecutable(path) && statSync(path).size > maxPlaceholderSize ? path : undefined;
}

function installedAbove(folder: string): string | undefined {
  return installedIn(folder) ?? (dirname(folder) === folder ? undefined : installedAbove(dirname(folder)));
}

/**
 * The path of a Bun: the one that runs this code, else the one in the `node_modules` of `cwd` or a folder above it,
 * else the one on the `PATH`. In a compiled program it is the program's own file, which only `runBun` can start as Bun.
 */
export function findBun({ cwd, env }: Pick<ChildOptions, "cwd" | "env">): string | undefined {
  if (process.versions.bun) return process.execPath;
  // On Windows npm writes a `bun.cmd` shim, which only a shell can start. Use the program that it points to.
  const resolveShim = (path: string): string | undefined =>
    /\.(cmd|bat)$/.test(path) ? (installedIn(dirname(path)) ?? installedIn(join(path, "../../.."))) : path;
  return installedAbove(resolve(cwd)) ?? whichAll("bun", env).map(resolveShim).find(Boolean);
}

/** Runs the Bun that `findBun` gives for `project`, or says how to get one. */
export async function runBun(args: string[], options: ChildOptions, project = options.cwd): Promise<ChildResult> {
  const bun = findBun({ ...options, cwd: project });
  if (bun === undefined) {
    throw new CliError("this needs Bun, which is neither in the project's node_modules nor on the PATH", {
      hint: "Run `npm install --save-dev bun` and allow its install script, or install Bun from https://bun.com.",
    });
  }
  const compiled = (globalThis as { Bun?: { isStandaloneExecutable: boolean } }).Bun?.isStandaloneExecutable;
  const env = { ...(options.env ?? process.env), ...(compiled && { BUN_BE_BUN: "1" }) };
  return runChild([bun, ...args], { ...options, env });
}
