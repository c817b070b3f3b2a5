import { childLevelIfSound, type Listing, visibleChildren } from "../command/children.ts";
import { JSON_OUTPUT, negated } from "../command/flags.ts";
import { type Input, isShownAs, isSwitch, label } from "../command/input.ts";
import { fullName, type Level } from "../command/level.ts";
import { type Line, optionalValues } from "../parse/line.ts";
import { hasHelpCommand } from "../parse/route.ts";
import { TYPOGRAPHIC_DASHES } from "../parse/scan.ts";
import { printable, quote } from "../text/escape.ts";
import { didYouMean } from "../text/suggest.ts";

/** The most names that a message lists before it leaves the rest to help. */
const LONGEST_LIST = 12;

export function listOf(names: readonly string[]): string {
  const more = names.length - LONGEST_LIST;
  return printable(names.slice(0, LONGEST_LIST).join(", ") + (more > 0 ? ` and ${more} more` : ""));
}

function visibleOption(level: Level, flag: string): Input | undefined {
  const option = level.flags.get(flag) ?? negated(level, flag);
  return option?.spec.hide ? undefined : option;
}

/** The flag that a word with a typographic dash was before it went through a word processor. */
export function undashed(word: string, level: Level): string | undefined {
  const name = word.slice(0, 200).replace(new RegExp(`^[-${TYPOGRAPHIC_DASHES}]+|=.*$`, "gs"), "");
  return [`--${name}`, `-${name}`].find((flag) => visibleOption(level, flag));
}

export function dashHint(word: string, level: Level): string {
  const flag = undashed(word, level);
  const remedy = flag ? `type ${flag} with plain hyphens` : "type '-' or '--' in its place";
  return `${quote(word.split("=", 1)[0])} starts with a typographic dash, as in text pasted from a document; ${remedy}`;
}

/** The subcommand that has a word as a subcommand of its own. */
async function parentOf(level: Level, children: readonly Listing[], word: string): Promise<string | undefined> {
  for (const { name, mount } of children) {
    // Skip lazy commands that are not loaded yet: a typo must not load the whole tree.
    if (!mount.command && !level.entered.has(mount)) continue;
    const child = await childLevelIfSound(level, mount);
    const nested = child?.children.get(word);
    if (!child || !nested) continue;
    if (!(nested.summary ?? (await childLevelIfSound(child, nested))?.definition)?.hide) return name;
  }
  return undefined;
}

export async function commandHint(level: Level, word: string | undefined): Promise<string | undefined> {
  const visible = await visibleChildren(level);
  const names = visible.map(({ name }) => name);
  if (word !== undefined) {
    const near =
      didYouMean(word, names) ??
      didYouMean(
        word,
        visible.flatMap(({ aliases }) => aliases),
      );
    if (near) return near;
    if (word.length > 2 && visibleOption(level, `--${word}`)) return `did you mean ${quote(`--${word}`)}?`;
    const parent = await parentOf(level, visible, word);
    if (parent) return `did you mean ${quote(`${parent} ${word}`)}?`;
    if (hasHelpCommand(level) && didYouMean(word, ["help"])) return "did you mean 'help'?";
  }
  if (names.length === 1) return `the only command is ${quote(names[0])}`;
  return names.length ? `the commands are ${listOf(names)}` : undefined;
}

/** The command below that has a flag: one that the rest of the line names, or else a direct subcommand. */
async function ownerBelow(level: Level, flag: string, rest: readonly string[]): Promise<Level | undefined> {
  let at = level;
  for (const word of rest) {
    const mount = at.children.get(word);
    if (!mount) continue;
    at = (await childLevelIfSound(at, mount)) ?? at;
    if (visibleOption(at, flag)) return at;
  }
  for (const mount of at.definition.mounts) {
    const child = mount.command && (await childLevelIfSound(at, mount));
    if (child && !child.definition.hide && visibleOption(child, flag)) return child;
  }
  return undefined;
}

/** Whether a command, or any below it, has the built-in `--json`. It loads lazy commands until it finds one. */
async function hasJsonBelow(level: Level, depth = 0): Promise<boolean> {
  if (level.flags.get("--json") === JSON_OUTPUT) return true;
  // A lazy command can mount itself.
  for (const mount of depth < 3 ? level.definition.mounts : []) {
    const child = await childLevelIfSound(level, mount);
    if (child && (await hasJsonBelow(child, depth + 1))) return true;
  }
  return false;
}

