import { isFolder } from "#platform/files";
import type { Level } from "../command/level.ts";
import { Refusal, type Warning } from "../parse/problem.ts";
import type { RawValue } from "../parse/value.ts";
import { chosenFile, findFiles, type Places } from "./find.ts";
import { readConfig, type Streams } from "./read.ts";
import { applyFile } from "./tables.ts";

/** Reads each file over the one before it. */
export async function applyFiles(
  leaf: Level,
  chosen: string | undefined,
  places: Places,
  warnings: Warning[],
  streams: Streams | undefined,
): Promise<Map<string, RawValue>> {
  await warnOfMisdecoded(places, warnings);
  const levels: Level[] = [];
  for (let level: Level | undefined = leaf; level; level = level.parent) levels.unshift(level);
  const files = chosen === undefined ? findFiles(places, warnings) : [chosenFile(chosen, places)];
  const rawValues = new Map<string, RawValue>();
  for (const [rank, { path, scope }] of files.entries()) {
    try {
      // A link in a cloned repository must not take the program's input, or make it wait.
      const file = await readConfig(path, chosen === undefined ? undefined : streams);
      await applyFile(file, { source: "config", rank, scope }, levels, rawValues, warnings);
    } catch (error) {
      throw scope === "project" ? mayBeUnrelated(error) : error;
    }
  }
  return rawValues;
}

/** No runtime can open a path that it has read with U+FFFD in the place of other bytes. */
async function warnOfMisdecoded({ cwd, configHome = "" }: Places, warnings: Warning[]): Promise<void> {
  for (const [folder, name] of [
    [cwd, "the working folder"],
    [configHome, "your config folder"],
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
