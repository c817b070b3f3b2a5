import { exists, mayHold } from "#platform/probe";
import type { Level } from "../command/level.ts";
import type { Surroundings } from "../command/spec.ts";
import type { Warning } from "../parse/problem.ts";
import type { RawValue } from "../parse/value.ts";
import { configHome } from "./locate.ts";
import type { Streams } from "./read.ts";

export const EXTENSIONS = ["toml", "json", "jsonc", "yaml", "yml"];

/**
 * What the config files give a level's options, by name. A `chosen` file is read in place of the usual ones.
 * Gives nothing, at once, if there is surely no file.
 * A `chosen` file may be a pipe only if the run's `streams` are given.
 */
export function loadConfig(
  leaf: Level,
  chosen: string | undefined,
  { env, cwd }: Surroundings,
  warnings: Warning[],
  streams?: Streams,
): Promise<Map<string, RawValue>> | undefined {
  const { name = leaf.root.name, files = [name], upward = false } = leaf.root.config ?? {};
  const userFolder = configHome(env);
  const userFile = `${name}/config`;
  const isWorthSearching =
    chosen !== undefined ||
    `${cwd}${userFolder}`.includes("\ufffd") ||
    (upward ? mayHoldAbove(cwd, files, env["HOME"]) : mayHoldAny(cwd, files)) ||
    (userFolder !== undefined && mayHold(userFolder, userFile, EXTENSIONS));
  // Most runs find no file, and load nothing more.
  if (!isWorthSearching) return undefined;
  const places = { env, cwd, configHome: userFolder, userFile, files, upward, extensions: EXTENSIONS };
  return import("./apply.ts").then(({ applyFiles }) => applyFiles(leaf, chosen, places, warnings, streams));
}

function mayHoldAny(folder: string, files: readonly string[]): boolean {
  for (const file of files) if (mayHold(folder, file, EXTENSIONS)) return true;
  return false;
}

/** Looks in every folder that the upward search would. A path that is not a plain Unix one is left to that search. */
function mayHoldAbove(cwd: string, files: readonly string[], home: string | undefined): boolean {
  if (cwd[0] !== "/" || `${cwd}/`.includes("/../")) return true;
  // The root is the empty string here, so that a slash and a name can follow it.
  for (let folder = cwd; !mayHoldAny(folder || "/.", files); folder = folder.slice(0, folder.lastIndexOf("/"))) {
    if (!folder || folder === home || exists(`${folder}/.git`)) return false;
  }
  return true;
}
