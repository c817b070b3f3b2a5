import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import type { Env } from "./host.ts";

const windows = process.platform === "win32";

/** The endings of the files that Windows can start. `PATHEXT` also lists scripts, which only a shell can open. */
const STARTABLE = [".com", ".exe", ".bat", ".cmd"];

/** Whether `path` is a file that can be run. */
export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
  } catch {
    return false;
  }
  try {
    return statSync(path).isFile();
  } catch (error) {
    // A program from the Microsoft Store, such as winget, is a kind of link that can be started but not opened.
    return windows && (error as NodeJS.ErrnoException).code !== "ENOENT";
  }
}

/** Windows takes a variable's name in any case, but a copy of `process.env` does not. */
export function variable(env: Env, name: string): string | undefined {
  return env[name] ?? (windows ? Object.entries(env).find(([key]) => key.toUpperCase() === name)?.[1] : undefined);
}

/** The files that a program's name may stand for. On Windows it may lack its `.exe` or `.cmd`. */
function fileNames(name: string, env: Env): string[] {
  if (!windows) return [name];
  const hasEnding = (ending: string): boolean => ending !== "" && name.toLowerCase().endsWith(ending);
  if (STARTABLE.some(hasEnding)) return [name];
  const listed = (variable(env, "PATHEXT") ?? "").toLowerCase().split(";");
  const endings = listed.filter((ending) => STARTABLE.includes(ending));
  const names = (endings.length ? endings : STARTABLE).map((ending) => name + ending);
  // A script that is named in full is found, so that the error can say why it does not start.
  return listed.some(hasEnding) ? [...names, name] : names;
}

/** Whether a program is named by a path, and so is not looked for on the `PATH`. */
export function isPath(name: string): boolean {
  return (windows ? /[\\/]/ : /\//).test(name);
}

/** Each file that a shell with `env` would try for a program's name or path, in order. */
export function placesOf(name: string, env: Env, cwd = "."): string[] {
  if (isPath(name)) return fileNames(name, env).map((path) => (windows ? resolve(path) : path));
  return (variable(env, "PATH") ?? "")
    .split(delimiter)
    .filter((folder) => folder)
    .flatMap((folder) =>
      fileNames(name, env).map((file) => resolve(cwd, windows ? folder.replaceAll('"', "") : folder, file)),
    );
}

/** Every program called `name` on the `PATH` of `env`, in order. On Windows a path may end in `.cmd`. */
export function whichAll(name: string, env: Env = process.env): string[] {
  return placesOf(name, env).filter((path) => isExecutable(path));
}

/** The path of the program that a shell with `env` would run for `name`. */
export function which(name: string, env: Env = process.env): string | undefined {
  return whichAll(name, env)[0];
}

/** The path of one of Windows' own programs, which neither `PATH` nor the working folder may replace. */
export function systemProgram(name: string): string {
  return `${process.env["SystemRoot"] ?? "C:\\Windows"}\\System32\\${name}`;
}
