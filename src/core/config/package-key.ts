import { attempt } from "../../platform/attempt.ts";
import { dirname } from "../../platform/file-system.ts";
import { Refusal } from "../parse/problem.ts";
import { parseConfig } from "./parse.ts";
import { type ConfigFile, readText } from "./read.ts";
import { causeOf } from "./refuse.ts";

/** A `package.json` that has this key, or why the file cannot be read. Gives nothing if it lacks the key. */
export async function readPackageKey(path: string, key: string): Promise<ConfigFile | string | undefined> {
  try {
    const text = await readText(path, undefined);
    // Most have no such key, and the runtime's own parser can tell so without loading ours.
    const plain: unknown = attempt(() => JSON.parse(text));
    if (plain !== undefined && !Object.hasOwn(Object(plain), key)) return undefined;
    const parsed = await parseConfig(path, text);
    return (parsed.data[key] ?? null) === null ? undefined : { ...parsed, path, text, folder: dirname(path), key };
  } catch (error) {
    if (error instanceof Refusal) return causeOf(path, error);
    throw error;
  }
}
