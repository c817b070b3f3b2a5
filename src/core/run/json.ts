import { DefinitionError } from "../command/errors.ts";

/** What a value is in JSON where `JSON.stringify` alone would write `{}`, and so lose it. */
function keepData(key: string, value: unknown): unknown {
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
  if (value instanceof Promise || Symbol.asyncIterator in value) {
    throw new DefinitionError(`the result's '${key}' is still to be waited for, so --json cannot print it; await it`);
  }
  return value;
}

async function itemsOf(source: AsyncIterable<unknown>): Promise<unknown[]> {
  const items: unknown[] = [];
  for await (const item of source) items.push(item);
  return items;
}

/** A command's result as one line of JSON. A generator, async or not, becomes a list. */
export async function resultAsJson(result: unknown): Promise<string> {
  return toJson(Symbol.asyncIterator in Object(result) ? await itemsOf(result as AsyncIterable<unknown>) : result);
}

/** JSON that is to be parsed again here would round a large bigint, so `asText` writes such a one as a string. */
export function toJson(data: unknown, asText = false): string {
  // Node 20 has no `JSON.rawJSON`, so a bigint goes in as a marked string, whose quotes are then taken off.
  let mark: string | undefined;
  const text = JSON.stringify(data, (key, value: unknown) => {
    if (typeof value !== "bigint") return keepData(key, value);
    if (asText && !Number.isSafeInteger(Number(value))) return `${value}`;
    mark ??= crypto.randomUUID();
    return `${mark}${value}`;
  });
  return mark ? text.replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1") : (text ?? "null");
}
