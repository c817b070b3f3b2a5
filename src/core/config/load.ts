import { exists, mayHold } from "#platform/probe";
import type { Level } from "../command/level.ts";
import type { Surroundings } from "../command/spec.ts";
import type { Warning } from "../parse/problem.ts";
import { configHome, EXTENSIONS, type Places, placesOf } from "./locate.ts";
import type { Streams } from "./read.ts";
import type { Configured } from "./tables.ts";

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
): Promise<Map<string, Configured>> | undefined {
  const places = placesOf(leaf.root);
  const userFolder = configHome(env);
  const isWorthSearching =
    chosen !== undefined ||
    `${cwd}${userFolder}`.includes("\ufffd") ||
    (places.upward ? mayHoldAbove(cwd, places, env["HOME"]) : mayHoldAny(cwd, places)) ||
    (userFolder !== undefined && mayHold(userFolder, places.userFile, EXTENSIONS));
  // Most runs find no file, and load nothing more.
  if (!isWorthSearching) return undefined;
  return import("./apply.ts").then(({ applyFiles }) => applyFiles(leaf, chosen, { env, cwd }, warnings, streams));
}

function mayHoldAny(folder: string, { files, packageKey }: Places): boolean {
  for (const { stem, extensions } of files) if (mayHold(folder, stem, extensions)) return true;
  return packageKey !== undefined && mayHold(folder, "package", ["json"]);
}

/** Looks in every folder that the upward search would. A path that is not a plain Unix one is left to that search. */
function mayHoldAbove(cwd: string, places: Places, home: string | undefined): boolean {
  if (cwd[0] !== "/" || `${cwd}/`.includes("/../")) return true;
  // The root is the empty string here, so that a slash and a name can follow it.
  for (let folder = cwd; !mayHoldAny(folder || "/.", places); folder = folder.slice(0, folder.lastIndexOf("/"))) {
    if (!folder || folder === home || exists(`${folder}/.git`)) return false;
  }
  return true;
}
