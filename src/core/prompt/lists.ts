import { displayWidth } from "#platform/text";
import { printable, quote } from "../text/escape.ts";
import type { Screen } from "../text/screen.ts";
import { textField } from "./fields.ts";
import { clip, fit } from "./frame.ts";
import type { Key } from "./keys.ts";
import type { Choice, Outcome, Question, Widget } from "./widget.ts";

const PAGE = 10;
/** The most choices that a dumb terminal is shown. */
const LONGEST_LIST = 100;
const STEPS: Readonly<Record<string, number>> = { up: -1, left: -1, k: -1, h: -1, down: 1, right: 1, j: 1, l: 1 };

function defaultsOf(question: Question): Set<unknown> {
  return new Set([question.default].flat());
}

function outcomeOf({ kind }: Question, chosen: readonly Choice[]): Outcome {
  const values = chosen.map(({ value }) => value);
  return { answer: kind === "select" ? (values[0] ?? "") : values, shown: values.join(", ") };
}

/** A list to move through with the arrows. Typing filters it. */
export function choiceList(question: Question): Widget {
  const { choices = [] } = question;
  const isMulti = question.kind === "multiselect";
  const defaults = defaultsOf(question);
  const chosen = new Set(choices.filter(({ value }) => defaults.has(value)));
  let matches = choices;
  let at = isMulti
    ? 0
    : Math.max(
        choices.findIndex((choice) => chosen.has(choice)),
        0,
      );
  let top = 0;
  let filter: string | undefined;
  /** The h, j, k and l keys that have just moved the cursor. They may turn out to begin a name, as in "json". */
  let moves = "";

  const matching = (text: string): readonly Choice[] =>
    choices.filter(({ value }) => value.toLowerCase().includes(text.toLowerCase()));
  const toggle = (choice: Choice | undefined): unknown => choice && (chosen.delete(choice) || chosen.add(choice));

  function setFilter(text: string | undefined): void {
    filter = text;
    matches = matching(text ?? "");
    at = Math.max(
      matches.findIndex(({ value }) => value === text),
      0,
    );
  }

  function type(text: string): void {
    if (isMulti && (text === " " || text === "\u3000")) toggle(matches[at]);
    else if (filter !== undefined) setFilter(filter + text);
    else if (text === "/" && !matching("/").length) setFilter("");
    else if (isMulti && text === "a" && chosen.size < choices.length) for (const choice of choices) chosen.add(choice);
    else if (isMulti && (text === "a" || text === "i")) choices.forEach(toggle);
    else if (text !== " ") setFilter(matching(moves + text).length ? moves + text : text);
  }

  function press({ name, text }: Key): Outcome | undefined {
    const step = STEPS[name === "text" && filter === undefined ? text : name];
    const jump = { home: 0, end: matches.length, "page-up": at - PAGE, "page-down": at + PAGE }[name as string];
    if (name === "enter" && isMulti)
      return outcomeOf(
        question,
        choices.filter((choice) => chosen.has(choice)),
      );
    if (name === "enter" && matches.length) return outcomeOf(question, matches.slice(at, at + 1));
    if (step) at = (at + step + matches.length) % matches.length || 0;
    else if (jump !== undefined) at = Math.max(Math.min(jump, matches.length - 1), 0);
    else if (name === "text") type(text);
    else if (name === "backspace" && filter !== undefined) setFilter([...filter].slice(0, -1).join("") || undefined);
    else if (text === "\x15") setFilter(undefined);
    moves = step && name === "text" ? moves + text : "";
    return undefined;
  }

  function row(choice: Choice, width: number, screen: Screen): string {
    const isCurrent = choice === matches[at];
    const box = isMulti ? `[${chosen.has(choice) ? "x" : " "}] ` : "";
    const label = fit(`${isCurrent ? ">" : " "} ${box}${printable(choice.value)}`, width);
    const hint = choice.hint ? fit(`  ${printable(choice.hint)}`, width - displayWidth(label)) : "";
    return (isCurrent ? screen.literal(label) : label) + (hint && screen.note(hint));
  }

  return {
    modes: ["\x1b[?25l", "\x1b[?25h"],
    press,
    picture(lead, width, height, screen) {
      const size = Math.max(Math.min(PAGE, height - 2), 1);
      top = Math.max(Math.min(top, at, matches.length - size), at - size + 1, 0);
      const below = matches.slice(top, top + size).map((choice) => row(choice, width, screen));
      const room = width - displayWidth(lead);
      if (height < 2) return { line: below[0] ?? "", caret: 0 };
      const place = matches.length > size ? `${at + 1} of ${matches.length}` : matches.length ? "" : "no match";
      const keys = isMulti ? ["space to select", "enter to confirm"] : place ? [] : ["arrows to move"];
      const notes = [place, ...keys, "type to filter"].filter(Boolean);
      while (notes.length > 1 && notes.join(", ").length + 2 > width) notes.pop();
      if (height > 2) below.push(screen.note(fit(`  ${notes.join(", ")}`, width)));
      return { line: lead + clip(printable(filter ?? ""), room, "end"), caret: 0, below };
    },
  };
}

/** For a dumb terminal: the choices are printed once, and the answer is their names or numbers. */
export function numberedList(question: Question): Widget {
  const { choices = [] } = question;
  const isMulti = question.kind === "multiselect";
  const defaults = defaultsOf(question);
  const marked = choices.filter(({ value }) => defaults.has(value));
  const preselected = isMulti || marked.length ? marked : choices.slice(0, 1);
  const field = textField({ ...question, default: preselected.map(({ value }) => value) });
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
      if (!text) return outcomeOf(question, preselected);
      if (isMulti && text === "-" && !find(text)) return outcomeOf(question, []);
      const parts = (part: string): string[] => (find(part) ? [part] : part.split(/\s+/).filter(Boolean));
      const words = isMulti && !find(text) ? text.split(/\s*,\s*/).flatMap(parts) : [text];
      const unknown = words.find((word) => !find(word));
      if (unknown !== undefined) return { rejection: `${quote(unknown)} is not one of the choices`, shown: text };
      return outcomeOf(question, [...new Set(words.flatMap((word) => find(word) ?? []))]);
    },
  };
}
