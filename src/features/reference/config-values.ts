// The JSON Schema of what a config file may give one option. It follows `config/values.ts` and `parse/convert.ts`,
// which take more than the option's own type: `"2"` for a number, `2` for text, and one item for a list.
import type { Input } from "../../core/command/input.ts";
import { escapeRegExp } from "../../core/text/escape.ts";

export type JsonSchema = Record<string, unknown>;

const INTEGER = "[+-]?\\d+";
const FLOAT = "[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?";

/** A pattern for this text in any letter case. JSON Schema has no flag for that. */
export function inAnyCase(text: string): string {
  const patterns = [...text].map((character) => {
    const forms = new Set([character, character.toLowerCase(), character.toUpperCase()]);
    const letters = [...forms].filter((form) => [...form].length === 1);
    return letters.length > 1 ? `[${letters.join("")}]` : escapeRegExp(character);
  });
  return patterns.join("");
}

/** A secret's choices are secrets too. */
function choicesOf({ spec }: Input): readonly unknown[] | undefined {
  return spec.secret ? undefined : spec.choices;
}

/** A pattern for the text that converts to one item, or nothing if any text may. */
function textPattern(option: Input): string | undefined {
  const { type, spec } = option;
  const aliases = Object.keys(spec.choiceAliases ?? {});
  if (spec.secret && aliases.length) return undefined;
  const choices = type === "string" ? (choicesOf(option) as string[] | undefined) : [];
  if (!choices) return undefined;
  const words = [...choices, ...aliases].map((word) => (spec.ignoreCase ? inAnyCase(word) : escapeRegExp(word)));
  if (type === "boolean") words.push(..."true false yes no on off 1 0".split(" ").map((word) => inAnyCase(word)));
  else if (type !== "string") words.push(type === "float" ? FLOAT : numberPattern(option));
  return `(?:${words.join("|")})`;
}

function numberPattern(option: Input): string {
  const choices = choicesOf(option) as number[] | undefined;
  const signs = (choice: number): string => (choice < 0 ? "-" : choice ? "\\+?" : "[+-]?");
  return choices?.map((choice) => `${signs(choice)}0*${Math.abs(choice)}`).join("|") ?? INTEGER;
}

/** The numbers and booleans that spell these words when they are written without quotes. */
function unquoted(words: readonly string[]): unknown[] {
  return words.flatMap((word): unknown[] => {
    if (/^(true|false)$/i.test(word)) return [word.length === 4];
    return word.trim() && Number.isFinite(Number(word)) ? [Number(word)] : [];
  });
}

function textSchema(pattern: string | undefined, delimiter: string | undefined): JsonSchema {
  if (pattern === undefined) return { type: "string" };
  return { type: "string", pattern: `^${pattern}${delimiter ? `(?:${escapeRegExp(delimiter)}${pattern})*` : ""}$` };
}

/** The forms of one item. Its text may hold several, with this delimiter between them. */
function itemForms(option: Input, delimiter: string | undefined): JsonSchema[] {
  const { type, spec } = option;
  const choices = choicesOf(option);
  const pattern = textPattern(option);
  if (pattern === undefined) return [{ type: "string" }, { type: "number" }, { type: "boolean" }];

  const minimum = spec.min ?? (type === "count" ? 0 : undefined);
  const number = { type: type === "float" ? "number" : "integer", minimum, maximum: spec.max };
  const forms = [choices ? { enum: [...new Set(choices)] } : type === "boolean" ? { type } : number];
  const words = [...(type === "string" ? (choices as string[]) : []), ...Object.keys(spec.choiceAliases ?? {})];
  const others = new Set([...unquoted(words), ...(type === "boolean" ? [0, 1] : [])]);
  if (spec.defaultMissingValue === true) others.add(true);
  if (spec.negatable) others.add(false);
  return [
    ...forms,
    textSchema(pattern, delimiter),
    ...(others.size ? [{ enum: [...others] }] : []),
    // Such a delimiter splits a number too, as `1.2` into 1 and 2.
    ...(delimiter && /^[\d.e+-]+$/.test(delimiter) ? [{ type: "number" }] : []),
  ];
}

function listOf(forms: readonly JsonSchema[]): JsonSchema {
  return { type: "array", items: { anyOf: forms } };
}

function pairForms(option: Input): JsonSchema[] {
  const pattern = option.spec.valueDelimiter ? undefined : textPattern(option);
  const pair = { type: "string", pattern: pattern === undefined ? "^[^=]+=" : `^[^=]+=${pattern}$` };
  const values = { anyOf: [...itemForms(option, undefined), { type: "null" }] };
  return [{ type: "object", additionalProperties: values }, listOf([pair]), pair];
}

/** Each form that an option's value may have. Keys that are `undefined` are left for `JSON.stringify` to drop. */
export function valueForms(option: Input): JsonSchema[] {
  const { depth, minWords, maxWords, spec } = option;
  if (spec.keyValue) return pairForms(option);
  const item = itemForms(option, spec.valueDelimiter);
  if (!depth) return item;
  if (spec.numArgs === undefined) return [listOf(item), ...item];

  const minItems = spec.valueDelimiter || minWords < 2 ? undefined : minWords;
  const maxItems = spec.flatten || maxWords === Infinity ? undefined : maxWords;
  const list = [{ ...listOf(item), minItems, maxItems }, ...(minItems ? [{ type: "array", maxItems: 0 }] : [])];
  const lists = depth === 2 ? [listOf(list)] : spec.flatten ? [listOf([listOf(item)])] : [];
  return [...lists, ...list, ...(minItems ? [] : item)];
}
