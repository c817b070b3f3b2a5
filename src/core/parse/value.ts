import type { Input } from "../command/input.ts";
import type { Scalar } from "../command/spec.ts";
import { convert } from "./convert.ts";
import { itemsOfPairs, toRecord } from "./pairs.ts";
import { type Origin, Refusal } from "./problem.ts";

/** What one source gives for an input: its items, in the groups they came in. Only a list of lists has several. */
export interface RawValue {
  readonly origin: Origin;
  readonly groups: readonly (readonly unknown[])[];
  /** Marks an empty list or a count of 0 in an MCP call. It counts as not given, like an option that is left out. */
  readonly isEmpty?: true;
}

/** An input's value in one run. */
export interface Value {
  readonly input: Input;
  readonly origin: Origin | undefined;
  /** Whether it counts for the rules between options: it is no default, and no boolean that is false. */
  readonly given: boolean;
  readonly value: unknown;
  /** The value before `parse` or `schema`, if it has been through one. */
  readonly unparsed?: unknown;
  /** What its source gave, kept so that a secret can be kept out of messages. */
  readonly raw?: RawValue;
}

/** A run's values by name. */
export type Values = Map<string, Value>;

/** What the sources give, by name. */
export type RawValues = ReadonlyMap<string, RawValue>;

/** The value of an input that no source gives. */
export function absent(input: Input): Value {
  const value = input.depth
    ? input.spec.keyValue
      ? {}
      : []
    : input.type === "boolean"
      ? false
      : input.type === "count"
        ? 0
        : undefined;
  return { input, origin: undefined, given: false, value };
}

/** A value, list or list of lists as a raw value. */
export function toRawValue(input: Input, origin: Origin, value: unknown): RawValue {
  if (input.spec.keyValue) return { origin, groups: [itemsOfPairs(value)] };
  if (!Array.isArray(value)) return { origin, groups: [[value]] };
  return { origin, groups: input.depth === 2 && (!value.length || Array.isArray(value[0])) ? value : [value] };
}

/** Splits and converts a raw value. These steps run none of the author's functions. */
export function convertAll(input: Input, { origin, groups }: RawValue): Scalar[][] {
  const { valueDelimiter, numArgs } = input.spec;
  const converted: Scalar[][] = [];
  for (const group of groups) {
    const items: Scalar[] = [];
    for (const item of group) {
      const parts = valueDelimiter && typeof item === "string" ? item.split(valueDelimiter) : [item];
      for (const part of parts) items.push(convert(input, origin, part));
    }
    // On the command line `numArgs` counts words, and an option's were counted as they were read.
    const count = origin.source === "argv" ? group.length : items.length;
    const isCounted = origin.source === "argv" ? input.kind === "argument" : count > 0;
    if (numArgs !== undefined && isCounted && !fits(input, count)) {
      throw new Refusal({ kind: "wrong-value-count", input, origin, count });
    }
    converted.push(items);
  }
  return converted;
}

/** Whether so many items fit `numArgs`. A flattened list may hold those of several uses. */
function fits({ minWords, maxWords, spec }: Input, count: number): boolean {
  const uses = spec.flatten ? Math.max(Math.ceil(count / maxWords), 1) : 1;
  return count >= uses * minWords && count <= uses * maxWords;
}

function toCollection(input: Input, raw: RawValue): unknown {
  if (input.spec.keyValue) return toRecord(input, raw.origin, raw.groups.flat());
  return input.depth === 1 ? convertAll(input, raw)[0] : convertAll(input, raw);
}

/** The value of a raw value, before `parse`, `schema` and `validate`. */
export function toValue(input: Input, raw: RawValue): Value {
  const { origin, groups } = raw;
  let value: unknown;
  if (input.depth) value = toCollection(input, raw);
  // Only `--no-name`, a config file and the author can give `false` itself. All that is typed is text.
  else value = groups[0]?.[0] === false && input.spec.negatable ? false : convert(input, origin, groups[0]?.[0]);
  return { input, origin, given: origin.source !== "default" && value !== false && !raw.isEmpty, value, raw };
}
