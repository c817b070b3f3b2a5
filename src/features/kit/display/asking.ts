import { isTerminal } from "#platform/process";
import type { Context } from "../../../core/command/context.ts";
import { DefinitionError, UsageError } from "../../../core/command/errors.ts";
import { createInput } from "../../../core/command/input.ts";
import type { Level } from "../../../core/command/level.ts";
import { checkInput } from "../../../core/command/mistakes.ts";
import type { Spec } from "../../../core/command/spec.ts";
import { Refusal } from "../../../core/parse/problem.ts";
import { resolveValue } from "../../../core/parse/resolve.ts";
import type { Value } from "../../../core/parse/value.ts";
import { askUntilValid } from "../../../core/prompt/ask.ts";
import { askQuestion, type Display } from "../../../core/prompt/question.ts";
import { runOf } from "../../../core/run/context.ts";
import { hasStandardFlag, STANDARD_FLAG } from "../../../core/run/standard-flags.ts";
import { quote } from "../../../core/text/escape.ts";
import { safeLine } from "../safe-line.ts";
import { isCi, isInteractive, stopSignal } from "../surroundings.ts";
import { boardOf } from "./boards.ts";

const NO_TERMINAL = "without a terminal";
const REMEDIES = {
  [NO_TERMINAL]: "run it in a terminal",
  "with --no-input": "leave out --no-input",
  "in CI": "if someone is there to answer, unset CI",
  "with TERM=dumb": "run it in another terminal",
};
type Obstacle = keyof typeof REMEDIES;

/** Why nothing can be asked, as the end of a sentence. */
function obstacleOf(context: Context): Obstacle | undefined {
  const run = runOf(context);
  if (hasStandardFlag(run, "noInput")) return "with --no-input";
  if (run?.host.answer) return undefined;
  // Keys can be read only from the process's own terminal.
  if (!(run?.host.ownsStdin !== false && context.stdin?.isTTY && context.stderr.isTTY && isTerminal(0)))
    return NO_TERMINAL;
  if (isCi(context.env)) return "in CI";
  return isInteractive(context.stderr, context.env) ? undefined : "with TERM=dumb";
}

/** Asks a question once the earlier ones on its terminal are answered. Bars are hidden meanwhile. */
function queueQuestion<Result>(
  context: Context,
  ask: (display: Display, signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const { env, stderr } = context;
  const signal = stopSignal(context) ?? new AbortController().signal;
  const answer = runOf(context)?.host.answer;
  const board = boardOf(context);
  const asked = board.questions.then(async () => {
    signal.throwIfAborted();
    if (answer) return ask({ env, stderr, answer }, signal);
    const { end, ...display } = board.openQuestion(context);
    try {
      return await ask({ env, ...display }, signal);
    } finally {
      end();
    }
  });
  board.questions = asked.catch(() => {});
  return asked;
}

function cannotAsk(message: string, obstacle: Obstacle | undefined, remedy?: string): UsageError {
  const hint = remedy ?? REMEDIES[obstacle ?? NO_TERMINAL];
  return new UsageError(`cannot ask ${quote(message)} ${obstacle ?? NO_TERMINAL}`, { kind: "missing-required", hint });
}

export async function askYesOrNo(context: Context, question: string): Promise<boolean> {
  const message = safeLine(context, String(question), "drop");
  const obstacle = obstacleOf(context);
  const answer = obstacle
    ? undefined
    : await queueQuestion(context, (display, signal) => askQuestion(display, { kind: "confirm", message }, signal));
  if (answer !== undefined) return answer === true;
  const line = runOf(context)?.line;
  const yes = line?.level.options.get("yes");
  const remedy = line?.isCall ? "to confirm, ask the user to start the server with --yes" : "to confirm, add --yes";
  throw cannotAsk(message, obstacle, yes && Symbol.for(STANDARD_FLAG) in yes.spec ? remedy : undefined);
}

/** Checks a question's spec and resolves its default. If there is no default, the value has no `origin`. */
async function defaultOf(context: Context, message: string, spec: Spec): Promise<Value> {
  const input = createInput("option", "answer", spec);
  const mistake = (fault: string): string => `the question ${quote(message)} ${fault}`;
  const mistakes: string[] = [];
  checkInput({ mistakes, options: new Map(), arguments: [] } as unknown as Level, input);
  if (mistakes.length)
    throw new DefinitionError(mistakes.map((one) => mistake(one.replace("the option 'answer' ", ""))));
  try {
    return await resolveValue(input, undefined, context);
  } catch (error) {
    throw error instanceof Refusal ? new DefinitionError(mistake("has a default that its own checks refuse")) : error;
  }
}

export async function askForValue(context: Context, question: string, given: Spec): Promise<unknown> {
  const message = safeLine(context, String(question), "drop");
  const obstacle = obstacleOf(context);
  async function answerOn(asking?: { host: Display; signal: AbortSignal }): Promise<Value> {
    const fallback = await defaultOf(context, message, given);
    // An empty answer can only stand for the default or for an empty list.
    const required = !fallback.origin && (!fallback.input.depth || !!given.required);
    const input = { ...fallback.input, spec: { ...given, prompt: message }, required };
    const defaults = fallback.raw?.groups.flat() ?? [];
    const answer = asking && (await askUntilValid({ ...asking, readsOn: true }, input, defaults, []));
    if (!answer && !fallback.origin && (obstacle || required)) throw cannotAsk(message, obstacle);
    return answer ?? fallback;
  }
  const value = await (obstacle ? answerOn() : queueQuestion(context, (host, signal) => answerOn({ host, signal })));
  // Adding it to the run's values gets it masked like any secret option. The space keeps the key from clashing with an
  // option's name.
  const values = runOf(context)?.values;
  if (given.secret) values?.set(`answer ${values.size}`, value);
  return value.value;
}
