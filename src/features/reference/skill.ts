import { printsResult } from "../../core/command/definition.ts";
import type { AnyCommand } from "../../core/command/mountable.ts";
import { withNotes } from "../../core/help/page.ts";
import { printable, shorten } from "../../core/text/escape.ts";
import { type Entry, entriesOf, type ReferenceOptions } from "./entries.ts";
import { anchor, code, section } from "./markdown.ts";

// The limits of the Agent Skills format.
const MAX_NAME = 64;
const MAX_DESCRIPTION = 1024;
const MAX_LINES = 499;
/** About the 5,000 tokens that it recommends. */
const MAX_LENGTH = 20_000;

/** The format allows only lower-case letters, digits and single hyphens between them. */
function skillName(prog: string): string {
  const plain = prog.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const words = plain.match(/[a-z\d]+/g) ?? ["cli"];
  return words.join("-").slice(0, MAX_NAME).replace(/-$/, "");
}

function oneLine(text: string): string {
  return printable(text.replace(/\s+/g, " ").trim()).toWellFormed();
}

/** An agent reads only this before it decides to open the skill, so it says what the program is for. */
function descriptionOf(root: Entry, prog: string): string {
  const about = (root.level.definition.about ?? root.page.about ?? "").trim().replace(/[^.!?]$/u, "$&.");
  const commands = [...root.children.keys()].map(({ name }) => name).join(", ");
  const use = `Use when a task calls for the ${prog} command line${commands && `, whose commands are ${commands}`}.`;
  // Claude refuses a description with what looks like an XML tag.
  const text = oneLine(`${about} ${use}`).replaceAll("<", "‹").replaceAll(">", "›");
  return text.length > MAX_DESCRIPTION ? `${text.slice(0, MAX_DESCRIPTION - 3).toWellFormed()}...` : text;
}

function adviceFor(entries: readonly Entry[], prog: string): string {
  const definitions = entries.map(({ level }) => level.definition);
  const usageCode = definitions[0]?.usageExitCode ?? 2;
  // Other failures exit with 1 too.
  const mistake = usageCode === 1 ? "a failure or a mistake" : "a mistake";
  return [
    `- Run ${code(prog)} in a shell. Exit code 0 is success, and ${usageCode} ${mistake} in the command line, which stderr explains.`,
    "- Nothing is prompted for without a terminal, so give every required value.",
    definitions.some((definition) => printsResult(definition)) &&
      "- Where a command has `--json`, use it: stdout is then only data, and a failure is one object on stderr.",
    definitions.some(({ effect }) => effect === "destructive") &&
      "- Ask the user before you run a command whose effect is destructive.",
  ]
    .filter((line) => line)
    .join("\n");
}

/** A command in a line or two, and with `withInputs` a line for each input and rule that its parent does not list. */
function outline({ level, page, parent }: Entry, withInputs: boolean): string[] {
  const { effect, about = level.summary?.about ?? page.about ?? "" } = level.definition;
  const notes = [effect && `effect: ${effect}`, page.deprecation].filter((note) => note).join("; ");
  const text = parent ? shorten(about) : shorten(page.about ?? "", MAX_DESCRIPTION);
  const summary = oneLine(withNotes(text, notes && `(${notes})`));
  const usage = page.usage.map((line) => oneLine(line));
  if (!withInputs) return [`${usage[0]}${summary && `  # ${summary}`}`];
  const inherited = new Set(parent && rowsOf(parent));
  const details = [summary, ...rowsOf({ page }).filter((row) => !inherited.has(row)), ...page.rules];
  return [...usage, ...details.filter((line) => line).map((line) => `  ${oneLine(line)}`)];
}

function rowsOf({ page }: Pick<Entry, "page">): string[] {
  const rows = [...page.sections.values()].flat().filter(({ child, literal }) => !child && literal !== "help");
  return rows.map(({ literal, placeholder, text, notes }) => {
    const description = withNotes(text, notes.length ? `(${notes.join("; ")})` : "");
    return `${literal}${placeholder}${description && `: ${description}`}`;
  });
}

/** Ever shorter accounts of the commands, for a program whose whole reference is too long. */
function* outlines(entries: readonly Entry[], prog: string): Generator<string> {
  const help = `Before you use a command, read ${code(`${prog} COMMAND --help`)}`;
  // An indented block is code, so nothing in it needs escaping.
  const block = (lead: string, shown: readonly Entry[], withInputs = false): string =>
    `${lead}\n\n${shown.flatMap((entry) => outline(entry, withInputs).map((line) => `    ${line}`)).join("\n")}`;
  yield block(`${help}, which has its examples and the options that it shares with its parent.`, entries, true);
  yield block(`${help}, which lists its options.`, entries);
  const lead = `Not every command is listed here; ${code(`${prog} --help`)} has the rest. ${help}.`;
  const depthOf = ({ level }: Entry): number => level.path.length;
  const byDepth = entries.toSorted((a, b) => depthOf(a) - depthOf(b));
  for (let count = Math.min(entries.length, MAX_LINES); count > 0; count = Math.floor(count * 0.9)) {
    const kept = new Set(byDepth.slice(0, count));
    yield block(
      lead,
      entries.filter((entry) => kept.has(entry)),
    );
  }
  yield lead;
}

function fits(text: string): boolean {
  return text.length <= MAX_LENGTH && text.split("\n").length <= MAX_LINES;
}

/** Describes every command that is not hidden as a `SKILL.md` in the Agent Skills format, for agents with a shell. */
export async function skill(root: AnyCommand, options: ReferenceOptions = {}): Promise<string> {
  const prog = options.prog ?? root.name;
  const entries = await entriesOf(root, prog, anchor);
  const name = skillName(prog);
  // A JSON string is a YAML string too. Some readers take any three hyphens for the end of the header.
  const description = JSON.stringify(descriptionOf(entries[0] as Entry, prog)).replaceAll("---", "--\\u002d");
  const isPlain = /^[a-z]/.test(name) && !/^(true|false|null|yes|no|on|off|y|n)$/.test(name);
  const header = `---\nname: ${isPlain ? name : `"${name}"`}\ndescription: ${description}\n---`;
  const folder = name === prog ? [] : [`This file belongs in a folder named ${code(name)}.`];
  const advice = ["**For agents:**", adviceFor(entries, prog)];
  const fileOf = (...blocks: string[]): string => `${[header, ...folder, ...blocks].join("\n\n")}\n`;
  const [first = "", ...others] = entries.map((entry) => section(entry));
  let text = fileOf(first, ...advice, ...others);
  for (const commands of fits(text) ? [] : outlines(entries, prog)) {
    text = fileOf(`# ${code(prog)}`, ...advice, "**Commands:**", commands);
    if (fits(text)) break;
  }
  return text;
}
