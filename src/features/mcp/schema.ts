// The JSON Schema of one input.
import type { StandardJSONSchemaV1 } from "@standard-schema/spec";
import { choiceHelpOf, type Input, repeats } from "../../core/command/input.ts";
import type { OptionType } from "../../core/command/spec.ts";
import { deprecationNote } from "../../core/help/notes.ts";

export type JsonSchema = Record<string, unknown>;

/** The JSON type of each `type`. */
export const JSON_TYPES: Readonly<Record<OptionType, string>> = {
  string: "string",
  integer: "integer",
  count: "integer",
  float: "number",
  boolean: "boolean",
};

const librarySchemas = new WeakMap<Input, JsonSchema>();

/** The JSON Schema of one item according to the input's `schema` (Zod or the like), or `{}` if it offers none. */
function librarySchema(input: Input): JsonSchema {
  const schema = librarySchemas.get(input) ?? readLibrarySchema(input);
  librarySchemas.set(input, schema);
  return schema;
}

function readLibrarySchema({ spec }: Input): JsonSchema {
  const standard = spec.schema?.["~standard"] as Partial<StandardJSONSchemaV1.Props> | undefined;
  try {
    const whole = standard?.jsonSchema?.input({ target: "draft-2020-12" }) ?? {};
    // Drop its default, which never applies: Cheer does not pass an absent value to the schema.
    const { $schema, $id, id, $defs, $ref, default: fallback, ...rest } = whole;
    const named = typeof $ref === "string" ? Object($defs)[$ref.replace("#/$defs/", "")] : {};
    const schema = { ...named, ...rest };
    // A `$ref` would not resolve once this is nested inside the tool's schema.
    return JSON.stringify(schema).includes('"$ref"') ? {} : schema;
  } catch {
    // Libraries throw for types that JSON Schema cannot express, such as a date.
    return {};
  }
}

/** The JSON type of one item. If the input's `schema` coerces text to a number, the client sends a number. */
export function itemType(input: Input): string {
  const { type } = input.spec.schema ? librarySchema(input) : { type: undefined };
  const declared = JSON_TYPES[input.type];
  if (input.type === "float" && type === "integer") return type;
  const isCoerced = input.type === "string" && !input.spec.choices && /^(number|integer|boolean)$/.test(`${type}`);
  return isCoerced ? `${type}` : declared;
}

function tightest(pick: (a: number, b: number) => number, ...bounds: unknown[]): number | undefined {
  const numbers = bounds.filter((bound) => typeof bound === "number");
  return numbers.length ? numbers.reduce((a, b) => pick(a, b)) : undefined;
}

function itemSchema(input: Input): JsonSchema {
  const { spec, type } = input;
  const { description, ...own } = librarySchema(input);
  return {
    ...own,
    type: itemType(input),
    enum: spec.choices ?? own["enum"],
    minimum: tightest(Math.max, spec.min, own["minimum"], type === "count" ? 0 : undefined),
    maximum: tightest(Math.min, spec.max, own["maximum"]),
  };
}

/** The fewest and most items of a list. */
export type Bounds = readonly [min: number, max: number];

/** The bounds of an input's list at each depth, outermost first. */
export function listBounds(input: Input): Bounds[] {
  const { spec, depth, minWords, maxWords } = input;
  const any = [spec.required ? 1 : 0, Infinity] as const;
  if (depth === 2) return [any, [minWords, maxWords]];
  if (depth === 0) return [];
  return [spec.numArgs === undefined || (input.kind === "option" && repeats(input)) ? any : [minWords, maxWords]];
}

function valueSchema(input: Input): JsonSchema {
  const { spec } = input;
  const item = itemSchema(input);
  if (spec.negatable) return { anyOf: [item, { type: "boolean", const: false }] };
  if (spec.keyValue) {
    const keys = {
      propertyNames: { type: "string", pattern: "^[^=]+$" },
      minProperties: spec.required ? 1 : undefined,
    };
    return { type: "object", ...keys, additionalProperties: item };
  }
  if (input.required && input.kind === "option" && input.type === "boolean" && !input.depth) item["const"] = true;
  return listBounds(input).reduceRight(
    (items, [min, max]) => ({
      type: "array",
      items,
      minItems: min || undefined,
      maxItems: max < Infinity ? max : undefined,
    }),
    item,
  );
}

/** The default in the shape that a call would give it. */
function defaultOf(input: Input): unknown {
  const { default: value, defaultHelp, valueDelimiter, keyValue } = input.spec;
  if (value === undefined || typeof value === "function" || defaultHelp !== undefined) return undefined;
  if (keyValue || (value === false && !input.depth)) return value;
  const isText = itemType(input) === "string";
  const toItems = (item: unknown): unknown[] =>
    typeof item !== "string"
      ? [item]
      : (valueDelimiter ? item.split(valueDelimiter) : [item]).map((text) => (isText ? text : fromText(text)));
  const groups = (Array.isArray(value) && value.some((item) => Array.isArray(item)) ? value : [value]).map((group) =>
    [group].flat().flatMap(toItems),
  );
  if (input.depth === 2) return groups.filter((group) => group.length);
  return input.depth ? groups.flat() : groups[0]?.[0];
}

function fromText(text: string): number | boolean {
  return Number.isNaN(Number(text)) ? /^(true|yes|on)$/i.test(text) : Number(text);
}

function descriptionOf(input: Input): string | undefined {
  const { spec } = input;
  const meanings = spec.choiceHelp ? (spec.choices ?? []).filter((choice) => choiceHelpOf(spec, choice)) : [];
  const notes = [
    spec.deprecated && deprecationNote(spec.deprecated),
    spec.valueNames && `in order: ${spec.valueNames.join(", ")}`,
    spec.valueDelimiter &&
      !spec.keyValue &&
      itemType(input) === "string" &&
      `an item is split at each '${spec.valueDelimiter}'`,
    spec.ignoreCase && "any letter case",
    spec.negatable && "false turns it off",
    spec.defaultHelp && `default: ${spec.defaultHelp}`,
  ].filter((note) => note);
  const text = spec.longHelp ?? spec.help ?? librarySchema(input)["description"] ?? "";
  const lines = [
    `${text}${notes.length ? ` (${notes.join("; ")})` : ""}`.trim(),
    ...meanings.map((choice) => `- ${choice}: ${choiceHelpOf(spec, choice)}`),
  ];
  return lines.join("\n").trim() || undefined;
}

/** Keys that are `undefined` are left for `JSON.stringify` to drop. */
export function schemaOf(input: Input): JsonSchema {
  return {
    ...valueSchema(input),
    description: descriptionOf(input),
    default: defaultOf(input),
    deprecated: input.spec.deprecated ? true : undefined,
  };
}
