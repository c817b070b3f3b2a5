import { nextTurn } from "../../platform/process.ts";
import type { Step } from "../command/definition.ts";
import { DefinitionError } from "../command/errors.ts";
import { fullName, type Level } from "../command/level.ts";
import { asLine } from "./context.ts";
import type { Handled } from "./hooks.ts";
import { toJson } from "./json.ts";
import type { Run } from "./state.ts";

/** The longest that items which are always ready may keep the event loop, and so Ctrl-C, waiting. */
const TURN_MS = 50;

function isIterable(value: unknown): value is Iterable<unknown> | AsyncIterable<unknown> {
  return typeof value === "object" && value !== null && (Symbol.asyncIterator in value || Symbol.iterator in value);
}

/**
 * Reads the items of a command with `outputEach`, and with a renderer prints each as it comes.
 * A failed write or a stop ends the generator. The new result is the list of items, if the run keeps its result.
 */
export async function consumeItems(run: Run, handled: Handled, render: Step | undefined): Promise<Handled> {
  const { result, args } = handled;
  if (!isIterable(result)) {
    const returned =
      result === undefined || result === null
        ? "nothing"
        : typeof result === "object"
          ? "an object with no items"
          : `a ${typeof result}`;
    throw new DefinitionError(
      `${fullName(run.line?.level as Level)}: outputEach() needs an iterable, but got ${returned}`,
    );
  }
  const context = Object.assign(handled.context, { args });
  const items: unknown[] = [];
  let lastTurn = Date.now();
  for await (const item of result) {
    if (run.lifetime.stopped) throw run.lifetime.stopped.reason;
    if (run.keepsResult) items.push(item);
    const text = render && asLine(context.json ? toJson(item) : await render(item, context));
    if (text) context.stdout.write(text);
    if (Date.now() - lastTurn < TURN_MS) continue;
    await nextTurn();
    lastTurn = Date.now();
  }
  return { ...handled, result: items };
}
