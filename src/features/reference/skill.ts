import { printsResult } from "../../core/command/definition.ts";
import type { AnyCommand } from "../../core/command/mountable.ts";
import { printable } from "../../core/text/escape.ts";
import { type Entry, entriesOf, type ReferenceOptions } from "./entries.ts";
import { anchor, code, section } from "./markdown.ts";

// The limits of the Agent Skills format.
const MAX_NAME = 64;
const MAX_DESCRIPTION = 1024;

/** The format allows only lower-case letters, digits and single hyphens between them. */
function skillName(prog: string): string {
  const plain = prog.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const words = plain.match(/[a-z\d]+/g) ?? ["cli"];
  return words.join("-").slice(0, MAX_NAME).replace(/-$/, "");
}

/** An agent reads only this before it decides to open the skill, so it says what the program is for. */
function descriptionOf(root: Entry, prog: string): string {
  const about = (root.level.definition.about ?? root.page.about ?? "").trim().replace(/[^.!?]$/u, "$&.");
  const commands = [...root.children.keys()].map(({ name }) => name).join(", ");
  const use = `Use when a task calls for the ${prog} command line${commands && `, whose commands are ${commands}`}.`;
  const text = printable(`${about} ${use}`.replace(/\s+/g, " ").trim()).toWellFormed();
  return text.length > MAX_DESCRIPTION ? `${text.slice(0, MAX_DESCRIPTION - 3).toWellFormed()}...` : text;
}

function adviceFor(entries: readonly Entry[], prog: string): string {
  const definitions = entries.map(({ level }) => level.definition);
  return [
    `- Run ${code(prog)} in a shell. Exit code 0 is success, and 2 a mistake in the command line, which stderr explains.`,
    "- Nothing is prompted for without a terminal, so give every required value.",
    definitions.some((definition) => printsResult(definition)) &&
      "- Where a command has `--json`, use it: stdout is then only data, and a failure is one object on stderr.",
    definitions.some(({ effect }) => effect === "destructive") &&
      "- Ask the user before you run a command whose effect is destructive.",
  ]
    .filter((line) => line)
    .join("\n");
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
  const [first, ...others] = entries.map((entry) => section(entry));
  return `${[header, first, "**For agents:**", adviceFor(entries, prog), ...others].join("\n\n")}\n`;
}
