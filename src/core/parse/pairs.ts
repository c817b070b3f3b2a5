// The values of an option with `keyValue`.
import type { Input } from "../command/input.ts";
import type { Scalar } from "../command/spec.ts";
import { convert } from "./convert.ts";
import { type Origin, Refusal } from "./problem.ts";

/** An item is `KEY=VALUE` as typed, or a key and its value from a table. */
type Pair = readonly [key: string, value: unknown];

/** The items of a table, of a list of `KEY=VALUE` or of one. */
export function itemsOfPairs(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  return typeof value === "object" && value !== null ? Object.entries(value) : [value];
}

/** The pairs in one item. One with no `=` or no key is refused. */
function pairsIn(input: Input, origin: Origin, item: unknown): Pair[] {
  if (Array.isArray(item) && item[0] !== "") return [item as unknown as Pair];
  const { valueDelimiter } = input.spec;
  const text = Array.isArray(item) ? item.join("=") : `${item}`;
  return (valueDelimiter ? text.split(valueDelimiter) : [text]).map((part) => {
    const at = part.indexOf("=");
    if (at < 1) throw new Refusal({ kind: "invalid-value", input, origin, value: part, fault: "not-a-pair" });
    return [part.slice(0, at), part.slice(at + 1)];
  });
}

/** Makes the refusal of a value name its key. */
export function withKey(error: unknown, key: string): unknown {
  return error instanceof Refusal && error.problem.kind === "invalid-value"
    ? new Refusal({ ...error.problem, key })
    : error;
}

/** Converts every value, and keeps the last of each key. */
export function toRecord(input: Input, origin: Origin, items: readonly unknown[]): Record<string, Scalar> {
  const pairs = items.flatMap((item) => pairsIn(input, origin, item));
  // Unlike an assignment, this takes `__proto__` as any other key.
  return Object.fromEntries(
    pairs.map(([key, value]) => {
      try {
        return [key, convert(input, origin, value)];
      } catch (error) {
        throw withKey(error, key);
      }
    }),
  );
}
