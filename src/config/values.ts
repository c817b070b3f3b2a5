import type { Input } from "../command/input.ts";
import { type ConfigFile, isTable } from "./read.ts";
import { invalidConfig } from "./refuse.ts";

const respelt = new WeakMap<ConfigFile, ReadonlySet<unknown>>();

/** The numbers and booleans that a file anywhere writes otherwise than they print: `1.10`, `007`, `True`. */
function respeltValues(file: ConfigFile): ReadonlySet<unknown> {
  const values = new Set<unknown>();
  for (const [word] of file.text.matchAll(/[\w.+-]+/g)) {
    const size = Number(word.replace(/^[+-]|_/g, ""));
    const value = /^(true|false)$/i.test(word) ? word.toLowerCase() === "true" : word[0] === "-" ? -size : size;
    if (String(value) !== word && /\d|e$/i.test(word)) values.add(value);
  }
  respelt.set(file, values);
  return values;
}

/** Whether the parser's value, made text again, is surely what the file says. */
function readsBack(file: ConfigFile, value: unknown): boolean {
  if (typeof value === "number" && !Number.isFinite(value)) return false;
  if (typeof value === "object") return file.text.includes(String(value));
  return !(respelt.get(file) ?? respeltValues(file)).has(value);
}

/** Refuses a value whose shape does not fit its option, or that reading the file has changed. */
export function checkValue(file: ConfigFile, key: string, option: Input, value: unknown, depth = option.depth): void {
  const refuse = (cause: string, hint?: string): never => {
    throw invalidConfig(file.path, `the key ${key} ${cause}`, hint);
  };
  if (Array.isArray(value)) {
    if (depth === 0) refuse(option.depth ? "has a list where a value should be" : "takes one value, not a list");
    const isMixed = value.some((item) => Array.isArray(item) !== Array.isArray(value[0]));
    if (isMixed) refuse("mixes lists and values");
    for (const item of value) checkValue(file, key, option, item, (depth - 1) as 0 | 1);
  } else if (isTable(value)) refuse("takes a value, not a table");
  else if (value === null) refuse("has an empty item");
  else if (option.type === "string" && typeof value !== "string" && !readsBack(file, value)) {
    const reading = option.spec.secret ? "changed" : `read as ${String(value)}`;
    refuse(`takes text, but without quotes its value would be ${reading}`, "put the value in quotes");
  }
}
