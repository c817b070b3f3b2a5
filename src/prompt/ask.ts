import type { Input } from "../command/input.ts";
import type { Level } from "../command/level.ts";
import { conditionalLack, inConflict, type Values } from "../parse/rules.ts";
import { question } from "./question.ts";

function isConditional({ spec }: Input): boolean {
  return [spec.requiredIf, spec.requiredIfAll, spec.requiredUnless, spec.requiredUnlessAll].some(Boolean);
}

/** Asks for each input in turn, unless the values so far rule it out or show that it is not needed. */
export async function askFor(inputs: readonly Input[], level: Level, values: Values): Promise<void> {
  // Whether these are needed may depend on the other answers.
  const ordered = [...inputs.filter((input) => !isConditional(input)), ...inputs.filter(isConditional)];
  for (const input of ordered) {
    const isRuledOut = [...values.values()].some((other) => other.given && inConflict(level, input, other.input));
    if (isRuledOut || (isConditional(input) && !conditionalLack(input, values))) continue;
    const answer = await question(input, values.get(input.name)?.supply?.groups.flat() ?? []);
    if (answer) values.set(input.name, answer);
  }
}
