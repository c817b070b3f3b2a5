import type { Host } from "../../platform/host.ts";
import { CliError } from "../command/errors.ts";
import type { Input } from "../command/input.ts";
import type { Level } from "../command/level.ts";
import { inConflict } from "../command/rules.ts";
import { addImpliedByAnswer } from "../parse/implies.ts";
import { unmetCondition } from "../parse/rules.ts";
import type { Value, Values } from "../parse/value.ts";
import { checkAnswer, questionFor } from "./answer.ts";
import { dropKeys, hasKeys } from "./keys.ts";
import { askQuestion, type Display } from "./question.ts";

/** Where questions are asked. */
interface Asking<Place = Host> {
  readonly host: Place;
  readonly signal: AbortSignal;
  /** Whether something else will read the keys typed after the last answer, as the REPL does. */
  readonly readsOn: boolean;
}

function isConditional({ spec }: Input): boolean {
  return [spec.requiredIf, spec.requiredIfAll, spec.requiredUnless, spec.requiredUnlessAll].some(Boolean);
}

/** Whether to ask for an input: the values so far neither imply it nor conflict with it, and any condition holds. */
function isWanted(input: Input, level: Level, values: Values): boolean {
  if (values.get(input.name)?.origin?.impliedBy) return false;
  if ([...values.values()].some((other) => other.given && inConflict(level, input, other.input))) return false;
  return !isConditional(input) || unmetCondition(input, values) !== undefined;
}

/** Whether the answer is No to a boolean option that the command requires. */
function isDeclined({ input, value }: Value, values: Values): boolean {
  if (value !== false || input.kind === "argument" || input.type !== "boolean") return false;
  return (input.required && input.spec.default === undefined) || unmetCondition(input, values) !== undefined;
}

/** Asks until an answer passes the input's checks. Returns `undefined` if the default applies. */
export async function askUntilValid(
  { host, signal, readsOn }: Asking<Display>,
  input: Input,
  defaults: readonly unknown[],
  later: readonly Input[],
): Promise<Value | undefined> {
  const question = { ...questionFor(input, defaults), isLast: !readsOn && !later.length };
  let value: Value | undefined;
  await askQuestion(host, question, signal, async (answer) => {
    const checked = await checkAnswer(input, answer);
    if (typeof checked !== "string") {
      value = checked;
      return undefined;
    }
    // After a rejected answer, each typed-ahead answer would go to the wrong question, which could show a secret.
    const isOutOfStep = hasKeys() && [input, ...later].some(({ spec }) => spec.secret);
    if (isOutOfStep) await dropKeys();
    return isOutOfStep ? `${checked}; what you typed after it was dropped` : checked;
  });
  return value;
}

/** Asks for each input in turn, and adds the answers to the values. */
export async function askFor(inputs: readonly Input[], level: Level, values: Values, asking: Asking): Promise<void> {
  // Whether the conditional ones are needed may depend on the other answers.
  const queue = [...inputs.filter((one) => !isConditional(one)), ...inputs.filter(isConditional)];
  for (let input = queue.shift(); input; input = queue.shift()) {
    if (!isWanted(input, level, values)) continue;
    const defaults = values.get(input.name)?.raw?.groups.flat() ?? [];
    const later = queue.filter((other) => isWanted(other, level, values));
    const answer = await askUntilValid(asking, input, defaults, later);
    if (!answer) continue;
    values.set(input.name, answer);
    if (!answer.given && isDeclined(answer, values)) throw new CliError("Cancelled");
    if (answer.given && input.spec.implies) await addImpliedByAnswer(input, values, asking.host);
  }
}
