import type { Values } from "../parse/value.ts";

/** The secrets of the earlier lines of each REPL, which a later failure may still quote. */
export const lastingSecrets: Set<ReadonlySet<string>> = new Set();

/** Each form that a secret value has had in a run. */
export function secretsOf(values: Values | undefined): string[] {
  return [...(values?.values() ?? [])]
    .filter(({ input }) => input.spec.secret)
    .flatMap(({ input, raw, value }) =>
      [raw?.groups, input.spec.keyValue ? Object.values(Object(value)) : value].flat(3),
    )
    .filter((item) => typeof item === "string" || typeof item === "number")
    .map((item) => String(item));
}
