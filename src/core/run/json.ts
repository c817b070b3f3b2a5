import { isPlainObject } from "#platform/objects";
import { DefinitionError } from "../command/errors.ts";

/** Whether a value is an array or was written as `{ ... }`, and so is no instance of a library's class. */
function isPlain(value: object): boolean {
  return Array.isArray(value) || isPlainObject(value);
}

function hasFields(value: object): boolean {
  return Object.values(value).some((field) => typeof field !== "function");
}

/** What a value is in JSON where `JSON.stringify` alone would write `{}`, and so lose it. */
function keepData(holder: object, key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  if (value instanceof Map) {
    // As the keys of an object, all objects would be the same one.
    return [...value.keys()].some((one) => Object(one) === one && `${one}` === "[object Object]")
      ? [...value]
      : Object.fromEntries(value);
  }
  if (value instanceof ArrayBuffer) return [...new Uint8Array(value)];
  if (value instanceof Error) return { ...value, name: value.name, message: value.message };
  if (value instanceof RegExp) return String(value);
  if (Symbol.iterator in value && !Object.keys(value).length) return [...(value as Iterable<unknown>)];
  const isPending = value instanceof Promise || (Symbol.asyncIterator in value && !hasFields(value));
  // The author cannot await what a class keeps for itself.
  if (isPending && isPlain(holder)) {
    throw new DefinitionError(`the result's '${key}' is still to be waited for, so --json cannot print it; await it`);
  }
  return value;
}

async function itemsOf(source: AsyncIterable<unknown>): Promise<unknown[]> {
  const items: unknown[] = [];
  for await (const item of source) items.push(item);
  return items;
}

/** Whether a result's data is the items that it gives in time. An API's page may give items too, but its data is its fields. */
export function isStream(result: unknown): result is AsyncIterable<unknown> {
  const value = Object(result);
  if (!(Symbol.asyncIterator in value) || typeof value.toJSON === "function" || Array.isArray(value)) return false;
  return !(isPlain(value) && hasFields(value));
}

/** A command's result as one line of JSON. A generator, async or not, becomes a list. */
export async function resultAsJson(result: unknown): Promise<string> {
  return toJson(isStream(result) ? await itemsOf(result) : result);
}

/** JSON that is to be parsed again here would round a large bigint, so `asText` writes such a one as a string. */
export function toJson(data: unknown, asText = false): string {
  // Node 20 has no `JSON.rawJSON`, so a bigint goes in as a marked string, whose quotes are then taken off.
  let mark: string | undefined;
  const text = JSON.stringify(data, function (this: object, key: string, value: unknown): unknown {
    if (typeof value !== "bigint") return keepData(this, key, value);
    if (asText && !Number.isSafeInteger(Number(value))) return `${value}`;
    mark ??= crypto.randomUUID();
    return `${mark}${value}`;
  });
  return mark ? text.replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1") : (text ?? "null");
}
