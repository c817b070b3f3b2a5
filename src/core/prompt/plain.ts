// Questions for a terminal that knows no escape codes, which clack always writes.
import { LineBuffer } from "../../platform/line-buffer.ts";
import { printable, quote, shorten } from "../text/escape.ts";
import { type Key, takeText } from "./keys.ts";
import { secretEntry } from "./secret.ts";
import {
  type Choice,
  chosenOutcome,
  defaultText,
  preselected,
  type Question,
  typedOutcome,
  type Widget,
} from "./widget.ts";
import { yesOrNo } from "./yes-or-no.ts";

/** The part of a question that follows its text. */
interface Field extends Pick<Widget, "preface" | "start" | "press"> {
  /** Follows the question, in brackets. */
  readonly hint?: string;
  typed(): string;
}

/** The most choices that are shown. */
const LONGEST_LIST = 100;

/** Types a key into a line. */
export function edit(line: LineBuffer, { name, text }: Key): void {
  if (name === "text") line.insert(text + takeText());
  else if (name !== "escape" && name !== "tab") line.press(text);
}

function textField(hint: string, initial = ""): Field {
  const line = new LineBuffer();
  line.insert(initial);
  return {
    hint,
    typed: () => line.text,
    press: (key) => (key.name === "enter" ? typedOutcome(line.text, line.text || hint) : void edit(line, key)),
  };
}

function secretField(question: Question): Field {
  const line = new LineBuffer();
  const {
    modes: _,
    note,
    ...entry
  } = secretEntry(question, {
    text: () => line.text,
    insert: (text) => line.insert(text),
    edit: (key) => edit(line, key),
  });
  return { ...entry, typed: () => note() + "*".repeat([...line.text].length) };
}

function confirmField(question: Question): Field {
  let value = question.default === true;
  let typed = "";
  const toggle = (): void => {
    value = !value;
    typed = value ? "Yes" : "No";
  };
  return { hint: value ? "Y/n" : "y/N", typed: () => typed, press: yesOrNo({ value: () => value, toggle }) };
}

/** The choices are printed once, and the answer is their names or numbers. */
function numberedList(question: Question): Field {
  const { choices = [] } = question;
  const isMulti = question.kind === "multiselect";
  const defaults = preselected(question);
  const field = textField(defaults.map(({ value }) => value).join(" "));
  const rows = choices
    .slice(0, LONGEST_LIST)
    .map(({ value, hint }, index) => printable(`  ${index + 1}) ${value}${hint ? `  ${hint}` : ""}`));
  if (choices.length > LONGEST_LIST) rows.push(`  and ${choices.length - LONGEST_LIST} more`);
  rows.push(
    isMulti ? "  Type names or numbers, with commas between them, or - for none." : "  Type a name or a number.",
  );
  const find = (word: string): Choice | undefined =>
    choices.find(({ value }) => value === word) ?? (/^\d+$/.test(word) ? choices[Number(word) - 1] : undefined);
  return {
    ...field,
    preface: `${rows.join("\n")}\n`,
    async press(key, terminal) {
      const typed = await field.press(key, terminal);
      if (!typed || !("answer" in typed)) return typed;
      const text = String(typed.answer).trim();
      if (!text) return chosenOutcome(question, defaults);
      if (isMulti && text === "-" && !find(text)) return chosenOutcome(question, []);
      const parts = (part: string): string[] => (find(part) ? [part] : part.split(/\s+/).filter(Boolean));
      const words = isMulti && !find(text) ? text.split(/\s*,\s*/).flatMap(parts) : [text];
      const unknown = words.find((word) => !find(word));
      if (unknown !== undefined) return { rejection: `${quote(unknown)} is not one of the choices`, shown: text };
      return chosenOutcome(question, [...new Set(words.flatMap((word) => find(word) ?? []))]);
    },
  };
}

function fieldFor(question: Question): Field {
  if (question.kind !== "text") return question.kind === "confirm" ? confirmField(question) : numberedList(question);
  if (question.secret) return secretField(question);
  return textField(defaultText(question), typeof question.initial === "string" ? question.initial : "");
}

/** A question on one line. */
export function plainWidget(question: Question): Widget {
  const { hint, typed, ...field } = fieldFor(question);
  const lead = printable(`? ${question.message}${hint ? ` (${shorten(hint)})` : ""} `);
  return {
    ...field,
    picture: () => ({ line: lead + printable(typed()) }),
    answered: (shown) => lead + printable(shorten(shown, 1000)),
  };
}
