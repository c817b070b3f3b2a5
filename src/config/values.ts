import type { Input } from "../command/input.ts";
import { SPELT } from "./formats.ts";
import { isTable } from "./read.ts";
import { invalidConfig } from "./refuse.ts";

/** A key's value in a file, and the same value from the file's `spellings`. */
export interface Entry {
  readonly value: unknown;
  readonly spelling: unknown;
}

/** What stands under a key or an index of an entry. */
export function within({ value, spelling }: Entry, key: string | number): Entry {
  const twins = Object(spelling) as Record<string, unknown>;
  return { value: (value as Record<string, unknown>)[key], spelling: twins[key] ?? twins[SPELT + key] };
}

/** An entry as its option's items. Refuses one whose shape does not fit, or that reading the file has changed. */
export function itemsOf(path: string, key: string, option: Input, entry: Entry, depth: number = option.depth): unknown {
  const { value, spelling } = entry;
  const refuse = (cause: string, hint?: string): never => {
    throw invalidConfig(path, `the key ${key} ${cause}`, hint);
  };
  if (Array.isArray(value)) {
    if (depth === 0) refuse(option.depth ? "has a list where a value should be" : "takes one value, not a list");
    if (value.some((item) => Array.isArray(item) !== Array.isArray(value[0]))) refuse("mixes lists and values");
    return value.map((_, index) => itemsOf(path, key, option, within(entry, index), depth - 1));
  }
  if (isTable(value)) refuse("takes a value, not a table");
  if (value === null) refuse("has an empty item");
  if (typeof value === "string") return value;

  const written = typeof spelling === "number" ? "" : String(spelling).replaceAll(SPELT, "");
  // A decimal goes on as it is written, so that `1.000` is no more an integer here than on the command line.
  if (option.type !== "string") return /^[-+]?\.?\d[\d_.e+-]*$/i.test(written) ? written.replaceAll("_", "") : value;
  if (written === String(value)) return written;
  const reading = option.spec.secret ? "changed" : `read as ${String(value)}`;
  return refuse(`takes text, but without quotes its value would be ${reading}`, "put the value in quotes");
}