export async function optionHint(
  level: Level,
  flag: string,
  rest: readonly string[],
  prog: string,
): Promise<string | undefined> {
  const name = (owner: Level): string => quote(fullName(owner, prog));
  const word = rest[0]?.split("=", 1)[0] ?? flag;
  const joined = /^(--[^:\s]+)[:\s]/.exec(word)?.[1];
  if (joined && visibleOption(level, joined)) return `give the value as a word of its own, or as ${joined}=VALUE`;
  if (word.length > 2 && visibleOption(level, `-${word}`)) return `did you mean ${quote(`-${word}`)}, with two dashes?`;
  if (word.length === 3 && visibleOption(level, word.slice(1))) return `did you mean ${quote(word.slice(1))}?`;

  const below = await ownerBelow(level, flag, rest);
  if (below) return `${flag} is an option of ${name(below)}; put it after ${quote(below.path.at(-1))}`;
  for (let above = level.parent; above; above = above.parent) {
    if (!visibleOption(above, flag) || above.flags.get(flag) === JSON_OUTPUT) continue;
    if (!level.chain.includes(above))
      return `${flag} is an option of ${name(above)}, and ${name(level)} does not use it`;
    const child = level.path[above.path.length] as string;
    // A default subcommand need not have been typed.
    const isDefault = above.children.get(above.definition.defaultSubcommand ?? "")?.name === child;
    const remedy = isDefault ? "put it first, as a word of its own" : `put it before ${quote(child)}`;
    return `${flag} is an option of ${name(above)}; ${remedy}`;
  }

  const bare = word[1] === "-" ? undefined : level.flags.get(`-${word[word.indexOf(flag.slice(1), 1) - 1]}`);
  if (bare?.spec.defaultMissingValue !== undefined && !bare.spec.secret) {
    return `to give -${bare.spec.short} a value, put '=' before it`;
  }

  // The line may have gone on to a default subcommand only because its parent did not know the word.
  const meant = level.parent?.definition.defaultSubcommand === undefined ? [level] : [level, level.parent];
  const flags = meant
    .flatMap((one) => [...one.flags])
    .filter(([spelling, option]) => isShownAs(option, spelling))
    .map(([spelling]) => spelling);
  const negations = flag.startsWith("--no") ? flags.map((long) => `--no-${long.slice(2)}`) : [];
  const byName = [...level.options.values()].find(({ long, spec }) => `--${long}` === flag && spec.long === false);
  if (byName && visibleOption(level, label(byName))) return `did you mean ${quote(label(byName))}?`;
  const near = didYouMean(flag, [...flags, ...negations.filter((negation) => negated(level, negation))]);
  if (!near && flag === "--json") {
    let root = level;
    while (root.parent) root = root.parent;
    if (await hasJsonBelow(root)) return `${name(level)} has no JSON output`;
  }
  if (near || !level.arguments.length) return near;
  return "to pass it as an argument, put '--' before it";
}

export async function argumentHint(line: Line, word: string): Promise<string | undefined> {
  const { level, argv } = line;
  const previous = level.flags.get(argv[argv.lastIndexOf(word) - 1] ?? "");
  const attaches = previous?.spec.defaultMissingValue !== undefined && previous.spec.requireEquals !== false;
  if (
    previous &&
    (attaches || (previous.type === "boolean" && isSwitch(previous) && /^(true|false|yes|no|on|off)$/i.test(word)))
  ) {
    return `to give ${label(previous)} a value, attach it: ${label(previous)}=${previous.spec.secret ? "..." : quote(word).slice(1, -1)}`;
  }
  if (level.children.has(word)) return `as a command, ${quote(word)} must come before any argument and any '--'`;
  const last = level.arguments.find(({ spec }) => spec.last && !spec.hide);
  if (last) return `to give it as ${label(last)}, put '--' before it`;
  if (!level.arguments.length) return "this command takes no arguments";
  const commands = (await visibleChildren(level)).map(({ name }) => name);
  return didYouMean(line.words[0] ?? "", commands) ?? "if a value has spaces, put it in quotes";
}

/** Says which option took a word that the line now lacks, as an argument or as a command. */
export function swallowedHint(line: Line, isWanted: (word: string) => boolean): string | undefined {
  const [word, option] = optionalValues(line).findLast(([value]) => isWanted(value)) ?? [];
  if (!option) return undefined;
  const taken = option.spec.secret ? "the next word" : quote(word);
  const { valueTerminator } = option.spec;
  const remedy = valueTerminator
    ? `end its values with ${quote(valueTerminator)}`
    : "attach its value with '=', or put another option after it";
  return `${label(option)} took ${taken} as a value; ${remedy}`;
}
