import { isFolder } from "#platform/files";
import { homeOf } from "../../platform/host.ts";
import type { Level } from "../command/level.ts";
import type { Surroundings } from "../command/spec.ts";
import { Refusal, type Warning } from "../parse/problem.ts";
import { chosenFile, findFiles } from "./find.ts";
import { configHome, placesOf } from "./locate.ts";
import { readConfig, type Streams } from "./read.ts";
import { applyFile, type Configured, type Reading } from "./tables.ts";

/** Reads each file over the one before it. */
export async function applyFiles(
  leaf: Level,
  chosen: string | undefined,
  surroundings: Surroundings,
  warnings: Warning[],
  streams: Streams | undefined,
): Promise<Map<string, Configured>> {
  await warnOfMisdecoded(surroundings, warnings);
  const levels: Level[] = [];
  for (let level: Level | undefined = leaf; level; level = level.parent) levels.unshift(level);
  const reading: Reading = { levels, home: homeOf(surroundings.env), values: new Map(), warnings };
  const places = placesOf(leaf.root);
  const files =
    chosen === undefined ? await findFiles(places, surroundings, warnings) : [chosenFile(chosen, surroundings)];
  for (const [rank, { path, scope, file: alreadyRead }] of files.entries()) {
    try {
      // A link in a cloned repository must not take the program's input, or make it wait.
      const file = alreadyRead ?? (await readConfig(path, chosen === undefined ? undefined : streams));
      const key = chosen !== undefined && /[\\/]package\.json$/.test(path) ? places.packageKey : file.key;
      await applyFile({ ...file, key }, { source: "config", rank, scope }, reading);
    } catch (error) {
      throw scope === "project" && !alreadyRead ? mayBeUnrelated(error) : error;
    }
  }
  return reading.values;
}

/** No runtime can open a path that it has read with U+FFFD in the place of other bytes. */
async function warnOfMisdecoded({ cwd, env }: Surroundings, warnings: Warning[]): Promise<void> {
  for (const [folder, name] of [
    [cwd, "the working folder"],
    [configHome(env) ?? "", "your config folder"],
  ] as const) {
    if (!folder.includes("\ufffd") || (await isFolder(folder))) continue;
    const message = `the path of ${name} is not valid UTF-8, so no config file can be read from it; rename the folder`;
    warnings.push({ kind: "config", message });
  }
}

/** A project's file is found by its name alone, so `app list --json > app.json` makes one by accident. */
function mayBeUnrelated(error: unknown): unknown {
  if (!(error instanceof Refusal) || error.problem.kind !== "invalid-config") return error;
  const { hint } = error.problem;
  const remedy = "if it is an unrelated file, rename or move it: it was read only because of its name";
  return new Refusal({ ...error.problem, hint: hint ? `${hint}; ${remedy}` : remedy });
}
