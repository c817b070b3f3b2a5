import { firstLine, inDisplayOrder, type Listing, listChildren } from "../command/children.ts";
import type { Example, Group } from "../command/definition.ts";
import { CONFIG, HELP, isOwn, VERSION } from "../command/flags.ts";
import { choiceHelpOf, type Input, isShownAs, kebabCase } from "../command/input.ts";
import { deprecationOf, type Level } from "../command/level.ts";
import { HELP_ABOUT, hasHelpCommand } from "../parse/route.ts";
import { printable } from "../text/escape.ts";
import { deprecationNote, isListedNegated, negativeFlags, notesOf } from "./notes.ts";
import { argumentTerm, labelsOf, usageLines, valueTerm } from "./terms.ts";

/** One subcommand, argument or option. */
export interface Row {
  /** What is typed as it stands: `-o, --output`, or a subcommand's names. */
  readonly literal: string;
  /** What stands for a value, with any space before it. */
  readonly placeholder: string;
  readonly text: string;
  readonly notes: readonly string[];
  /** The subcommand that the row is about, if it is about one. */
  readonly child?: Listing;
}

/** What there is to say about one command. Help, Markdown and man pages are layouts of this. */
export interface Page {
  readonly before: string | undefined;
  readonly about: string | undefined;
  readonly deprecation: string | undefined;
  /** A sentence on what running it does. Only the long form has one. */
  readonly effect: string | undefined;
  readonly usage: readonly string[];
  /** Rows by heading. */
  readonly sections: ReadonlyMap<string, readonly Row[]>;
  /** Whether an input is described at length, by its `longHelp`. */
  readonly isWordy: boolean;
  /** A line for each group that has a rule, such as `At most one of --json, --yaml`. */
  readonly rules: readonly string[];
  readonly examples: readonly Example[];
  readonly after: string | undefined;
}

const EFFECTS = {
  read: "it changes nothing",
  write: "it makes changes",
  destructive: "it may delete or overwrite data",
};

/** Describes a command. The long form has `longAbout` and `longHelp` in the place of `about` and `help`. */
export async function pageOf(level: Level, prog: string, long: boolean): Promise<Page> {
  const { definition } = level;
  const sections = new Map<string, Row[]>();
  const add = (heading: string, row: Row): void => {
    const rows = sections.get(heading);
    if (rows) rows.push(row);
    else sections.set(heading, [row]);
  };

  if (definition.mounts.length) await addCommands(level, add);

  let isWordy = level.arguments.length > 0 && addArguments(level, long, add);
  const options = shownOptions(level, long);
  const inherited: Row[] = [];
  const headed: Input[] = [];
  for (const option of inDisplayOrder(options, (input) => input.spec.displayOrder)) {
    const { global, helpHeading, longHelp } = option.spec;
    if (longHelp) isWordy = long;
    const isLocal = option.kind === "built-in" ? !level.parent : isOwn(level, option);
    if (helpHeading !== undefined && isLocal) headed.push(option);
    else if (global && (!isLocal || level.children.size)) inherited.push(inputRow(option, level, long));
    else add("Options", inputRow(option, level, long));
  }
  for (const option of headed) add(option.spec.helpHeading as string, inputRow(option, level, long));
  for (const row of inherited) add("Global options", row);

  const deprecation = deprecationOf(level);
  const after = (long ? definition.afterLongHelp : undefined) ?? definition.afterHelp;
  const about = definition.about ?? level.summary?.about;
  return {
    before: definition.beforeHelp,
    about: long ? (definition.longAbout ?? about) : (about ?? firstLine(definition.longAbout)),
    deprecation: deprecation && deprecationNote(deprecation),
    effect: long && definition.effect ? `Effect: ${definition.effect} (${EFFECTS[definition.effect]}).` : undefined,
    usage: usageLines(level, prog),
    sections,
    isWordy,
    rules: definition.groups.length ? rulesOf(level) : [],
    examples: definition.examples,
    after: typeof after === "function" ? after(prog) : (after ?? definition.hostsCalls?.(prog, level.path)),
  };
}

type Add = (heading: string, row: Row) => void;

/** Gives whether any is described at length. */
function addArguments(level: Level, long: boolean, add: Add): boolean {
  let isWordy = false;
  for (const argument of level.arguments) {
    const { hide, helpHeading = "Arguments", longHelp } = argument.spec;
    if (hide) continue;
    add(helpHeading, inputRow(argument, level, long));
    if (longHelp) isWordy = long;
  }
  return isWordy;
}

