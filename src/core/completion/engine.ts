import { rootLevel } from "../command/create-level.ts";
import { capacity, choiceHelpOf, type Input } from "../command/input.ts";
import { checked, takesOtherWords } from "../command/level.ts";
import type { AnyCommand } from "../command/mountable.ts";
import { shareWords } from "../parse/arguments.ts";
import { enterDefault } from "../parse/default-command.ts";
import { inTrailing, type Line, picksCommand } from "../parse/line.ts";
import { looksLikeOption, readOption } from "../parse/options.ts";
import { scan } from "../parse/scan.ts";
import { byPrefix, ignoreCase } from "./matching.ts";
import { addCommands, addFlags } from "./names.ts";
import { add, dropRepeats, emptyOffer, hasPrefixMatch, type Offer } from "./offer.ts";
import type { Tab } from "./request.ts";

/** How long Tab waits for an author's completer or lazy module. */
export const TAB_TIMEOUT_MS = 2000;

/** Finds the completions of the last word. Of the author's functions, it runs only completers. */
export async function offerFor(root: AnyCommand, tab: Tab): Promise<Offer> {
  const word = tab.words[tab.words.length - 1] ?? "";
  const line = await scan(checked(rootLevel(root)), tab.words.slice(0, -1));
  const offer = await offerAt(line, word, tab);
  // The word could also be the first word of a default subcommand, unless it is the value of an option.
  while (
    line.level.definition.defaultSubcommand !== undefined &&
    !(line.badCommand || line.helpCommand || line.open || offer.lead)
  ) {
    await enterDefault(line, line.argv.length);
    const below = await offerAt(line, word, tab, true);
    if (below.lead) return below;
    for (const candidate of below.candidates) offer.candidates.push(candidate);
    if (below.paths) Object.assign(offer, { paths: below.paths, extensions: below.extensions });
    dropRepeats(offer);
  }
  return offer;
}

async function offerAt(line: Line, word: string, tab: Tab, isBesideCommands = false): Promise<Offer> {
  const { level, open } = line;
  const offer = emptyOffer(word, tab.matches);
  // The parser takes a lone dash as a value, but under the cursor it is far more often the start of an option.
  const dashed = word === "-" || looksLikeOption(word, level);
  const takesOptions = !line.optionsEnded && !inTrailing(line);

  if (line.badCommand) return offer;
  if (line.external) offer.paths = "file";
  else if (
    open &&
    (!dashed ||
      open.option.spec.allowHyphenValues ||
      open.option.spec.valueTerminator ||
      (!open.isBare && open.values.length < open.option.minWords))
  ) {
    await addValues(offer, open.option, line, tab);
  } else if (dashed && takesOptions) {
    const mayHoldValue = word[1] === "-" ? word.includes("=") : word.length > 2 && !level.flags.has(word);
    const use = mayHoldValue ? readOption(line, word, line.argv.length) : undefined;
    if (use) {
      offer.prefix = use.values.pop() as string;
      offer.lead = word.slice(0, word.length - offer.prefix.length);
      await addValues(offer, use.option, line, tab);
    } else addFlags(offer, line);
  } else {
    const picks = picksCommand(line);
    if (picks) await addCommands(offer, line);
    if (line.helpCommand || (picks && (level.definition.externalSubcommands || !takesOtherWords(level)))) return offer;
    const inputs = argumentsAtCursor(line);
    for (const input of inputs) if (!input.spec.hide && !offer.lead) await addValues(offer, input, line, tab);
    const takesWord = level.described ? inputs.some(({ spec }) => !spec.hide) : inputs.length > 0;
    if (!picks && !isBesideCommands && !takesWord && takesOptions) addFlags(offer, line);
  }
  return offer;
}

/** The arguments that could take the next word: one if the line ends there, and maybe another if more words follow. */
function argumentsAtCursor(line: Line): Input[] {
  const { level, words } = line;
  const inputs: Input[] = [];
  const shares = shareWords(line, [...words, ""]);
  let room = 0;
  let shared = 0;
  for (let index = 0; index < level.arguments.length; index++) {
    const input = level.arguments[index] as Input;
    if (input.spec.last) return line.optionsEnded ? [input] : inputs;
    const hadRoom = room > words.length;
    const wasShared = shared > words.length;
    room += capacity(input);
    shared += (shares[index] as string[]).length;
    if ((!hadRoom && room > words.length) || (!wasShared && shared > words.length)) inputs.push(input);
  }
  return inputs;
}

async function addValues(offer: Offer, input: Input, line: Line, tab: Tab): Promise<void> {
  const { complete, choices, secret, valueDelimiter } = input.spec;
  const earlier = valueDelimiter && !hasPrefixMatch(offer) ? offer.prefix.split(valueDelimiter) : [offer.prefix];
  const prefix = earlier.pop() as string;
  offer.lead += offer.prefix.slice(0, offer.prefix.length - prefix.length);
  offer.prefix = prefix;
  // Candidates for the whole word are not valid after a delimiter.
  if (earlier.length) offer.candidates.length = 0;

  // A completer gets the whole `KEY=VALUE`, since it may know the keys. Choices and paths complete only the value.
  if (input.spec.keyValue && typeof complete !== "function" && !skipKey(offer)) return;

  if (typeof complete === "function") {
    const { askCompleter } = await import("./completer.ts");
    for (const { value, description } of await askCompleter(input, offer.prefix, line, tab)) {
      if (!earlier.includes(value)) add(offer, value, description);
    }
  } else if (complete || input.spec.path) addPathKind(offer, complete ?? "file");
  else if (secret) return;
  else if (choices || input.type === "boolean") addChoices(offer, input, earlier);
  else if (input.type === "string") addPathKind(offer, "file");
  if (offer.candidates.length > 1) dropRepeats(offer);
}

/** Moves `KEY=` from the prefix to the lead. Gives false if the key is still being typed. */
function skipKey(offer: Offer): boolean {
  const end = offer.prefix.indexOf("=") + 1;
  offer.lead += offer.prefix.slice(0, end);
  offer.prefix = offer.prefix.slice(end);
  return end > 0;
}

function addChoices(offer: Offer, { spec }: Input, earlier: readonly string[]): void {
  if (spec.ignoreCase) offer.isAnyCase = true;
  const matcher: Offer = spec.ignoreCase ? { ...offer, matches: byPrefix(ignoreCase) } : offer;
  for (const choice of spec.choices ?? [true, false]) {
    if (!earlier.includes(`${choice}`)) add(matcher, `${choice}`, choiceHelpOf(spec, choice));
  }
}

/** Where two arguments could take the word, the offer has the paths of both. */
function addPathKind(
  offer: Offer,
  kind: "file" | "directory" | "none" | { readonly extensions: readonly string[] },
): void {
  if (kind === "none" || (offer.paths === "file" && (kind === "directory" || !offer.extensions))) return;
  offer.paths = kind === "directory" ? kind : "file";
  const endings =
    typeof kind === "object" && kind.extensions.map((ending) => ending.toLowerCase().replace(/^\.?/, "."));
  offer.extensions = endings ? [...(offer.extensions ?? []), ...endings] : undefined;
}
