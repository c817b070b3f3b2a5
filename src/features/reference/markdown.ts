import type { AnyCommand } from "../../core/command/mountable.ts";
import { type Row, withNotes } from "../../core/help/page.ts";
import { printable, prose } from "../../core/text/escape.ts";
import { type Entry, entriesOf, type ReferenceOptions } from "./entries.ts";

/** One line of text with nothing left in it that Markdown would act on. */
function escapeLine(line: string): string {
  return line
    .trimEnd()
    .replace(/[\\`*[\]<>|&~#$]|(?<![a-z\d])_|_(?![a-z\d])/gi, "\\$&")
    .replace(/^(\d*)([-+=:]|(?<=\d)[.)])/, "$1\\$2")
    .replace(/^\s+/, (spaces) => "&nbsp;".repeat(spaces.length));
}

/** An author's text as Markdown, keeping its lines and paragraphs. `indent` goes before each line but the first. */
function text(source: string, indent = ""): string {
  return prose(source)
    .trim()
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.split("\n").map(escapeLine).join(`\\\n${indent}`))
    .join(`\n\n${indent}`);
}

/** A run of backticks longer than any in the text, so that the text cannot close it. */
function fenceFor(source: string, least: number): string {
  const longest = [...source.matchAll(/`+/g)].reduce((length, [run]) => Math.max(length, run.length), 0);
  return "`".repeat(Math.max(least, longest + 1));
}

export function code(source: string): string {
  const fence = fenceFor(source, 1);
  const pad = fence.length > 1 ? " " : "";
  return fence + pad + printable(source) + pad + fence;
}

function codeBlock(source: string): string {
  const fence = fenceFor(source, 3);
  return `${fence}text\n${prose(source)}\n${fence}`;
}

function item(row: Row, entry: Entry): string {
  const target = row.child && entry.children.get(row.child.mount);
  const term = code(row.literal + row.placeholder);
  const notes = row.notes.length ? `(${row.notes.join("; ")})` : "";
  const description = text(withNotes(row.text, notes), "  ");
  return `- ${target ? `[${term}](#${target.id})` : term}${description && `: ${description}`}`;
}

/** One command, under a heading of its own. */
export function section(entry: Entry): string {
  const { title, page, parent } = entry;
  const blocks = [`${parent ? "##" : "#"} ${escapeLine(printable(title))}`];
  for (const paragraph of [page.before, page.about]) if (paragraph) blocks.push(text(paragraph));
  if (page.deprecation) blocks.push(text(`(${page.deprecation})`));
  if (page.effect) blocks.push(page.effect);
  blocks.push(codeBlock(page.usage.join("\n")));
  for (const [heading, rows] of page.sections) {
    blocks.push(`**${escapeLine(printable(heading).trim())}:**`, rows.map((row) => item(row, entry)).join("\n"));
  }
  if (page.rules.length) blocks.push("**Rules:**", page.rules.map((rule) => `- ${text(rule)}`).join("\n"));
  if (page.examples.length) blocks.push("**Examples:**");
  for (const { line, description } of page.examples) {
    blocks.push(...(description ? [text(description)] : []), codeBlock(line));
  }
  if (page.after) blocks.push(text(page.after));
  if (parent) blocks.push(`Part of [${code(parent.title)}](#${parent.id}).`);
  return blocks.join("\n\n");
}

/** The anchor that GitHub and most other renderers give a heading. */
export function anchor(title: string): string {
  return printable(title)
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}

/** Describes every command that is not hidden in one Markdown document, with links between parents and children. */
export async function markdown(root: AnyCommand, options: ReferenceOptions = {}): Promise<string> {
  const entries = await entriesOf(root, options.prog ?? root.name, anchor);
  return `${entries.map(section).join("\n\n")}\n`;
}
