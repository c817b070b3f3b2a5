import { visibleChildren } from "../command/children.ts";
import { type Input, kebabCase, label } from "../command/input.ts";
import type { Level } from "../command/level.ts";
import type { Origin, Warning } from "../parse/problem.ts";
import { maySet } from "../parse/trust.ts";
import { type RawValue, toRawValue } from "../parse/value.ts";
import { quote } from "../text/escape.ts";
import { didYouMean } from "../text/suggest.ts";
import { type Data, isTable, Literal, QUOTE_IT, type Table } from "./data.ts";
import type { ConfigFile } from "./read.ts";
import { invalidConfig, shown } from "./refuse.ts";
import { itemsOf } from "./values.ts";

/** The most unknown keys of one file that each get a warning. */
const MAX_WARNINGS = 10;

const TABLE_HINT = "put its options under it; in YAML, each with a space after its colon";

/** Keys match in camel, kebab or snake case. */
function normalizeKey(key: string): string {
  return kebabCase(key).replaceAll("_", "-");
}

/** The options that a level's table may set, by each of their keys. */
function optionsByKey(level: Level): Map<string, Input> {
  const options = new Map<string, Input>();
  for (const option of level.options.values()) {
    for (const name of [option.name, ...(option.spec.aliases ?? [])]) options.set(normalizeKey(name), option);
  }
  return options;
}

async function unknownKey(level: Level, key: string, value: Data, prefix: string, path: string): Promise<Warning> {
  const names = isTable(value)
    ? (await visibleChildren(level)).map(({ name }) => name)
    : [...level.options.values()].filter(({ spec }) => !spec.hide && spec.config !== false).map(({ long }) => long);
  const hint = didYouMean(key, names);
  return { kind: "config", message: `unknown key ${quote(prefix + key)} in ${shown(path)}${hint ? `; ${hint}` : ""}` };
}

function notAllowed(place: string, option: Input): Warning {
  const who = option.spec.config ? "only your own config file, or one named with --config, may" : "no config file may";
  return { kind: "config", message: `${place} is ignored: ${who} set ${label(option)}` };
}

function commentedOut(key: string, path: string): Warning {
  const message = `the key ${key} in ${shown(path)} sets nothing, since # starts a comment; ${QUOTE_IT}`;
  return { kind: "config", message };
}

/** Sets what the tables of a file give for the commands from the root down to the last of `levels`. */
export async function applyFile(
  file: ConfigFile,
  origin: Origin,
  levels: readonly Level[],
  rawValues: Map<string, RawValue>,
  warnings: Warning[],
): Promise<void> {
  const { path } = file;
  const leaf = levels.at(-1) as Level;
  let table = file.data;
  let prefix = "";
  let unknown = 0;

  for (const [depth, level] of levels.entries()) {
    const options = optionsByKey(level);
    const children = new Map([...level.children].map(([word, mount]) => [normalizeKey(word), mount.name]));
    const keysUsed = new Map<Input | string, string>();
    let below: { key: string; table: Table } | undefined;

    for (const [key, value] of Object.entries(table)) {
      const option = options.get(normalizeKey(key));
      const child = option && !isTable(value) ? undefined : children.get(normalizeKey(key));
      const target = child ?? option;
      const fullKey = quote(prefix + key);
      if (target === undefined) {
        // Editors add `$schema` to find a file's JSON Schema.
        const shouldWarn = key !== "$schema" && ++unknown <= MAX_WARNINGS;
        if (shouldWarn) warnings.push(await unknownKey(level, key, value, prefix, path));
        continue;
      }
      const duplicate = keysUsed.get(target);
      if (duplicate)
        throw invalidConfig(path, `the keys ${duplicate} and ${fullKey} mean the same`, "keep one of them");
      keysUsed.set(target, fullKey);
      if (value === null) continue;
      if (value instanceof Literal && value.value === null) {
        if (typeof target !== "string") warnings.push(commentedOut(fullKey, path));
        continue;
      }

      if (typeof target === "string") {
        if (!isTable(value))
          throw invalidConfig(path, `the key ${fullKey} is a command, so it must hold a table`, TABLE_HINT);
        if (target === leaf.path[depth]) below = { key, table: value };
        continue;
      }
      // A standalone command takes nothing from the tables above its own.
      const input = leaf.chain.includes(level) && leaf.options.get(target.name);
      if (!input) continue;
      const place = `the key ${fullKey} in ${shown(path)}`;
      if (!maySet(origin, input)) warnings.push(notAllowed(place, input));
      else rawValues.set(input.name, toRawValue(input, { ...origin, place }, itemsOf(file, fullKey, input, value)));
    }
    if (!below) break;
    table = below.table;
    prefix += `${below.key}.`;
  }
  if (unknown > MAX_WARNINGS) {
    warnings.push({ kind: "config", message: `${unknown - MAX_WARNINGS} more unknown keys in ${shown(path)}` });
  }
}
