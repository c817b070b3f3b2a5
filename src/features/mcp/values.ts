// Turns the JSON of a call into the line that the pipeline starts from. Only the shape is checked here.
import { UsageError } from "../../core/command/errors.ts";
import { type Input, label } from "../../core/command/input.ts";
import { areRivals } from "../../core/command/rules.ts";
import { listOf } from "../../core/errors/hints.ts";
import type { Line } from "../../core/parse/line.ts";
import { addUse } from "../../core/parse/options.ts";
import { dropOverridden } from "../../core/parse/overrides.ts";
import { type RawValue, toRawValue } from "../../core/parse/value.ts";
import { quote, series } from "../../core/text/escape.ts";
import { didYouMean } from "../../core/text/suggest.ts";
import { type Bounds, groupSize, itemTypes, JSON_TYPES, listBounds, takesBareFlag } from "./schema.ts";
import type { Tool } from "./tools.ts";

const NOUNS: Readonly<Record<string, string>> = {
  string: "a string",
  integer: "an integer",
  number: "a number",
  boolean: "true or false",
};

function refuseShape(place: string, wanted: string, value: unknown): never {
  const kind = Array.isArray(value) ? "an array" : typeof value === "object" ? "an object" : `a ${typeof value}`;
  throw new UsageError(`${quote(place)} must be ${wanted}, not ${value === null ? "null" : kind}`, {
    kind: "invalid-value",
    hint: value === null ? "leave out an item that has no value" : undefined,
  });
}

function checkItem(input: Input, place: string, item: unknown): void {
  const { negatable, choiceAliases = {} } = input.spec;
  const types = itemTypes(input);
  const fits = (name: string): boolean => typeof item === (name === "integer" ? "number" : name);
  if (types.some(fits) || fits(JSON_TYPES[input.type])) return;
  const flags = [...(takesBareFlag(input) ? [true] : []), ...(negatable ? [false] : [])];
  if (flags.includes(item as boolean) || (typeof item === "string" && Object.hasOwn(choiceAliases, item))) return;
  refuseShape(place, series([...types.map((type) => `${NOUNS[type]}`), ...flags.map((flag) => `${flag}`)], "or"), item);
}

/** Refuses a flattened list that no uses of the flag could have given. */
function checkGroups(input: Input, key: string, count: number): void {
  const size = groupSize(input);
  if (!size || !count || count >= Math.max(Math.ceil(count / input.maxWords), 1) * input.minWords) return;
  throw new UsageError(`${quote(key)} takes items in groups of ${size}, but got ${count}`, {
    kind: "wrong-value-count",
  });
}

function checkList(input: Input, place: string, value: unknown, [bounds, ...rest]: readonly Bounds[]): void {
  if (!bounds) {
    checkItem(input, place, value);
    return;
  }
  if (!Array.isArray(value)) refuseShape(place, "an array", value);
  const [min, max] = bounds;
  if (value.length < min || value.length > max) {
    const range = min === max ? `${min}` : max === Infinity ? `at least ${min}` : `${min} to ${max}`;
    const message = `${quote(place)} takes ${range} item${range.endsWith(" 1") || max === 1 ? "" : "s"}, but got ${value.length}`;
    throw new UsageError(message, { kind: "wrong-value-count" });
  }
  for (const [index, item] of value.entries()) checkList(input, `${place}[${index}]`, item, rest);
}

function checkPairs(input: Input, place: string, value: unknown): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) refuseShape(place, "an object", value);
  for (const [key, item] of Object.entries(value)) {
    if (key === "" || key.includes("=")) {
      const message = `${quote(place)} has the key ${quote(key)}, but a key cannot be empty or hold '='`;
      throw new UsageError(message, { kind: "invalid-value" });
    }
    checkItem(input, `${place}.${key}`, item);
  }
}

