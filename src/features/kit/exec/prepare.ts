import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Context } from "../../../core/command/context.ts";
import { CliError, DefinitionError } from "../../../core/command/errors.ts";
import { START_REASONS } from "../../../core/errors/system.ts";
import { runOf } from "../../../core/run/context.ts";
import { isProcessStdin } from "../../../core/run/host.ts";
import { quote } from "../../../core/text/escape.ts";
import { attempt } from "../../../platform/attempt.ts";
import type { Env } from "../../../platform/host.ts";
import { OS } from "../../../platform/process.ts";
import { isExecutable, isPath, placesOf, variable } from "../../../platform/which.ts";
import { pathFrom } from "../path.ts";
import { maskSecrets } from "../surroundings.ts";
import { batchFileFault, isBatchFile } from "./batch-file.ts";
import type { ExecOptions } from "./types.ts";

/** Where the system looks for programs when there is no `PATH`. */
const DEFAULT_PATH = OS === "win32" ? "" : "/usr/bin:/bin";

/** A program's name or a path, quoted for a message and with secrets masked. */
export function quoteMasked(context: Context, text: string): string {
  return quote(maskSecrets(context, text));
}

function cannotRun(
  context: Context,
  name: string,
  reason: string,
  details?: { hint?: string; cause?: unknown },
): CliError {
  return new CliError(`cannot run ${quoteMasked(context, name)}: ${reason}`, details);
}

/** The error for a program that was found but that the system could not start. */
export function startFailure(context: Context, name: string, cause: unknown): CliError {
  const { code = "an unknown error" } = cause as NodeJS.ErrnoException;
  return cannotRun(context, name, START_REASONS[code] ?? `starting it failed with ${code}`, { cause });
}

function kindOf(path: string): "folder" | "file" | undefined {
  return attempt(() => (statSync(path).isDirectory() ? "folder" : "file"));
}

function isSameFolder(one: string, other: string): boolean {
  return attempt(() => realpathSync(one) === realpathSync(other)) ?? false;
}

/** On Windows `Path` and `PATH` are one variable, and the later must win. */
function mergeEnv(base: Env, added: Env = {}): Record<string, string> {
  const merged = new Map<string, [string, string]>();
  for (const [name, value] of [...Object.entries(base), ...Object.entries(added)]) {
    const key = OS === "win32" ? name.toUpperCase() : name;
    if (value === undefined) merged.delete(key);
    else merged.set(key, [name, value]);
  }
  return Object.fromEntries(merged.values());
}

function findProgram(context: Context, name: string, env: Env, cwd: string): string {
  const hasPath = variable(env, "PATH") !== undefined;
  const wanted = isPath(name) ? pathFrom({ cwd, env }, name) : name;
  const places = placesOf(wanted, hasPath ? env : { ...env, PATH: DEFAULT_PATH }, cwd);
  const path = places.find((place) => isExecutable(place));
  if (path) return path;
  const file = places.find((place) => kindOf(place) === "file");
  if (file)
    throw cannotRun(context, name, "permission denied", { hint: `make ${quoteMasked(context, file)} executable` });
  if (isPath(name))
    throw cannotRun(context, name, places.some((place) => kindOf(place)) ? "it is a folder" : "there is no such file");
  const hint = hasPath
    ? "install it, or add its folder to PATH"
    : "PATH is not set; set it to the folders that hold programs";
  throw cannotRun(context, name, "it was not found in PATH", { hint });
}

function ownsStdin(context: Context): boolean {
  const host = runOf(context)?.host;
  return host && context.stdin === host.stdin ? host.ownsStdin : isProcessStdin(context.stdin);
}

/** Finds the file, folder and environment for a call, or says why it cannot work. */
export function prepare(
  context: Context,
  argv: readonly string[],
  options: ExecOptions,
): { path: string; cwd: string; env: Record<string, string> } {
  if (!Array.isArray(argv) || !argv.length || argv.some((word) => typeof word !== "string")) {
    throw new DefinitionError('exec() needs a list of strings, such as ["git", "status"]');
  }
  const [name, ...args] = argv as [string, ...string[]];
  if (!name) throw new CliError("cannot run a program whose name is empty");
  if (options.interactive && !ownsStdin(context)) {
    throw cannotRun(context, name, "it needs the terminal, which this run does not have", {
      hint: "run the command by itself in a terminal",
    });
  }
  const env = mergeEnv(context.env, options.env);
  if ([...argv, ...Object.entries(env).flat()].some((text) => String(text).includes("\0"))) {
    throw cannotRun(context, name, "no argument or variable can hold a NUL character");
  }
  const cwd = resolve(options.cwd ? pathFrom(context, options.cwd) : context.cwd);
  const kind = kindOf(cwd);
  if (kind !== "folder") {
    throw cannotRun(
      context,
      name,
      `its working folder ${quoteMasked(context, cwd)} ${kind ? "is a file" : "does not exist"}`,
    );
  }
  // Keep PWD in step with the working folder, as a shell's `cd` does, since some programs trust it.
  const { PWD } = env;
  if (PWD !== undefined && options.env?.["PWD"] === undefined && !isSameFolder(PWD, cwd)) env["PWD"] = cwd;
  const path = findProgram(context, name, env, cwd);
  const fault = OS === "win32" && isBatchFile(path) && batchFileFault([path, ...args]);
  if (fault)
    throw cannotRun(context, name, `it is a batch file, and ${fault}`, { hint: "give the text in a file or on stdin" });
  return { path, cwd, env };
}
