// The JSON Schema of one input.
import type { StandardJSONSchemaV1 } from "@standard-schema/spec";
import { choiceHelpOf, type Input, repeats } from "../../core/command/input.ts";
import type { OptionType } from "../../core/command/spec.ts";
import { deprecationNote } from "../../core/help/notes.ts";
import { attempt } from "../../platform/attempt.ts";
import { type Form, formsIn, type JsonSchema, portableSchema, tightest } from "./forms.ts";

/** The JSON type of each `type`. */
export const JSON_TYPES: Readonly<Record<OptionType, string>> = {
  string: "string",
  integer: "integer",
  count: "integer",
  float: "number",
  boolean: "boolean",
};

/** A number as text, which a `schema` that coerces takes as it takes the number. */
const NUMBER_AS_TEXT: Form = { type: "string", patterns: ["^-?[0-9]+(\\.[0-9]+)?$"] };

/** What an input's `schema` (Zod or the like) says of one item. */
interface Library {
  readonly forms: readonly Form[];
  readonly description?: unknown;
}

const libraries = new WeakMap<Input, Library>();

function libraryOf(input: Input): Library {
  // Libraries throw for types that JSON Schema cannot express, such as a date.
  const library = libraries.get(input) ?? attempt(() => readLibrary(input)) ?? { forms: [] };
  libraries.set(input, library);
  return library;
}

function readLibrary({ spec }: Input): Library | undefined {
  const standard = spec.schema?.["~standard"] as Partial<StandardJSONSchemaV1.Props> | undefined;
  const whole = standard?.jsonSchema?.input({ target: "draft-2020-12" });
  if (!whole) return undefined;
  const named = Object(whole["$defs"])[`${whole["$ref"]}`.replace("#/$defs/", "")];
  return { forms: formsIn(whole), description: whole["description"] ?? named?.description };
}

const isNumeric = (type: string): boolean => type === "integer" || type === "number";

/** The library's forms that the input's own type lets through. Text may be coerced to any other scalar. */
function libraryForms(input: Input): Form[] {
  const declared = JSON_TYPES[input.type];
  return libraryOf(input).forms.flatMap((form) => {
    if (form.type === "null") return [];
    if (form.type === "any") return { ...form, type: declared };
    // A list or an object can only have been made from the item, as by `z.preprocess`.
    if (form.type === "array" || form.type === "object") return { type: declared };
    if (declared === "string" || form.type === declared) return form;
    return isNumeric(declared) && isNumeric(form.type) ? { ...form, type: "integer" } : [];
  });
}

/** What one item may be, but for the `true` and `false` that stand for a flag alone and its `--no-` form. */
function itemForms(input: Input): Form[] {
  const { choices, min, max } = input.spec;
  const type = JSON_TYPES[input.type];
  if (choices) return [{ type, enum: choices }];
  const own = libraryForms(input);
  return (own.length ? own : [{ type }]).map((form: Form) => ({
    ...form,
    minimum: tightest(Math.max, min, form["minimum"], input.type === "count" ? 0 : undefined),
    maximum: tightest(Math.min, max, form["maximum"]),
  }));
}

/** The JSON types of one item. If the input's `schema` coerces text to a number, the client may send a number. */
export function itemTypes(input: Input): string[] {
  if (!input.spec.schema) return [JSON_TYPES[input.type]];
  return [...new Set(itemForms(input).map(({ type }) => type))];
}

/** Whether `true` stands for the flag typed alone, on an option that otherwise takes text or a number. */
export function takesBareFlag({ spec, type }: Input): boolean {
  return spec.defaultMissingValue === true && type !== "boolean";
}

function itemSchema(input: Input, notes: string[]): JsonSchema {
  const forms = itemForms(input);
  const texts = forms.filter(({ type }) => type === "string");
  // Where a key has several types, some clients send each value as text.
  const isMixed = texts.length > 0 && forms.some(({ type }) => isNumeric(type));
  if (isMixed && texts.every((form) => form["enum"])) forms.push(NUMBER_AS_TEXT);
  if (input.spec.negatable || takesBareFlag(input)) forms.push({ type: "boolean" });
  return portableSchema(forms, notes);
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

function valueSchema(input: Input, notes: string[]): JsonSchema {
  const { spec } = input;
  const item = itemSchema(input, notes);
  if (spec.keyValue) {
    notes.push("a key cannot be empty or hold '='");
    return { type: "object", minProperties: spec.required ? 1 : undefined, additionalProperties: item };
  }
  if (input.required && input.kind === "option" && input.type === "boolean" && !input.depth) notes.push("must be true");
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
  const toItems = (item: unknown): unknown[] =>
    typeof item !== "string"
      ? [item]
      : (valueDelimiter ? item.split(valueDelimiter) : [item]).map((text) => fromText(input, text));
  const groups = (Array.isArray(value) && value.some((item) => Array.isArray(item)) ? value : [value]).map((group) =>
    [group].flat().flatMap(toItems),
  );
  if (input.depth === 2) return groups.filter((group) => group.length);
  return input.depth ? groups.flat() : groups[0]?.[0];
}

function fromText(input: Input, text: string): unknown {
  const types = itemTypes(input);
  const isNumber = text.trim() !== "" && Number.isFinite(Number(text));
  if (types.includes("string")) return text;
  if (isNumber && types.some((type) => isNumeric(type))) return Number(text);
  return types.includes("boolean") ? /^(true|yes|on|1)$/i.test(text) : undefined;
}

/** How many items each use of a flag with `flatten` takes, if that limits the length of its list. */
export function groupSize({ spec, minWords, maxWords }: Input): string | undefined {
  if (!spec.flatten || minWords < 2) return undefined;
  return minWords === maxWords
    ? `${minWords}`
    : maxWords < Infinity
      ? `${minWords} to ${maxWords}`
      : `${minWords} or more`;
}

function descriptionOf(input: Input, key: string, limits: readonly string[]): string | undefined {
  const { spec } = input;
  const meanings = spec.choiceHelp ? (spec.choices ?? []).filter((choice) => choiceHelpOf(spec, choice)) : [];
  const notes = [
    key !== input.name && `also called '${input.name}'`,
    spec.deprecated && deprecationNote(spec.deprecated),
    ...new Set(limits),
    groupSize(input) && `in groups of ${groupSize(input)}`,
    spec.valueNames && `in order: ${spec.valueNames.join(", ")}`,
    spec.valueDelimiter &&
      !spec.keyValue &&
      itemTypes(input).includes("string") &&
      `an item is split at each '${spec.valueDelimiter}'`,
    spec.ignoreCase && "any letter case",
    spec.merge && "adds to what the server's config and environment give",
    spec.negatable && "false turns it off",
    takesBareFlag(input) && "true turns it on without a value",
    spec.defaultHelp && `default: ${spec.defaultHelp}`,
  ].filter((note) => note);
  const text = spec.longHelp ?? spec.help ?? libraryOf(input).description ?? "";
  const lines = [
    `${text}${notes.length ? ` (${notes.join("; ")})` : ""}`.trim(),
    ...meanings.map((choice) => `- ${choice}: ${choiceHelpOf(spec, choice)}`),
  ];
  return lines.join("\n").trim() || undefined;
}

/** Keys that are `undefined` are left for `JSON.stringify` to drop. */
export function schemaOf(input: Input, key: string): JsonSchema {
  const limits: string[] = [];
  const schema = valueSchema(input, limits);
  return { ...schema, description: descriptionOf(input, key, limits), default: defaultOf(input) };
}
