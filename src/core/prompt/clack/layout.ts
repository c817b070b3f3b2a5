// Puts a question on clack's rail, within the terminal's width and height.
import { displayWidth, wrapAnsi } from "#platform/text";
import { printable, shorten } from "../../text/escape.ts";
import { fit, type Picture } from "../frame.ts";
import type { Question, Widget } from "../widget.ts";
import type { Look } from "./look.ts";

/** What stands under a question while it is asked. */
export interface Body extends Pick<Widget, "modes" | "start" | "press"> {
  /** At least one row and at most `height`. A field also gives the cursor's column in its one row. */
  rows(width: number, height: number): { readonly rows: readonly string[]; readonly caret?: number | undefined };
  warning(): string | undefined;
  /** The keys that it takes, each with what it does. The last are left out of a narrow terminal. */
  readonly keys?: readonly (readonly [key: string, effect: string])[];
}

/** The columns of the rail and the gap after it. */
const INDENT = 3;
/** The rows that a body is given before anything is spent on the rail's ends or the keys. */
const BODY_ROOM = 3;

const linesOf = (text: string, width: number): string[] => wrapAnsi(text, Math.max(width, 2), true).split("\n");

/** Wrapped text in at most `count` rows. */
function firstLines(text: string, width: number, count: number): string[] {
  const lines = linesOf(text, width);
  if (lines.length <= count) return lines;
  return count < 1 ? [] : [...lines.slice(0, count - 1), fit(lines.slice(count - 1).join(" "), width)];
}

function keysLine(keys: NonNullable<Body["keys"]>, width: number, { symbols, paint }: Look): string[] {
  const parts = keys.map(([key, effect]) => `${paint.dim(key)} ${effect}`);
  const line = (): string => parts.join(` ${symbols.dot} `);
  while (parts.length && displayWidth(line()) > width) parts.pop();
  return parts.length ? [line()] : [];
}

/** A whole question, from its body. `size` is that of the terminal as the question is first drawn. */
export function onRail(question: Question, body: Body, look: Look, size: { columns: number; rows: number }): Widget {
  const { symbols, paint } = look;
  const message = printable(question.message);
  const refusal = question.refusal && printable(question.refusal);
  const rail = paint.gray(symbols.bar);
  const beside = (first: string, others: string, lines: readonly string[]): string[] =>
    lines.map((line, index) => `${index ? others : first}${line && `  ${line}`}`);
  const heading = (mark: string, columns: number): string[] => [
    rail,
    ...beside(mark, rail, linesOf(message, columns - 1 - INDENT)),
  ];
  // A question that would leave no room for its answer is printed once, whole, and only the answer is drawn in place.
  const told = refusal ? linesOf(refusal, size.columns - 1 - INDENT) : [];
  const isTall = heading("", size.columns).length + Math.max(told.length, 1) >= size.rows;
  const preface = [...heading(paint.cyan(symbols.active), size.columns), ...beside(rail, rail, told)];

  function picture(columns: number, height: number): Picture {
    const width = columns - INDENT;
    const given = body.warning();
    const warning = given && !(isTall && given === question.refusal) ? printable(given) : undefined;
    const tint = warning ? paint.yellow : paint.cyan;
    const bar = tint(symbols.bar);
    const title = isTall ? [] : firstLines(message, width, height - (warning ? 2 : 1));
    const complaint = warning ? firstLines(warning, width, height - title.length - 1) : [];
    let room = height - title.length - complaint.length;
    const needed = body.rows(width, Math.min(room, BODY_ROOM)).rows.length;
    const ifRoom = (lines: string[]): string[] => {
      if (room - lines.length < needed) return [];
      room -= lines.length;
      return lines;
    };
    const keys = ifRoom(keysLine(body.keys ?? [], width, look));
    const end = ifRoom(warning ? [] : [tint(symbols.end)]);
    const head = [
      ...ifRoom(isTall ? [] : [rail]),
      ...beside(tint(warning ? symbols.refused : symbols.active), bar, title),
    ];
    const { rows, caret } = body.rows(width, room);
    const yellow = complaint.map((line) => paint.yellow(line));
    const all = [...head, ...beside(bar, bar, [...rows, ...keys]), ...beside(tint(symbols.end), " ", yellow), ...end];
    // A hidden cursor rests on the first row, from where no resize can move it.
    const at = caret === undefined ? 0 : head.length;
    return {
      above: all.slice(0, at),
      line: all[at] ?? "",
      caret: caret === undefined ? 0 : INDENT + caret,
      below: all.slice(at + 1),
    };
  }

  return {
    ...body,
    preface: isTall ? `${preface.join("\n")}\n` : undefined,
    picture,
    answered(shown, columns) {
      const lines = linesOf(printable(shorten(shown, 1000)), columns - 1 - INDENT);
      const dimmed = lines.map((line) => line && paint.dim(line));
      const head = isTall ? [] : heading(paint.green(symbols.submitted), columns);
      return [...head, ...beside(rail, rail, dimmed)].join("\n");
    },
    abandoned: (columns) => (isTall ? rail : heading(paint.red(symbols.cancelled), columns).join("\n")),
  };
}
