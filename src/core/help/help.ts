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
/** How much wider than the longest name a command may be with its aliases, and a width that is always allowed. */
const ROOM_FOR_ALIASES = 6;
const SHORT_TERM = 18;
/** Where a description starts when it stands under its term. */
const STACKED_INDENT = "          ";

export async function printHelp(level: Level, prog: string, long: boolean, to: OutputStream, env: Env): Promise<void> {
  const page = await pageOf(level, prog, long);
  to.write(layOut(level.children.size ? { ...page, sections: tidied(page.sections) } : page, screenFor(to, env)));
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
  const { sections, isWordy } = page;
  const column = sections.size > 1 && !isWordy ? sharedColumn(sections.values(), screen) : undefined;
  for (const [heading, rows] of sections) {
    const body = isWordy && hasInputs(rows) ? stack(rows, screen) : table(rows, screen, column);
    blocks.push(`${screen.heading(`${prose(heading)}:`)}\n${body}`);
  }
  if (page.rules.length) blocks.push(rulesBlock(page.rules, screen));
  if (page.examples.length) blocks.push(examplesBlock(page.examples, screen));
  addParagraph(page.after);
  return `${blocks.join("\n\n")}\n`;
}

/** Paragraphs need the whole width, so in a wordy page each input has its text under it. Commands stay a table. */
function hasInputs(rows: readonly Row[]): boolean {
  return rows.some(({ literal, placeholder }) => placeholder || literal.startsWith("-"));
}

function stack(rows: readonly Row[], screen: Screen): string {
  const entries = rows.map((row) => {
    const text = description(row, screen);
    return termOf(row, screen) + (text && `\n${wrap(STACKED_INDENT, text, screen.width)}`);
  });
  return entries.join("\n\n");
}

/** If aliases would push the commands' descriptions far to the right, they all go after the descriptions. */
function tidied(sections: Page["sections"]): Page["sections"] {
  let names = 0;
  let terms = 0;
  for (const rows of sections.values()) {
    for (const { child, literal } of rows) {
      if (!child) continue;
      names = Math.max(names, child.name.length);
      terms = Math.max(terms, literal.length);
    }
  }
  if (terms <= Math.max(names + ROOM_FOR_ALIASES, SHORT_TERM)) return sections;
  return new Map([...sections].map(([heading, rows]) => [heading, rows.map((row) => withAliasesAsNote(row))]));
}

function withAliasesAsNote(row: Row): Row {
  const { child, notes } = row;
  if (!child?.aliases.length) return row;
  return { ...row, literal: child.name, notes: [...notes, `aliases: ${child.aliases.join(", ")}`] };
}

function examplesBlock(examples: Page["examples"], screen: Screen): string {
  const lines = [screen.heading("Examples:")];
  for (const { line, description } of examples) {
    // The line itself is never wrapped, so that it can be copied.
    lines.push(wrap("  ", screen.literal(prose(line)), Infinity));
    if (description) lines.push(wrap("      ", prose(description, screen.colour), screen.width));
  }
  return lines.join("\n");
}

function rulesBlock(rules: readonly string[], screen: Screen): string {
  return [screen.heading("Rules:"), ...rules.map((rule) => wrap("  ", prose(rule), screen.width))].join("\n");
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
