import { displayWidth, wrapAnsi } from "#platform/text";
import type { Screen } from "./screen.ts";

const GLUE = "\u00a0";
/** Not a literal, which Node would look up in its Unicode tables as it parses this file. */
const SCRIPTS_WITHOUT_SPACES = "[\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}]";

/** Keeps a short phrase, such as `[default: 4]`, on one line when it is wrapped. */
export function together(phrase: string, { width }: Screen): string {
  return width !== Infinity && phrase.length < width / 2 ? phrase.replaceAll(" ", GLUE) : phrase;
}

/**
 * Wraps text at spaces, by display width. The first line goes after `lead`, and the others are indented as far.
 * A word that is too long stays whole, as a path or an address must, unless it is in a script without spaces.
 */
export function wrap(lead: string, text: string, width: number): string {
  if (width === Infinity && !text.includes("\n")) return (lead + text).trimEnd();
  const indent = displayWidth(lead);
  const lines: string[] = [];
  for (const line of text.split("\n")) {
    if (indent + displayWidth(line) <= width) lines.push(line);
    else lines.push(...breakLine(line, width - indent));
  }
  let wrapped = `${lead}${lines.shift()}`.trimEnd();
  for (const line of lines) wrapped += line ? `\n${" ".repeat(indent)}${line}` : "\n";
  return width === Infinity ? wrapped : wrapped.replaceAll(GLUE, " ");
}

/** The indent of a line with any bullet or number after it, and the first cell of a row that the author has aligned. */
const LIST_ITEM = /^\s*(?:(?:[-*+•]|\d{1,3}[.)]) +(?=\S))?/;
const FIRST_CELL = /^\s*\S.{0,40}?(?:(?<![.!?\s]) {2,}| {3,})(?=\S)/;
/** The least room that the rest of such a row needs to hang under itself. */
const NARROWEST_CELL = 16;

/** Each part keeps the indent that the author gave the line. Those of an item or a row hang under its text. */
function breakLine(line: string, width: number): string[] {
  const cell = FIRST_CELL.exec(line)?.[0];
  const start = cell && width - displayWidth(cell) >= NARROWEST_CELL ? cell : (LIST_ITEM.exec(line)?.[0] ?? "");
  const words = line.slice(start.length);
  const inset = start.trim() ? " ".repeat(displayWidth(start)) : start;
  const hard = new RegExp(SCRIPTS_WITHOUT_SPACES, "u").test(words);
  const parts = wrapAnsi(words, Math.max(width - inset.length, 10), hard).split("\n");
  return parts.map((part, index) => (index ? inset : start) + part);
}
