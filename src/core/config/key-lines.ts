// Where each key of a file is. Only `CHEER_EXPLAIN` asks, so reading a file keeps no positions.
import { type KeyPlaces, lineAt } from "./data.ts";
import { loadersOf } from "./formats/load.ts";
import type { ConfigFile } from "./read.ts";

const known = new WeakMap<ConfigFile, KeyPlaces>();

/** The number of the line that has the last of these keys. */
export async function lineOfKey(file: ConfigFile, keys: readonly string[]): Promise<number> {
  let places = known.get(file) ?? (await loadersOf(file.format).keyFinder()).placesOfKeys(file.text);
  known.set(file, places);
  let offset = 0;
  for (const key of keys) ({ offset, below: places } = places.get(key) ?? { offset, below: places });
  return lineAt(file.text, offset).number;
}
