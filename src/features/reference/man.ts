import { firstLine } from "../../core/command/children.ts";
import type { AnyCommand } from "../../core/command/mountable.ts";
import { type Row, withNotes } from "../../core/help/page.ts";
import { processEnv } from "../../platform/process.ts";
import { type Entry, entriesOf, type ReferenceOptions } from "./entries.ts";
import { filled, inline, paragraphs, verbatim } from "./roff.ts";

/** What {@link manPages} takes. */
export interface ManOptions extends ReferenceOptions {
  /** The date in each page's footer. Defaults to `SOURCE_DATE_EPOCH` if that is set, or else today. */
  readonly date?: Date | undefined;
}

function item({ literal, placeholder, text, notes }: Row): string[] {
  const term = (literal && `\\fB${inline(literal)}\\fR`) + (placeholder && `\\fI${inline(placeholder)}\\fR`);
  const facts = notes.map((note) => `[${note}]`).join(" ");
  const description = paragraphs(withNotes(text, facts), ".IP");
  // The term is passed to `.B` so that `mandoc -T lint` accepts it at any length.
  return [".TP", `.B "${term}"`, ...(description.length ? description : ["\\&"])];
}

function manPage(entry: Entry, header: string): string {
  const { id, level, page, parent } = entry;
  const lines = [`.TH "${inline(id.toUpperCase()).replace(/\\(e|\(..|\[u\w+\])/g, "_")}" 1 ${header}`];
  const addSection = (heading: string, body: readonly string[]): void => {
    if (body.length) lines.push(`.SH "${inline(heading.toUpperCase())}"`, ...body);
  };
  // Hyphenation would break flags and paths in the middle.
  lines.push(".nh", ".ad l");

  const summary = firstLine(level.definition.about ?? page.about) || entry.title;
  addSection("Name", filled(`${id} - ${summary}`));
  addSection("Synopsis", paragraphs(page.usage.join("\n"), ".PP"));
  const deprecation = page.deprecation && `[${page.deprecation}]`;
  addSection("Description", paragraphs([page.before, page.about, deprecation, page.effect].join("\n\n"), ".PP"));
  for (const [heading, rows] of page.sections) addSection(heading, rows.flatMap(item));
  addSection("Rules", paragraphs(page.rules.join("\n\n"), ".PP"));
  const examples = page.examples.flatMap(({ line, description }) => [
    ...(description?.trim() ? [".PP", ...paragraphs(description, ".PP")] : []),
    ".IP",
    ...verbatim(line),
  ]);
  addSection("Examples", examples[0] === ".PP" ? examples.slice(1) : examples);
  addSection("Notes", paragraphs(page.after ?? "", ".PP"));
  const related = [...(parent ? [parent] : []), ...entry.children.values()];
  addSection(
    "See also",
    related.map((other, index) => `.BR "${inline(other.id)}" (1)${index < related.length - 1 ? "," : ""}`),
  );
  return `${lines.join("\n")}\n`;
}

/** `app db migrate` becomes `app-db-migrate`, with nothing in it that a file system would refuse or follow. */
function pageName(title: string): string {
  return title.replace(/[^\p{L}\p{N}_.+-]|^\./gu, "-");
}

/** A man page for every command that is not hidden, by file name: `app.1`, `app-db-migrate.1`. */
export async function manPages(root: AnyCommand, options: ManOptions = {}): Promise<Record<string, string>> {
  const prog = options.prog ?? root.name;
  const entries = await entriesOf(root, prog, pageName);
  const epoch = Number.parseInt(processEnv()["SOURCE_DATE_EPOCH"] ?? "", 10);
  const date = options.date ?? (Number.isNaN(epoch) ? new Date() : new Date(epoch * 1000));
  const source = `${prog} ${entries[0]?.level.version?.number ?? ""}`.trim();
  const header = `"${date.toISOString().slice(0, 10)}" "${inline(source)}" "User Commands"`;
  return Object.fromEntries(entries.map((entry) => [`${entry.id}.1`, manPage(entry, header)]));
}
