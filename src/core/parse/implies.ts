import type { Input } from "../command/input.ts";
import { areRivals, inConflict } from "../command/rules.ts";
import type { Surroundings } from "../command/spec.ts";
import type { Line } from "./line.ts";
import { isTurnedOff } from "./overrides.ts";
import type { Warning } from "./problem.ts";
import { resolveValue } from "./resolve.ts";
import { weakness } from "./rules.ts";
import { isOutOfReach, maySet } from "./trust.ts";
import { type RawValue, type RawValues, toRawValue, toValue, type Value, type Values } from "./value.ts";

/** The given inputs that no stronger source displaces, weakest source first, and then in the order last typed. */
function givenInputs(line: Line, rawValues: RawValues): [Input, RawValue][] {
  const { level } = line;
  const given = level.inputs.flatMap((input): [Input, RawValue][] => {
    const raw = rawValues.get(input.name);
    // Only a switch or a negation can be `false`. Other values are converted later, once it is known which count.
    const isGiven =
      raw && !raw.isEmpty && (input.depth || !(input.type === "boolean" || input.spec.negatable) || isOn(input, raw));
    return isGiven ? [[input, raw]] : [];
  });
  given.sort(
    ([a, fromA], [b, fromB]) => weakness(fromB.origin) - weakness(fromA.origin) || orderOf(line, a) - orderOf(line, b),
  );
  // A value that a stronger source rules out or replaces has no effect at all.
  const displaces = (strong: Input, weak: Input): boolean =>
    inConflict(level, strong, weak) || Object.hasOwn(strong.spec.implies ?? {}, weak.name);
  return given.filter(
    ([input, { origin }]) =>
      !given.some(
        ([other, from]) =>
          weakness(from.origin) < weakness(origin) && !isOutOfReach(from.origin, input) && displaces(other, input),
      ),
  );
}

function orderOf({ uses }: Line, { name }: Input): number {
  return uses.get(name)?.at(-1)?.order ?? -1;
}

function isTyped({ uses }: Line, { name }: Input): boolean {
  const own = uses.get(name);
  return own !== undefined && !isTurnedOff(own);
}

/** Whether a later option overrides an implied one, which counts as typed at the position of its implier. */
function isOverridden(line: Line, implier: Input, implied: Input, rawValues: Map<string, RawValue>): boolean {
  const rivals = line.level.inputs.filter(
    (one) => one !== implier && isTyped(line, one) && areRivals(line.level, one, implied),
  );
  if (rivals.some((rival) => orderOf(line, rival) > orderOf(line, implier))) return true;
  for (const { name } of rivals) rawValues.delete(name);
  return false;
}

function isOn(input: Input, raw: RawValue): boolean {
  try {
    return toValue(input, raw).given;
  } catch {
    return false;
  }
}

/** Adds what the given options imply. An implied value implies nothing in turn. */
export function addImplied(line: Line, rawValues: Map<string, RawValue>, warnings: Warning[]): void {
  const direct = new Map(rawValues);
  for (const [input, { origin }] of givenInputs(line, direct)) {
    for (const [name, value] of Object.entries(input.spec.implies ?? {})) {
      const other = line.level.options.get(name) as Input;
      const own = direct.get(name)?.origin;
      if (own && weakness(own) <= weakness(origin)) continue;
      const implied = { ...origin, impliedBy: input };
      if (!maySet(origin, other)) warnings.push({ kind: "not-implied", input: other, origin: implied });
      else if (origin.source !== "argv" || value === false || !isOverridden(line, input, other, rawValues)) {
        rawValues.set(name, toRawValue(other, implied, value));
      }
    }
  }
}

/** Adds what the answer to a prompt implies. That replaces only defaults and missing values. */
export async function addImpliedByAnswer(input: Input, values: Values, surroundings: Surroundings): Promise<void> {
  for (const [name, value] of Object.entries(input.spec.implies ?? {})) {
    const { input: other, origin } = values.get(name) as Value;
    if (origin && origin.source !== "default") continue;
    const raw = toRawValue(other, { source: "prompt", impliedBy: input }, value);
    values.set(name, await resolveValue(other, raw, surroundings));
  }
}
