// The values of an option with `merge`.
import type { Input } from "../command/input.ts";
import type { Surroundings } from "../command/spec.ts";
import { refine } from "../parse/refine.ts";
import { weakness } from "../parse/rules.ts";
import { fromEnv } from "../parse/sources.ts";
import { type RawValue, toValue, type Value } from "../parse/value.ts";
import type { Configured, Setting } from "./tables.ts";

/** What adds up, weakest first: each weaker source's own value, and then the strongest, which may be an implied one. */
export function partsOf(
  option: Input,
  strongest: RawValue,
  surroundings: Surroundings,
  configured: Configured | undefined,
): RawValue[] {
  const files = lastOfEachFile(configured?.settings ?? []);
  const weaker = [...files, fromEnv(option, surroundings)].filter(
    (raw): raw is RawValue => raw !== undefined && weakness(raw.origin) > weakness(strongest.origin),
  );
  if (strongest.isEmpty && weaker.length) return weaker;
  return [...weaker, strongest === configured ? (files.at(-1) as Setting) : strongest];
}

/** Of an option's settings, the last of each file. A subcommand's table wins over those above it. */
function lastOfEachFile(settings: readonly Setting[]): Setting[] {
  return settings.filter(({ file }, index) => file !== settings[index + 1]?.file);
}

/** The parts as one raw value, with the origin of the strongest. */
export function joined(option: Input, parts: readonly RawValue[]): RawValue {
  const groups = parts.flatMap((part) => part.groups);
  return { ...(parts.at(-1) as RawValue), groups: option.depth === 2 ? groups : [groups.flat()] };
}

/** Takes each part through every step by itself, so that an error names the source that it is in. */
export async function resolveParts(option: Input, parts: readonly RawValue[]): Promise<Value> {
  const { keyValue, parse, schema, validate } = option.spec;
  const converted = parts.map((part) => toValue(option, part));
  const whole = { ...(converted.at(-1) as Value), raw: joined(option, parts), value: sumOf(option, converted) };
  if (!(parse || schema || validate)) return whole;
  const refined: Value[] = [];
  for (const [index, part] of converted.entries()) {
    const kept = keyValue ? withoutKeysOf(converted.slice(index + 1), part) : part;
    refined.push(await refine(kept, (parts[index] as RawValue).origin));
  }
  const value = sumOf(option, refined);
  // Spreading keeps each key where it first came.
  return keyValue
    ? { ...whole, value: { ...(whole.value as object), ...value } }
    : { ...whole, unparsed: whole.value, value };
}

function sumOf({ spec }: Input, parts: readonly Value[]): object {
  return spec.keyValue
    ? Object.fromEntries(parts.flatMap(({ value }) => Object.entries(value as object)))
    : parts.flatMap(({ value }) => value as unknown[]);
}

/** A pair that a later one replaces is never parsed, as on one command line. */
function withoutKeysOf(later: readonly Value[], part: Value): Value {
  const pairs = Object.entries(part.value as object);
  const kept = pairs.filter(([key]) => !later.some(({ value }) => Object.hasOwn(value as object, key)));
  return { ...part, value: Object.fromEntries(kept) };
}
