import { type Input, isBareFlag } from "../command/input.ts";
import { quote } from "../text/escape.ts";
import { type Data, isTable, Literal, QUOTE_IT, type Table } from "./data.ts";
import type { ConfigFile } from "./read.ts";
import { invalidConfig } from "./refuse.ts";

const IF_TEXT = `if it is text, ${QUOTE_IT}`;

/** The table of a `keyValue` option. Its keys are taken as they are written, and `null` sets nothing. */
function pairsOf(file: ConfigFile, key: string, option: Input, table: Table): object {
  const single: Input = { ...option, depth: 0, spec: { ...option.spec, keyValue: false } };
  const entries = Object.entries(table).filter(([, data]) => data !== null);
  const under = (name: string): string => `${key.slice(0, -1)}.${quote(name).slice(1)}`;
  return Object.fromEntries(entries.map(([name, data]) => [name, itemsOf(file, under(name), single, data)]));
}

/** A value as its option's items. Refuses one whose shape does not fit, or that reading the file has changed. */
export function itemsOf(
  file: ConfigFile,
  key: string,
  option: Input,
  data: Data,
  depth: number = option.depth,
): unknown {
  const refuse = (cause: string, hint?: string): never => {
    throw invalidConfig(file.path, `the key ${key} ${cause}`, hint);
  };
  if (typeof data === "string") return data;
  if (option.spec.keyValue && depth === option.depth && isTable(data)) return pairsOf(file, key, option, data);
  if (Array.isArray(data)) {
    // A flat list may also be written as the uses that it is made of.
    if (option.spec.flatten && depth === 1 && data.length && data.every((item) => Array.isArray(item)))
      return data.flatMap((use) => use.map((item) => itemsOf(file, key, option, item, 0)));
    if (depth === 0)
      refuse(option.depth ? "has a list where a value should be" : "takes one value, not a list", IF_TEXT);
    if (data.some((item) => Array.isArray(item) !== Array.isArray(data[0]))) refuse("mixes lists and values");
    return data.map((item) => itemsOf(file, key, option, item, depth - 1));
  }
  if (data === null) return refuse("has an empty item", `remove it; ${IF_TEXT}`);
  if (!(data instanceof Literal)) return refuse("takes a value, not a table", IF_TEXT);

  const { value, written } = data;
  if (value === false && option.spec.negatable) return false;
  if (isBareFlag(option, value)) return true;
  // A decimal goes on as it is written, so that `1.000` is no more an integer here than on the command line.
  if (option.type !== "string") {
    return typeof value === "number" && /^[-+]?\.?\d[\d_.e+-]*$/i.test(written) ? written.replaceAll("_", "") : value;
  }
  if (written === String(value)) return written;
  const reading = option.spec.secret ? "changed" : `read as ${String(value)}`;
  return refuse(`takes text, but without quotes its value would be ${reading}`, QUOTE_IT);
}
