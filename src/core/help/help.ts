import { displayWidth } from "#platform/text";
import type { Env, OutputStream } from "../../platform/host.ts";
import type { Level } from "../command/level.ts";
import { prose } from "../text/escape.ts";
import { type Screen, screenFor } from "../text/screen.ts";
import { together, wrap } from "../text/wrap.ts";
import { type Page, pageOf, type Row, withNotes } from "./page.ts";

/** The widest left column that descriptions still stand beside. */
const WIDEST_TERM = 38;
/** The least room that a description needs to stand beside its term. */
const NARROWEST_TEXT = 24;
/** The least room that sections must keep for their descriptions if they are to share a column. */
const ROOMY_TEXT = 40;
/** Where a description starts when it stands under its term. */
const STACKED_INDENT = "          ";

export async function printHelp(level: Level, prog: string, long: boolean, to: OutputStream, env: Env): Promise<void> {
  to.write(layOut(await pageOf(level, prog, long), screenFor(to, env)));
}

function layOut(page: Page, screen: Screen): string {
  const blocks: string[] = [];
  const addParagraph = (text: string | undefined): void => {
    if (text) blocks.push(wrap("", prose(text, screen.colour).trimEnd(), screen.width));
  };

  addParagraph(page.before);
  addParagraph(page.about);
  addParagraph(page.deprecation && screen.warning(`[${page.deprecation}]`));
  addParagraph(page.effect);
  blocks.push(usageBlock(page.usage, screen));
  const column = page.sections.size > 1 ? sharedColumn(page.sections.values(), screen) : undefined;
  for (const [heading, rows] of page.sections) {
    blocks.push(`${screen.heading(`${prose(heading)}:`)}\n${table(rows, screen, column)}`);
  }
  if (page.examples.length) {
    const lines = [screen.heading("Examples:")];
    for (const { line, description } of page.examples) {
      // The line itself is never wrapped, so that it can be copied.
      lines.push(wrap("  ", screen.literal(prose(line)), Infinity));
      if (description) lines.push(wrap("      ", prose(description, screen.colour), screen.width));
    }
    blocks.push(lines.join("\n"));
  }
  addParagraph(page.after);
  return `${blocks.join("\n\n")}\n`;
}

export function usageBlock(usage: readonly string[], screen: Screen): string {
  const lines: string[] = [];
  for (const line of usage) {
    const lead = lines.length ? "       " : `${screen.heading("Usage:")} `;
    const fits = 7 + line.length <= screen.width;
    const text = fits ? line : line.replace(/--\S+ <\S+/g, (option) => together(option, screen));
    lines.push(wrap(lead, screen.placeholder(prose(text)), screen.width));
  }
  return lines.join("\n");
}

/** Long flags line up whether or not a short one comes before them. */
function termOf({ literal, placeholder }: Row, screen: Screen): string {
  const lead = literal.startsWith("--") ? "      " : "  ";
  return lead + (literal && screen.literal(prose(literal))) + (placeholder && screen.placeholder(prose(placeholder)));
}

/** The left column's width. A wider term gets its description on the next line; if over a third do, all do. */
function columnOf(rows: readonly Row[], screen: Screen): number | undefined {
  const limit = Math.min(WIDEST_TERM, screen.width - NARROWEST_TEXT - 2);
  let column = 0;
  let tooWide = 0;
  for (const row of rows) {
    const width = displayWidth(termOf(row, screen));
    if (width > limit) tooWide++;
    else column = Math.max(column, width);
  }
  return tooWide * 3 > rows.length ? undefined : column;
}

/** One column for all sections, if that leaves their descriptions room enough. */
function sharedColumn(sections: Iterable<readonly Row[]>, screen: Screen): number | undefined {
  let widest = 0;
  for (const rows of sections) widest = Math.max(widest, columnOf(rows, screen) ?? Infinity);
  return widest < Infinity && screen.width - widest - 2 >= ROOMY_TEXT ? widest : undefined;
}

/** Rows as terms with their descriptions beside or under them. */
export function table(rows: readonly Row[], screen: Screen, shared?: number): string {
  const column = shared ?? columnOf(rows, screen);
  const lines: string[] = [];
  for (const row of rows) {
    const term = termOf(row, screen);
    const text = description(row, screen);
    const gap = (column ?? 0) + 2 - displayWidth(term);
    if (!text) lines.push(term);
    else if (column === undefined) lines.push(`${term}\n${wrap(STACKED_INDENT, text, screen.width)}`);
    else if (gap < 2) lines.push(`${term}\n${wrap(" ".repeat(column + 2), text, screen.width)}`);
    else lines.push(wrap(term + " ".repeat(gap), text, screen.width));
  }
  return lines.join("\n");
}

function description({ text, notes }: Row, screen: Screen): string {
  const words = prose(text, screen.colour).trimEnd();
  if (!notes.length) return words;
  const bracketed: string[] = [];
  for (const note of notes) bracketed.push(together(`[${note}]`, screen));
  const facts = screen.note(prose(bracketed.join(" ")));
  return withNotes(words, facts);
}
