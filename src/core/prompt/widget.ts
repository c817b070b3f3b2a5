import type { Terminal } from "../../platform/terminal.ts";
import type { Picture } from "./frame.ts";
import { INVALID_BYTES, type Key } from "./keys.ts";

/** One of the answers that a question offers. */
export interface Choice {
  readonly value: string;
  /** Shown after the value. */
  readonly hint?: string | undefined;
}

/** A question, as plain data. */
export interface Question {
  readonly kind: "text" | "confirm" | "select" | "multiselect";
  readonly message: string;
  readonly choices?: readonly Choice[] | undefined;
  /** What Enter alone gives. A text field only shows it and gives "", since a default need not be text. */
  readonly default?: Answer | undefined;
  /** For text: it is never shown. */
  readonly secret?: boolean | undefined;
  /** Why the last answer was refused. */
  readonly refusal?: string | undefined;
  /** That answer, if the user is to correct it. */
  readonly initial?: Answer | undefined;
  /** Whether nothing will read keys after this answer. If so, extra lines after a secret cannot be later answers. */
  readonly isLast?: boolean | undefined;
}

/** Text as typed, yes or no, the value of a choice, or the values of several. */
export type Answer = string | boolean | readonly string[];

/** How a question ended: with an answer or with the reason why it must be asked again. `shown` stays on the screen. */
export type Outcome = { readonly shown: string } & ({ readonly answer: Answer } | { readonly rejection: string });

/** A question on the terminal. */
export interface Widget {
  /** Printed once, before the question. */
  readonly preface?: string | undefined;
  /** The terminal modes that it needs. */
  readonly modes?: readonly [on: string, off: string];
  /** Called before it is first drawn. */
  start?(terminal: Terminal): Promise<void>;
  picture(width: number, height: number): Picture;
  press(key: Key, terminal: Terminal): Outcome | undefined | Promise<Outcome | undefined>;
  /** What stays on the screen once it is answered. */
  answered(shown: string, columns: number): string;
  /** What stays if it is cancelled or suspended, in place of the picture's line. */
  abandoned?(columns: number): string;
}

/** What a text field shows of its default. */
export function defaultText(question: Question): string {
  return [question.default ?? []].flat().join(" ");
}

/** The choices that Enter alone gives. */
export function preselected({ kind, choices = [], initial, default: fallback }: Question): readonly Choice[] {
  const values = new Set<unknown>([initial ?? fallback].flat());
  const marked = choices.filter(({ value }) => values.has(value));
  return kind === "multiselect" || marked.length ? marked : choices.slice(0, 1);
}

export function typedOutcome(answer: string, shown: string): Outcome {
  return answer.isWellFormed() ? { answer, shown } : { rejection: INVALID_BYTES, shown };
}

export function chosenOutcome({ kind }: Question, chosen: readonly Choice[]): Outcome {
  const values = chosen.map(({ value }) => value);
  return { answer: kind === "select" ? (values[0] ?? "") : values, shown: values.join(", ") };
}