function rawValueOf({ origin }: Tool, input: Input, key: string, value: unknown): RawValue {
  if (input.spec.keyValue) checkPairs(input, key, value);
  else checkList(input, key, value, listBounds(input));
  if (Array.isArray(value)) checkGroups(input, key, value.length);
  const raw = toRawValue(input, origin, value);
  const isEmpty = input.depth ? !raw.groups[0]?.length && input.minWords > 0 : input.type === "count" && value === 0;
  if (isEmpty && input.spec.required && input.depth) {
    throw new UsageError(`${quote(key)} cannot be empty`, { kind: "missing-required" });
  }
  return isEmpty ? { ...raw, isEmpty } : raw;
}

/** An input that calls may not set gets the same error as an unknown key, so hidden ones stay hidden. */
function refuseKey({ name, byKey }: Tool, key: string): never {
  const names = [...byKey.keys()];
  const hint = didYouMean(key, names) ?? (names.length ? `it takes ${listOf(names)}` : "it takes none");
  throw new UsageError(`${quote(name)} has no input ${quote(key)}`, { kind: "unknown-option", hint });
}

/** Refuses a value that, through `overrides`, would cancel an option that the server was started with. */
function checkOverrides({ level, fixed, inputs }: Tool, input: Input, key: string, value: unknown): void {
  const implied =
    value === false ? [] : Object.keys(input.spec.implies ?? {}).flatMap((name) => inputs.get(name) ?? []);
  const rival = fixed.find((option) => [input, ...implied].some((one) => areRivals(level, one, option)));
  if (!rival) return;
  const other = rival.spec.hide ? "an option" : label(rival);
  throw new UsageError(`${quote(key)} would override ${other}, which is set for the whole server`, {
    kind: "conflict",
    hint: "leave it out",
  });
}

/** The parsed line that a call starts from: the tool's command and the server's options. */
export function lineOf({ level, uses }: Tool, useCount: number): Line {
  return { argv: level.path, level, enteredAt: 0, useCount, uses: new Map(uses), words: [], isCall: true };
}

/**
 * Models send `null` for what they mean to leave out, and some clients an empty string where no text is taken. So is
 * `false`, where `true` stands for a flag alone.
 */
function isLeftOut(input: Input, value: unknown): boolean {
  const { spec, depth } = input;
  if (value === "") return depth > 0 || !itemTypes(input).includes("string") || spec.choices?.includes("") === false;
  return value === null || (value === false && takesBareFlag(input) && !spec.negatable && !depth);
}

/** Adds a call's values to its line, in the order of their keys. */
export function addValues(line: Line, tool: Tool, values: Readonly<Record<string, unknown>>): void {
  const { level } = tool;
  const { helpIfEmpty, subcommandRequired } = level.definition;
  let isGiven = false;
  for (const [key, value] of Object.entries(values)) {
    const input = tool.byKey.get(key) ?? tool.inputs.get(key) ?? refuseKey(tool, key);
    if (isLeftOut(input, value)) continue;
    const listed = tool.keys.get(input.name) as string;
    if (key !== listed && Object.hasOwn(values, listed) && !isLeftOut(input, values[listed])) {
      throw new UsageError(`${quote(key)} and ${quote(listed)} are the same input`, {
        kind: "conflict",
        hint: `give only ${quote(listed)}`,
      });
    }
    const raw = rawValueOf(tool, input, key, value);
    if (raw.isEmpty) {
      // An empty value replaces the default, but does not override another option.
      line.uses.set(input.name, [{ option: input, values: [], order: -1, raw }]);
      continue;
    }
    if (level.hasRules) checkOverrides(tool, input, key, value);
    addUse(line, input).raw = raw;
    isGiven ||= !subcommandRequired || input.kind === "argument";
  }
  if (level.hasOverrides) dropOverridden(line);
  if (isGiven || !(helpIfEmpty || subcommandRequired)) return;
  const wanted = [...tool.byKey].filter(([, { kind }]) => !subcommandRequired || kind === "argument");
  throw new UsageError(`${quote(tool.name)} needs a value`, {
    kind: "missing-required",
    hint: wanted.length ? `give one of ${listOf(wanted.map(([key]) => key))}` : undefined,
  });
}
