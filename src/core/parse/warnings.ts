import { deprecationOf, type Level } from "../command/level.ts";
import type { Line } from "./line.ts";
import type { Warning } from "./problem.ts";
import type { Values } from "./value.ts";

/** What a valid line should still be told: each thing that is deprecated, has no effect or looks misread. */
export function warningsOf(line: Line, values: Values): Warning[] {
  const warnings: Warning[] = [];
  for (let level: Level | undefined = line.level; level; level = level.parent) {
    const reason = deprecationOf(level);
    if (reason) warnings.unshift({ kind: "deprecated", what: level, reason });
  }
  for (const { input, origin } of values.values()) {
    const reason = input.spec.deprecated;
    if (reason && origin && origin.source !== "default" && !origin.impliedBy)
      warnings.push({ kind: "deprecated", what: input, reason });
  }
  for (const input of line.unused ?? []) warnings.push({ kind: "no-effect", input });
  if (line.wordWithOddDash !== undefined) warnings.push({ kind: "typographic-dash", word: line.wordWithOddDash });
  return warnings;
}
