import { type Input, isBareFlag } from "../command/input.ts";
import type { Scalar } from "../command/spec.ts";
import { withKey } from "./pairs.ts";
import { type Origin, Refusal } from "./problem.ts";
import type { Value } from "./value.ts";

/** Takes each item of a converted value through `parse` or `schema`, and `validate`. */
export async function refine(converted: Value, origin: Origin): Promise<Value> {
  const { input } = converted;
  if (input.spec.negatable && converted.value === false) return converted;
  if (input.spec.keyValue) return { ...converted, value: await refinePairs(input, origin, converted.value as object) };
  async function refineAll(items: unknown[], depth: number): Promise<unknown[]> {
    const refined: unknown[] = [];
    for (const item of items) {
      refined.push(await (depth ? refineAll(item as unknown[], depth - 1) : refineItem(input, origin, item)));
    }
    return refined;
  }
  return { ...converted, unparsed: converted.value, value: (await refineAll([converted.value], input.depth))[0] };
}

async function refinePairs(input: Input, origin: Origin, record: object): Promise<object> {
  const refined: [string, unknown][] = [];
  for (const [key, item] of Object.entries(record)) {
    refined.push([key, await refineItem(input, origin, item).catch((error) => Promise.reject(withKey(error, key)))]);
  }
  return Object.fromEntries(refined);
}

async function refineItem(input: Input, origin: Origin, item: unknown): Promise<unknown> {
  if (isBareFlag(input, item)) return item;
  const { parse, schema, validate, secret } = input.spec;
  let value = item;
  let message: unknown;
  let isParsing = parse !== undefined;
  try {
    if (parse) value = await parse(item as Scalar);
    isParsing = false;
    const result = await schema?.["~standard"].validate(item);
    if (result && !result.issues) value = (result as { value: unknown }).value;
    message = result?.issues ? result.issues.map((issue) => issue.message).join("; ") : await validate?.(value);
  } catch (error) {
    // Only `parse` refuses by throwing. But any throw may quote a secret, and a refusal is where that gets masked.
    if (!isParsing && !secret) throw error;
    message = error instanceof Error ? error.message : String(error);
  }
  if (typeof message !== "string") return value;
  throw new Refusal({ kind: "invalid-value", input, origin, value: item, fault: { message } });
}
