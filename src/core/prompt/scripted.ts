import type { OutputStream } from "../../platform/host.ts";
import { CliError } from "../command/errors.ts";
import { printable, quote } from "../text/escape.ts";
import { MASK } from "../text/mask.ts";
import type { Answer, Question } from "./widget.ts";

/** A scripted answer as the terminal would have given it, or `undefined` if it has the wrong type for the question. */
function asTyped(answer: Answer, { kind, choices, default: fallback }: Question): Answer | undefined {
  if (kind === "confirm") {
    if (typeof answer !== "string") return typeof answer === "boolean" ? answer : undefined;
    if (!answer) return fallback === true;
    return /^(y|yes|n|no)$/i.test(answer) ? /^y/i.test(answer) : undefined;
  }
  if (typeof answer === "boolean") return undefined;
  if (kind === "select") {
    return typeof answer === "string" ? answer || ([fallback ?? []].flat()[0] ?? choices?.[0]?.value) : undefined;
  }
  return kind === "multiselect" && answer === "" ? [fallback ?? []].flat().map((item) => String(item)) : answer;
}

/** Takes a scripted answer, as from a test, and writes the line that a terminal would show after it. */
export function takeScripted(given: Answer, question: Question, stderr: OutputStream): Answer {
  const answer = asTyped(given, question);
  if (answer === undefined) {
    const wanted = { confirm: "true or false", multiselect: "a list", select: "text", text: "text" }[question.kind];
    throw new CliError(`the answer for ${quote(question.message)} must be ${wanted}`);
  }
  const shown = typeof answer === "boolean" ? (answer ? "Yes" : "No") : [answer].flat().join(", ");
  stderr.write(`${printable(`? ${question.message} ${question.secret ? MASK : shown}`).trimEnd()}\n`);
  return answer;
}
