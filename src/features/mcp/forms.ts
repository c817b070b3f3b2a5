// What one item of an input may be, in the few JSON Schema keywords that the APIs of all models take.
// One keyword that an API does not know makes it refuse every request, so the other limits are put in words.
import { attempt } from "../../platform/attempt.ts";

export type JsonSchema = Record<string, unknown>;

/** One alternative for an item. It has a single `type`, and no alternatives of its own. */
export type Form = JsonSchema & { readonly type: string };

/** Stops a schema that refers to itself. */
const MAX_DEPTH = 8;

const jsonType = (value: unknown): string =>
  value === null ? "null" : Number.isInteger(value) ? "integer" : typeof value;

export function tightest(pick: (a: number, b: number) => number, ...bounds: unknown[]): number | undefined {
  const numbers = bounds.filter((bound) => typeof bound === "number");
  return numbers.length ? numbers.reduce((a, b) => pick(a, b)) : undefined;
}

/** Both schemas at once. Of two limits that cannot be joined, one is kept; the call still checks both. */
function both(a: JsonSchema, b: JsonSchema): JsonSchema {
  const joined = { ...a, ...b };
  for (const key of ["minimum", "exclusiveMinimum", "minLength"]) joined[key] = tightest(Math.max, a[key], b[key]);
  for (const key of ["maximum", "exclusiveMaximum", "maxLength"]) joined[key] = tightest(Math.min, a[key], b[key]);
  joined["patterns"] = [a["patterns"] ?? [], b["patterns"] ?? []].flat();
  return joined;
}

/** The alternatives of a schema, with its references and combinations worked out. */
function alternatives(schema: unknown, definitions: JsonSchema, depth: number): JsonSchema[] {
  if (depth > MAX_DEPTH) return [];
  const { $ref, allOf = [], anyOf, oneOf, pattern, ...own } = Object(schema);
  const inside = (part: unknown): JsonSchema[] => alternatives(part, definitions, depth + 1);
  const parts: JsonSchema[][] = allOf.map(inside);
  if ($ref) parts.push(inside(definitions[$ref.replace("#/$defs/", "")]));
  for (const union of [anyOf, oneOf]) if (union) parts.push(union.flatMap(inside));
  parts.push([{ ...own, patterns: pattern === undefined ? [] : [pattern] }]);
  return parts.reduce((sofar, part) => sofar.flatMap((a) => part.map((b) => both(a, b))));
}

/** The forms of a library's schema. One that names no type has the type `"any"`. */
export function formsIn(schema: JsonSchema): Form[] {
  return alternatives(schema, Object(schema["$defs"]), 0).flatMap((one): Form[] => {
    const values = "const" in one ? [one["const"]] : (one["enum"] as unknown[] | undefined);
    if (values) return values.map((value) => ({ type: jsonType(value), enum: [value] }));
    return [one["type"] ?? "any"].flat().map((type) => ({ ...one, type: `${type}` }));
  });
}

/** Servers compile patterns with engines that lack lookaround, backreferences and Unicode classes. */
function isPortable(pattern: string): boolean {
  const isFancy = (piece: string): boolean => /^(\(|\\[1-9kpPu])/.test(piece);
  return !pattern.match(/\\.|\(\?[^:]/g)?.some(isFancy) && attempt(() => new RegExp(pattern, "u")) !== undefined;
}

function portableText(form: Form, notes: string[]): Form {
  const { minLength, maxLength, format } = form;
  const patterns = (form["patterns"] ?? []) as string[];
  const pattern = patterns.find((one) => isPortable(one));
  // Zod also gives these names to what is only a pattern.
  const isNamed = typeof format === "string" && !/^(starts_with|ends_with|includes)$/.test(format);
  if (isNamed && format !== "date-time") notes.push(`format: ${format}`);
  if (!isNamed) for (const other of patterns) if (other !== pattern) notes.push(`must match /${other}/`);
  return { type: "string", minLength, maxLength, pattern, format: format === "date-time" ? format : undefined };
}

function portableNumber(form: Form, notes: string[]): Form {
  const { type, multipleOf } = form;
  const bound = (sign: 1 | -1, inclusive: unknown, exclusive: unknown): number | undefined => {
    const isOpen = typeof exclusive === "number";
    const nearest = isOpen && type === "integer" ? sign * (Math.floor(sign * exclusive) + 1) : exclusive;
    const limit = tightest(sign > 0 ? Math.max : Math.min, inclusive, nearest);
    if (isOpen && limit === exclusive) notes.push(`${sign > 0 ? "more" : "less"} than ${exclusive}`);
    // Zod gives every integer the limits of a safe one.
    return limit !== undefined && Math.abs(limit) < Number.MAX_SAFE_INTEGER ? limit : undefined;
  };
  const minimum = bound(1, form["minimum"], form["exclusiveMinimum"]);
  const maximum = bound(-1, form["maximum"], form["exclusiveMaximum"]);
  if (multipleOf !== undefined) notes.push(`a multiple of ${multipleOf}`);
  return { type, minimum, maximum };
}

/** Gemini takes only strings in an `enum`, so numbers become ranges. */
function ranges(values: readonly number[]): Form[] {
  const type = values.every((value) => Number.isInteger(value)) ? "integer" : "number";
  const runs: { type: string; minimum: number; maximum: number }[] = [];
  for (const value of values.toSorted((a, b) => a - b)) {
    const last = runs.at(-1);
    if (last && type === "integer" && value === last.maximum + 1) last.maximum = value;
    else runs.push({ type, minimum: value, maximum: value });
  }
  return runs;
}

/** The forms that list values, as few forms. */
function portableValues(values: readonly unknown[], notes: string[]): Form[] {
  const texts = values.filter((value) => typeof value === "string" && value);
  const numbers = values.filter((value) => typeof value === "number");
  if (numbers.length) notes.push(`possible numbers: ${numbers.join(", ")}`);
  const flags = values.filter((value) => typeof value === "boolean");
  if (flags.length === 1) notes.push(`never ${!flags[0]}`);
  return [
    ...(texts.length ? [{ type: "string", enum: texts }] : []),
    ...(values.includes("") ? [{ type: "string", maxLength: 0 }] : []),
    ...ranges(numbers),
    ...(flags.length ? [{ type: "boolean" }] : []),
  ];
}

/** One schema for any of these forms. What it cannot say is added to `notes`. */
export function portableSchema(forms: readonly Form[], notes: string[]): JsonSchema {
  const listed = new Set(forms.flatMap((form) => (form["enum"] ?? []) as unknown[]));
  const others = forms
    .filter((form) => !form["enum"])
    .map((form) => {
      if (form.type === "boolean") return { type: form.type };
      return form.type === "string" ? portableText(form, notes) : portableNumber(form, notes);
    });
  const all = [...portableValues([...listed], notes), ...others];
  const anyOf = [...new Map(all.map((form) => [JSON.stringify(form), form])).values()];
  const [first] = anyOf as [Form];
  if (anyOf.length === 1) return first;
  return { type: anyOf.every(({ type }) => type === first.type) ? first.type : undefined, anyOf };
}
