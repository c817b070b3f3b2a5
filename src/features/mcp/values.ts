// Turns the JSON of a call into the line that the pipeline starts from. Only the shape is checked here.
import { UsageError } from "../../core/command/errors.ts";
import { type Input, label } from "../../core/command/input.ts";
import { areRivals } from "../../core/command/rules.ts";
import { listOf } from "../../core/errors/hints.ts";
import type { Line } from "../../core/parse/line.ts";
import { addUse } from "../../core/parse/options.ts";
import { dropOverridden } from "../../core/parse/overrides.ts";
import { type RawValue, toRawValue } from "../../core/parse/value.ts";
import { quote } from "../../core/text/escape.ts";
import { didYouMean } from "../../core/text/suggest.ts";
import { type Bounds, itemType, JSON_TYPES, listBounds } from "./schema.ts";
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
    hint: value === null ? "leave out a key that has no value" : undefined,
  });
}

function checkItem(input: Input, place: string, item: unknown): void {
  const type = itemType(input);
  const fits = (name: string): boolean => typeof item === (name === "integer" ? "number" : name);
  if (fits(type) || fits(JSON_TYPES[input.type]) || (item === false && input.spec.negatable)) return;
  refuseShape(place, `${NOUNS[type]}${input.spec.negatable ? " or false" : ""}`, item);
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

function checkPairs(input: Input, value: unknown): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) refuseShape(input.name, "an object", value);
  for (const [key, item] of Object.entries(value)) {
    if (key === "" || key.includes("=")) {
      const message = `${quote(input.name)} has the key ${quote(key)}, but a key cannot be empty or hold '='`;
      throw new UsageError(message, { kind: "invalid-value" });
    }
    checkItem(input, `${input.name}.${key}`, item);
  }
}

function rawValueOf({ origin }: Tool, input: Input, value: unknown): RawValue {
  if (input.spec.keyValue) checkPairs(input, value);
  else checkList(input, input.name, value, listBounds(input));
  const raw = toRawValue(input, origin, value);
  const isEmpty = input.depth ? !raw.groups[0]?.length && input.minWords > 0 : input.type === "count" && value === 0;
  if (isEmpty && input.spec.required && input.depth) {
    throw new UsageError(`${quote(input.name)} cannot be empty`, { kind: "missing-required" });
  }
  return isEmpty ? { ...raw, isEmpty } : raw;
}

/** An input that calls may not set gets the same error as an unknown key, so hidden ones stay hidden. */
function refuseKey({ name, inputs }: Tool, key: string): never {
  const names = [...inputs.keys()];
  const hint = didYouMean(key, names) ?? (names.length ? `it takes ${listOf(names)}` : "it takes none");
  throw new UsageError(`${quote(name)} has no input ${quote(key)}`, { kind: "unknown-option", hint });
}

/** Refuses a value that, through `overrides`, would cancel an option that the server was started with. */
function checkOverrides({ level, fixed, inputs }: Tool, input: Input, value: unknown): void {
  const implied =
    value === false ? [] : Object.keys(input.spec.implies ?? {}).flatMap((name) => inputs.get(name) ?? []);
  const rival = fixed.find((option) => [input, ...implied].some((one) => areRivals(level, one, option)));
  if (!rival) return;
  const other = rival.spec.hide ? "an option" : label(rival);
  throw new UsageError(`${quote(input.name)} would override ${other}, which is set for the whole server`, {
    kind: "conflict",
    hint: "leave it out",
  });
}

/** The parsed line that a call starts from: the tool's command and the server's options. */
export function lineOf({ level, uses }: Tool, useCount: number): Line {
  return { argv: level.path, level, enteredAt: 0, useCount, uses: new Map(uses), words: [], isCall: true };
}

/** Adds a call's values to its line, in the order of their keys. */
export function addValues(line: Line, tool: Tool, values: Readonly<Record<string, unknown>>): void {
  const { level } = tool;
  const { helpIfEmpty, subcommandRequired } = level.definition;
  let isGiven = false;
  for (const [key, value] of Object.entries(values)) {
    const input = tool.inputs.get(key) ?? refuseKey(tool, key);
    const raw = rawValueOf(tool, input, value);
    if (raw.isEmpty) {
      // An empty value replaces the default, but does not override another option.
      line.uses.set(key, [{ option: input, values: [], order: -1, raw }]);
      continue;
    }
    if (level.hasRules) checkOverrides(tool, input, value);
    addUse(line, input).raw = raw;
    isGiven ||= !subcommandRequired || input.kind === "argument";
  }
  if (level.hasOverrides) dropOverridden(line);
  if (isGiven || !(helpIfEmpty || subcommandRequired)) return;
  const wanted = [...tool.inputs.values()].filter(({ kind }) => !subcommandRequired || kind === "argument");
  throw new UsageError(`${quote(tool.name)} needs a value`, {
    kind: "missing-required",
    hint: wanted.length ? `give one of ${listOf(wanted.map(({ name }) => name))}` : undefined,
  });
}
