import type { Terminal } from "../../platform/terminal.ts";
import type { Screen } from "../text/screen.ts";
import type { Picture } from "./frame.ts";
import type { Key } from "./keys.ts";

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
  /** For text: what the field holds at first. */
  readonly initial?: string | undefined;
  /** Whether nothing will read keys after this answer. If so, extra lines after a secret cannot be later answers. */
  readonly isLast?: boolean | undefined;
}

/** Text as typed, yes or no, the value of a choice, or the values of several. */
export type Answer = string | boolean | readonly string[];

/** How a question ended: with an answer or with the reason why it must be asked again. `shown` stays on the screen. */
export type Outcome = { readonly shown: string } & ({ readonly answer: Answer } | { readonly rejection: string });

/** The part of a question that takes keys. */
export interface Widget {
  /** Follows the question, in brackets. */
  readonly hint?: string | undefined;
  /** Printed once, before the question. */
  readonly preface?: string | undefined;
  /** The terminal modes that it needs. */
  readonly modes?: readonly [on: string, off: string];
  /** Called before it is first drawn. */
  start?(terminal: Terminal): Promise<void>;
  picture(lead: string, width: number, height: number, screen: Screen): Picture;
  press(key: Key, terminal: Terminal): Outcome | undefined | Promise<Outcome | undefined>;
}