async function addCommands(level: Level, add: Add): Promise<void> {
  let isAnyShown = false;
  for (const child of inDisplayOrder(await listChildren(level), (listing) => listing.displayOrder)) {
    if (child.hide) continue;
    isAnyShown = true;
    add(child.helpHeading ?? "Commands", {
      literal: [child.name, ...child.aliases].join(", "),
      placeholder: "",
      text: child.about ?? "",
      notes: commandNotes(child, level),
      child,
    });
  }
  if (hasHelpCommand(level) && isAnyShown) {
    add("Commands", { literal: "help", placeholder: "", text: HELP_ABOUT, notes: [] });
  }
}

/** The options that have a flag to show. An option's flags are adjacent in the map, so each is taken once. */
function shownOptions({ flags }: Level, long: boolean): Input[] {
  const options: Input[] = [];
  for (const flag of flags.keys()) {
    const holder = flags.get(flag) as Input;
    const option = holder.negates ?? holder;
    const isNew = options[options.length - 1] !== option;
    const { hide, longHelpOnly, hiddenAliases, deprecatedAliases } = option.spec;
    if (!isNew || hide || (longHelpOnly && !long)) continue;
    if (!(hiddenAliases || deprecatedAliases) || isShownAs(option, flag)) options.push(option);
  }
  return options;
}

function rulesOf(level: Level): string[] {
  return level.definition.groups.flatMap((group) => {
    const members = labelsOf(level, group.options).join(", ");
    return members && groupRule(group) ? groupRule(group) + members : [];
  });
}

function commandNotes({ deprecated, mount }: Listing, { children, definition }: Level): string[] {
  const notes = deprecated ? [deprecationNote(deprecated)] : [];
  const isDefault = definition.defaultSubcommand !== undefined && children.get(definition.defaultSubcommand) === mount;
  return isDefault ? ["default", ...notes] : notes;
}

/** An input's description. In the long form, choices that are described are listed under it. */
function describe({ spec }: Input, long: boolean): { text: string; listsChoices: boolean } {
  const { help, longHelp, choices, choiceHelp, secret } = spec;
  const text = (long ? (longHelp ?? help) : (help ?? firstLine(longHelp))) ?? "";
  if (!long || !choiceHelp || !choices || secret) return { text, listsChoices: false };
  const lines = choices.map((choice) => {
    const meaning = choiceHelpOf(spec, choice);
    return `- ${printable(String(choice))}${meaning ? `: ${meaning}` : ""}`;
  });
  return { text: [text.trimEnd(), ...lines].join("\n").trimStart(), listsChoices: true };
}

/** The help of a switch says what it does when on, unless its author wrote it for the `--no-` form. */
function negatedText(text: string, { long }: Input): string {
  const negative = /^(do.not|don'?t|disable|skip|no|never|without|turn.off|suppress|omit)\b/i;
  return !text || (negative.test(text) && !negative.test(kebabCase(long))) ? text : `Turn off: ${text}`;
}

function inputRow(input: Input, level: Level, long: boolean): Row {
  const { text, listsChoices } = describe(input, long);
  const notes = notesOf(input, level, listsChoices);
  if (input.kind === "argument") return { literal: "", placeholder: argumentTerm(input), text, notes };
  if (isListedNegated(input, level))
    return { literal: negativeFlags(input, level), placeholder: "", text: negatedText(text, input), notes };

  // An author's own `-h` or `--version` takes that spelling from the built-in option.
  const short = input === VERSION ? level.version?.short : (input === CONFIG ? level.root.config : input.spec)?.short;
  const spellings: string[] = [];
  if (short && level.flags.get(`-${short}`) === input) spellings.push(`-${short}`);
  if (level.flags.get(`--${input.long}`) === input) spellings.push(`--${input.long}`);
  return {
    literal: spellings.join(", ") || otherFlag(input, level),
    placeholder: valueTerm(input),
    text: input === HELP && !long && hasLongHelpOnly(level) ? `${text} (more with --help)` : text,
    notes,
  };
}

/** A flag for an option whose own ones a subcommand's option has taken, or that has only a `negativeShort`. */
function otherFlag(option: Input, { flags }: Level): string {
  return [...flags].find(([flag, holder]) => holder.name === option.name && isShownAs(option, flag))?.[0] ?? "";
}

function hasLongHelpOnly({ flags }: Level): boolean {
  for (const { spec } of flags.values()) if (spec.longHelpOnly && !spec.hide) return flags.get("--help") === HELP;
  return false;
}

/** The words that go before a group's members, or none if it has no rule. */
export function groupRule({ required, mutuallyExclusive, coOccurring }: Group): string {
  if (mutuallyExclusive) return required ? "Exactly one of " : "At most one of ";
  if (coOccurring) return required ? "All of " : "All or none of ";
  return required ? "At least one of " : "";
}

/** Notes follow a description of one line, and stand under one of several. */
export function withNotes(text: string, notes: string): string {
  const words = text.trimEnd();
  return words && notes ? `${words}${words.includes("\n") ? "\n" : " "}${notes}` : words || notes;
}
