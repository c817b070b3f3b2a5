import { CliError } from "../core/command/errors.ts";
import type { Answer } from "../core/prompt/widget.ts";
import { quote } from "../core/text/escape.ts";

/** The answers of one test run. */
interface ScriptedAnswers {
  answer(question: string): Answer;
  /** The error to report if the run did not use every answer. */
  leftOver(): CliError | undefined;
}

/**
 * Hands out a test's answers in order. When they run out it throws, and also calls `onMissing`, since a handler may
 * catch the error. No message quotes an answer, which may be a secret.
 */
export function scriptedAnswers(answers: readonly Answer[], onMissing: (error: CliError) => void): ScriptedAnswers {
  let taken = 0;
  let last: string | undefined;
  return {
    answer(question) {
      const answer = answers[taken++];
      const hint = question === last ? "it is asked again when an answer is refused" : "add one to `answers`";
      last = question;
      if (answer !== undefined) return answer;
      const error = new CliError(`the test has no answer for ${quote(question)}`, { hint });
      onMissing(error);
      throw error;
    },
    leftOver() {
      const count = answers.length - taken;
      if (count <= 0) return undefined;
      const place = last === undefined ? ", and nothing was asked" : ` after ${quote(last)}`;
      return new CliError(`the test has ${count === 1 ? "1 answer" : `${count} answers`} left over${place}`);
    },
  };
}
