import { childLevelIfSound, firstLine, listChildren } from "../command/children.ts";
import { aliasesOf, define, type Mount } from "../command/definition.ts";
import { negated } from "../command/flags.ts";
import { type Input, isShownAs, label, repeats } from "../command/input.ts";
import { type Level, takesOtherWords } from "../command/level.ts";
import { inConflict } from "../command/rules.ts";
import type { Summary } from "../command/spec.ts";
import { shareWords } from "../parse/arguments.ts";
import type { Line } from "../parse/line.ts";
import { isTurnedOff } from "../parse/overrides.ts";
import { HELP_ABOUT, hasHelpCommand } from "../parse/route.ts";
import { matchesLoosely } from "./matching.ts";
import { add, hasPrefixMatch, type Offer } from "./offer.ts";

/** What Tab reads of a subcommand, from its summary or its definition. */
type Described = Pick<Summary, "about" | "hide"> & { readonly longAbout?: string };

/** Adds the subcommands, or their aliases if no name matches. A lazy one is loaded only if its name matches. */
export async function addCommands(offer: Offer, { level, helpCommand, argv }: Line): Promise<void> {
  for (const mount of level.definition.mounts) {
    if (!offer.matches(mount.name, offer.prefix) || (mount.isFirstOnly && argv.length)) continue;
    const isWorthLoading = mount.summary || mount.command || matchesLoosely(mount.name, offer.prefix);
    if (isWorthLoading) addCommand(offer, mount.name, await describe(level, mount));
  }
  if (!helpCommand && hasHelpCommand(level)) add(offer, "help", HELP_ABOUT);
  if (!hasPrefixMatch(offer)) await addAliases(offer, level);
}

async function describe(level: Level, mount: Mount): Promise<Described> {
  const known = mount.summary ?? (mount.command && define(mount.command));
  return known ?? (await childLevelIfSound(level, mount))?.definition ?? {};
}

function addCommand(offer: Offer, name: string, { hide, about, longAbout }: Described): void {
  if (!hide) add(offer, name, about ?? firstLine(longAbout));
}

async function addAliases(offer: Offer, level: Level): Promise<void> {
  if (takesOtherWords(level)) {
    // This command's aliases are all known without loading anything, so completing an argument loads no lazy command.
    for (const mount of level.definition.mounts) {
      for (const alias of mount.command ? aliasesOf(mount.command, "aliases") : (mount.summary?.aliases ?? [])) {
        addCommand(offer, alias, await describe(level, mount));
      }
    }
    return;
  }
  for (const { aliases, mount } of await listChildren(level)) {
    for (const alias of aliases) addCommand(offer, alias, await describe(level, mount));
  }
}

/** Adds the options that may still be typed, or their aliases if no name matches. */
export function addFlags(offer: Offer, line: Line): void {
  const { level } = line;
  const given = level.hasRules ? givenInputs(line) : [];
  const aliases: Offer = { ...offer, candidates: [] };
  for (const flag of level.flags.keys()) {
    const option = level.flags.get(flag) as Input;
    if (!isShownAs(option, flag) || !isAvailable(option.negates ?? option, line, given)) continue;
    if (option.negates) {
      add(offer, flag, `Turn off ${label(option.negates)}`);
      continue;
    }
    const isLong = flag === `--${option.long}`;
    const isAlias = flag[1] === "-" ? !isLong : option.spec.shortAliases?.includes(flag.slice(1));
    add(isAlias ? aliases : offer, flag, option.spec.help ?? firstLine(option.spec.longHelp));

    const negation = `--no-${option.long}`;
    const isWorthNegating = isLong && option.kind === "option" && !flag.startsWith("--no-");
    if (isWorthNegating && !level.flags.has(negation) && negated(level, negation)) {
      add(offer, negation, `Turn off ${flag}`);
    }
  }
  if (!hasPrefixMatch(offer)) offer.candidates.push(...aliases.candidates);
}

function isAvailable(option: Input, { level, uses }: Line, given: readonly Input[]): boolean {
  // commander passes a parser the earlier value, so any parser may collect or count.
  const mayRepeat = repeats(option) || (level.described && option.spec.parse);
  if (uses.has(option.name) && !mayRepeat) return false;
  for (const other of given) if (inConflict(level, option, other)) return false;
  return true;
}

/** The inputs that count as given for the rules between options. A boolean that is false does not count. */
function givenInputs(line: Line): Input[] {
  const { level, uses, words } = line;
  const given: Input[] = [];
  for (const [name, own] of uses) {
    const option = level.options.get(name);
    if (option && !isTurnedOff(own)) given.push(option);
  }
  const shares = shareWords(line, words);
  for (const argument of level.arguments) if (shares.shift()?.length) given.push(argument);
  return given;
}
