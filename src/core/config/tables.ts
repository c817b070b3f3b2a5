import { visibleChildren } from "../command/children.ts";
import type { Mount } from "../command/definition.ts";
import { type Input, label } from "../command/input.ts";
import type { Level } from "../command/level.ts";
import type { Origin, Warning } from "../parse/problem.ts";
import { maySet } from "../parse/trust.ts";
import { type RawValue, toRawValue } from "../parse/value.ts";
import { quote } from "../text/escape.ts";
import { MASK } from "../text/mask.ts";
import { didYouMean } from "../text/suggest.ts";
import { type Data, isTable, Literal, QUOTE_IT, type Table } from "./data.ts";
import { hasUnusedAnchor, unusedAnchor } from "./formats/yaml-anchors.ts";
import { allCommandKeys, commandKeys, isOldName, normalizeKey, optionAt, optionKeys } from "./keys.ts";
import { withPathsResolved } from "./paths.ts";
import type { ConfigFile } from "./read.ts";
import { invalidConfig, shown } from "./refuse.ts";
import { itemsOf } from "./values.ts";

/** What one key of one file gives an option. */
export interface Setting extends RawValue {
  readonly file: ConfigFile;
  /** The keys that lead to it from the top of the file. */
  readonly keys: readonly string[];
}

/** What the files give an option: the strongest setting. With `merge` it has the items of all, so that all can be masked. */
export interface Configured extends RawValue {
  /** Weakest first. */
  readonly settings: readonly Setting[];
}

/** What the files of one run share. */
export interface Reading {
  /** The commands from the root down to the one that runs. */
  readonly levels: readonly Level[];
  readonly home: string | undefined;
  readonly values: Map<string, Configured>;
  readonly warnings: Warning[];
}

/** The most unknown keys of one file that each get a warning. */
const MAX_WARNINGS = 10;

const TABLE_HINT = "put its options under it; in YAML, each with a space after its colon";

async function unknownKey(level: Level, key: string, value: Data, prefix: string, path: string): Promise<Warning> {
  const names = isTable(value)
    ? (await visibleChildren(level)).map(({ name }) => name)
    : [...level.options.values()].filter(({ spec }) => !spec.hide && spec.config !== false).map(({ long }) => long);
  const hint = didYouMean(key, names);
  // A line that has lost its colon puts the value in the key.
  const [, start = "", separator] = /^([^\s=:]+)([\s=:])/.exec(key) ?? [];
  const safe = separator && optionAt(optionKeys(level), start)?.spec.secret ? start + separator + MASK : key;
  return { kind: "config", message: `unknown key ${quote(prefix + safe)} in ${shown(path)}${hint ? `; ${hint}` : ""}` };
}

function notAllowed(place: string, option: Input): Warning {
  const who = option.spec.config ? "only your own config file, or one named with --config, may" : "no config file may";
  return { kind: "config", message: `${place} is ignored: ${who} set ${label(option)}` };
}

function commentedOut(place: string): Warning {
  return { kind: "config", message: `${place} sets nothing, since # starts a comment; ${QUOTE_IT}` };
}

function renamed(place: string, use: string): Warning {
  return { kind: "config", message: `${place} is deprecated: use ${use}` };
}

function topTable({ data, key, path }: ConfigFile): Table {
  const table = key === undefined ? data : data[key];
  if (isTable(table)) return table;
  const cause = table === undefined ? `it has no key ${quote(key)}` : `the key ${quote(key)} must hold a table`;
  throw invalidConfig(path, cause, `put the options in an object under ${quote(key)}`);
}

function addSetting({ values }: Reading, option: Input, setting: Setting): void {
  const settings = [...(values.get(option.name)?.settings ?? []), setting];
  const groups = option.spec.merge ? settings.flatMap((one) => one.groups) : setting.groups;
  values.set(option.name, { origin: setting.origin, groups, settings });
}

/** Sets what the tables of a file give for the commands from the root down to the one that runs. */
export async function applyFile(file: ConfigFile, origin: Origin, reading: Reading): Promise<void> {
  const { path } = file;
  const { levels, warnings } = reading;
  const leaf = levels.at(-1) as Level;
  const above = file.key === undefined ? [] : [file.key];
  let table = topTable(file);
  let unknown = 0;

  for (const [depth, level] of levels.entries()) {
    const options = optionKeys(level);
    const children = commandKeys(level);
    let allChildren: Map<string, Mount> | undefined;
    const prefix = above.map((key) => `${key}.`).join("");
    const keysUsed = new Map<Input | Mount, string>();
    let below: { key: string; table: Table } | undefined;

    for (const [key, value] of Object.entries(table)) {
      const option = optionAt(options, key);
      let child = option && !isTable(value) ? undefined : children.get(normalizeKey(key));
      if (!child && !option && isTable(value)) {
        allChildren ??= await allCommandKeys(level);
        child = allChildren.get(normalizeKey(key));
      }
      const target = child ?? option;
      if (target === undefined) {
        // Editors add `$schema` to find a file's JSON Schema.
        const shouldWarn = key !== "$schema" && ++unknown <= MAX_WARNINGS;
        if (shouldWarn) warnings.push(await unknownKey(level, key, value, prefix, path));
        continue;
      }
      const fullKey = quote(prefix + key);
      const place = `the key ${fullKey} in ${shown(path)}`;
      const duplicate = keysUsed.get(target);
      if (duplicate)
        throw invalidConfig(path, `the keys ${duplicate} and ${fullKey} mean the same`, "keep one of them");
      keysUsed.set(target, fullKey);
      if (value === null) continue;
      if (value instanceof Literal && value.value === null) {
        if (!child) warnings.push(commentedOut(place));
        continue;
      }

      if (child) {
        if (!isTable(value))
          throw invalidConfig(path, `the key ${fullKey} is a command, so it must hold a table`, TABLE_HINT);
        if (child.name !== leaf.path[depth]) continue;
        below = { key, table: value };
        if (isOldName(key, levels[depth + 1] as Level)) warnings.push(renamed(place, quote(child.name)));
        continue;
      }
      // A standalone command takes nothing from the tables above its own.
      const input = leaf.chain.includes(level) && leaf.options.get(target.name);
      if (!input) continue;
      if (!maySet(origin, input)) {
        warnings.push(notAllowed(place, input));
        continue;
      }
      if (key !== input.name && option?.spec.deprecatedAliases?.includes(key))
        warnings.push(renamed(place, `${quote(option.long)}, the key for ${label(option)}`));
      if (input.type === "string" && hasUnusedAnchor(value)) warnings.push(unusedAnchor(place));
      const raw = toRawValue(input, { ...origin, place }, itemsOf(file, fullKey, input, value));
      const resolved = input.spec.path && file.folder ? withPathsResolved(input, raw, file.folder, reading.home) : raw;
      addSetting(reading, input, { ...resolved, file, keys: [...above, key] });
    }
    if (!below) break;
    table = below.table;
    above.push(below.key);
  }
  if (unknown > MAX_WARNINGS) {
    warnings.push({ kind: "config", message: `${unknown - MAX_WARNINGS} more unknown keys in ${shown(path)}` });
  }
}
