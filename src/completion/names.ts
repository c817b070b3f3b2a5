import { childLevelIfSound, listChildren } from "../command/children.ts";
import { define } from "../command/definition.ts";
import { negated } from "../command/flags.ts";
import type { Input } from "../command/input.ts";
import { type Level, takesOtherWords } from "../command/level.ts";
import { inConflict } from "../command/rules.ts";
import type { Summary } from "../command/spec.ts";
import { shareWords } from "../parse/arguments.ts";
import { convert } from "../parse/convert.ts";
import type { Line } from "../parse/line.ts";
import { ARGV } from "../parse/options.ts";
import { HELP_ABOUT, hasHelpCommand } from "../parse/route.ts";
import { add, type Offer } from "./offer.ts";

/** Adds the subcommands, or their aliases if no name fits. Of the lazy ones it loads only those that fit. */
export async function addCommands(offer: Offer, { level, helpCommand }: Line): Promise<void> {
  for (const mount of level.definition.mounts) {
    if (!mount.name.startsWith(offer.prefix)) continue;
    const known = mount.summary ?? (mount.command && define(mount.command));
    const { hide, about } = known ?? (await childLevelIfSound(level, mount))?.definition ?? {};
    if (!hide) add(offer, mount.name, about);
  }
  if (!helpCommand && hasHelpCommand(level)) add(offer, "help", HELP_ABOUT);
  if (!offer.candidates.length) await addAliases(offer, level);
}

async function addAliases(offer: Offer, level: Level): Promise<void> {
  if (takesOtherWords(level)) {
    // Here every alias is in the index, so a word meant for an argument loads nothing.
    for (const [alias, { name, summary, command }] of level.children) {
      if (alias === name) continue;
      const { hide, about } = command ? define(command) : (summary as Summary);
      if (!hide) add(offer, alias, about);
    }
    return;
  }
  for (const { aliases, hide, about } of await listChildren(level)) {
    if (!hide) for (const alias of aliases) add(offer, alias, about);
  }
}

/** Adds the options that may still be typed, or their aliases if no name fits. */
export function addFlags(offer: Offer, line: Line): void {
  const { level } = line;
  const given = level.hasRules ? givenInputs(line) : [];
  const aliases: Offer = { ...offer, candidates: [] };
  for (const flag of level.flags.keys()) {
    const option = level.flags.get(flag) as Input;
    if (!isAvailable(option, line, given)) continue;
    const isLong = flag === `--${option.long}`;
    add(isLong || flag[1] !== "-" ? offer : aliases, flag, option.spec.help);

    const negation = `--no-${option.long}`;
    const isWorthNegating = isLong && option.kind === "option" && !flag.startsWith("--no-");
    if (isWorthNegating && !level.flags.has(negation) && negated(level, negation)) {
      add(offer, negation, `Turn off ${flag}`);
    }
  }
  if (!offer.candidates.length) offer.candidates.push(...aliases.candidates);
}

function isAvailable(option: Input, { level, uses }: Line, given: readonly Input[]): boolean {
  if (option.spec.hide) return false;
  if (uses.has(option.name) && !option.spec.multi && option.type !== "count") return false;
  for (const other of given) if (inConflict(level, option, other)) return false;
  return true;
}

/** What the line gives, in the sense of the rules between options: a boolean that is false does not count. */
function givenInputs(line: Line): Input[] {
  const { level, uses, words } = line;
  const given: Input[] = [];
  for (const all of uses.values()) {
    const last = all[all.length - 1];
    const option = last && level.options.get(last.option.name);
    if (option && !isTurnedOff(option, last.values[0])) given.push(option);
  }
  const shares = shareWords(line, words);
  for (const argument of level.arguments) if (shares.shift()?.length) given.push(argument);
  return given;
}

function isTurnedOff(option: Input, value: unknown): boolean {
  try {
    return option.type === "boolean" && convert(option, ARGV, value) === false;
  } catch {
    return false;
  }
}
