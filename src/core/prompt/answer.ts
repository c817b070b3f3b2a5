import { choiceHelpOf, type Input } from "../command/input.ts";
import { wordCount, wordFault } from "../errors/wording.ts";
import { groupWords } from "../parse/arguments.ts";
import { Refusal } from "../parse/problem.ts";
import { refine } from "../parse/refine.ts";
import { toValue, type Value } from "../parse/value.ts";
import { splitWords } from "../text/words.ts";
import type { Answer, Question } from "./widget.ts";

/** The question that suits an input, given the items of its default. */
export function questionFor({ spec, type, depth, long }: Input, defaults: readonly unknown[]): Question {
  const message = typeof spec.prompt === "string" ? spec.prompt : (spec.help ?? long);
  if (spec.secret) return { kind: "text", message, secret: true };
  if (type === "boolean" && !depth) return { kind: "confirm", message, default: defaults[0] === true };
  if (!spec.choices || spec.keyValue) {
    const items = defaults.filter((item) => item !== false || !spec.negatable).map((item) => [item].flat().join("="));
    const shown = spec.defaultHelp ?? items.join(spec.valueDelimiter ?? " ");
    return { kind: "text", message: spec.keyValue ? `${message} (KEY=VALUE)` : message, default: shown || "" };
  }
  const choices = spec.choices.map((value) => ({ value: String(value), hint: choiceHelpOf(spec, value) }));
  return { kind: depth ? "multiselect" : "select", message, choices, default: defaults.map((item) => String(item)) };
}

/** Converts and checks an answer. Returns its value, `undefined` if it is empty, or the message if it is invalid. */
export async function checkAnswer(input: Input, answer: Answer): Promise<Value | undefined | string> {
  let items: readonly unknown[] = answer === "" ? [] : [answer].flat();
  if (typeof answer === "string" && input.depth && !input.spec.valueDelimiter) {
    const { words, unclosed } = splitWords(answer);
    if (unclosed) return `a ${unclosed} is left open; to type the character itself, write \\${unclosed}`;
    items = words;
  }
  if (!items.length && input.required) return "a value is required";
  // An empty text field means the default, but picking no choices is an answer: the empty list.
  if (!items.length && typeof answer === "string") return undefined;
  const origin = { source: "prompt" } as const;
  try {
    return await refine(toValue(input, { origin, groups: groupWords(input, items) }), origin);
  } catch (error) {
    const problem = error instanceof Refusal ? error.problem : undefined;
    if (problem?.kind === "invalid-value") return wordFault(problem).filter(Boolean).join("; ");
    if (problem?.kind === "wrong-value-count") return wordCount(problem);
    throw error;
  }
}
