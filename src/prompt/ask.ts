import type { Input } from "../command/input.ts";
import type { Level } from "../command/level.ts";
import { inConflict } from "../command/rules.ts";
import { conditionalLack, type Values } from "../parse/rules.ts";
import { cancellable } from "./cancel.ts";
import { question } from "./question.ts";

function isConditional({ spec }: Input): boolean {
  return [spec.requiredIf, spec.requiredIfAll, spec.requiredUnless, spec.requiredUnlessAll].some(Boolean);
}

/** Whether the values so far leave room for an input, and show that it is needed. */
function isWanted(input: Input, level: Level, values: Values): boolean {
  if ([...values.values()].some((other) => other.given && inConflict(level, input, other.input))) return false;
  return !isConditional(input) || conditionalLack(input, values) !== undefined;
}

/** Asks for each input in turn, and adds the answers to the values. */
export async function askFor(inputs: readonly Input[], level: Level, values: Values): Promise<void> {
  // Whether the conditional ones are needed may depend on the other answers.
  for (const input of [...inputs.filter((one) => !isConditional(one)), ...inputs.filter(isConditional)]) {
    if (!isWanted(input, level, values)) continue;
    const defaults = values.get(input.name)?.supply?.groups.flat() ?? [];
    const answer = await cancellable((signal) => question(input, defaults, signal));
    if (answer) values.set(input.name, answer);
  }
}
