import { checkConfigKey } from "./config-keys.ts";
import { printsResult } from "./definition.ts";
import { createInput, type Input, isSwitch, kebabCase, label, repeats, ruleName } from "./input.ts";
import type { Level } from "./level.ts";
import type { ConfigSpec, Spec } from "./spec.ts";

export const HELP: Input = createInput("built-in", "help", { type: "boolean", short: "h", help: "Print help" });

export const VERSION: Input = createInput("built-in", "version", {
  type: "boolean",
  short: "V",
  help: "Print version",
});

export const JSON_OUTPUT: Input = createInput("built-in", "json", {
  type: "boolean",
  help: "Print the result as JSON",
});

export const CONFIG: Input = createInput("built-in", "config", {
  global: true,
  valueName: "file",
  help: "Read options from this file only",
});

/** Fills in every spelling that may be typed at a level, and notes the ones that clash. */
export function addFlags(level: Level): void {
  const { flags } = level;
  for (const option of level.options.values()) {
    const { short, long, aliases, shortAliases, hiddenAliases, deprecatedAliases, negativeShort, fromFile, global } =
      option.spec;
    if (!global && !isOwn(level, option)) continue;
    if (long !== false) claim(level, `--${option.long}`, option);
    if (short !== undefined) claim(level, `-${short}`, option);
    if (aliases || shortAliases || hiddenAliases || deprecatedAliases || negativeShort || fromFile)
      addOtherFlags(level, option);
    if (typeof long === "string" && level.parent) takeNegation(level, option);
  }
  if (printsResult(level.definition)) claim(level, "--json", JSON_OUTPUT);
  if (level.definition.config || level.root.config) addConfigFlag(level);

  // An author's own `-h` or `--version` wins.
  if (!flags.has("--help")) flags.set("--help", HELP);
  if (!flags.has("-h")) flags.set("-h", HELP);
  if (level.version) addVersionFlags(level, level.version.short);
}

function addVersionFlags({ flags, definition, mistakes }: Level, short: string | false): void {
  if (!flags.has("--version")) flags.set("--version", VERSION);
  if (short === false) return;
  const holder = flags.get(`-${short}`);
  if (!holder) flags.set(`-${short}`, VERSION);
  if (definition.version?.short === undefined) return;
  if (holder) mistakes.push(`the short flag of version() clashes with the -${short} of '${ruleName(holder)}'`);
  if (!/^[^-= ]$/.test(short)) mistakes.push(`version() needs one character as its short, not '${short}'`);
}

function addOtherFlags(level: Level, option: Input): void {
  const { shortAliases = [], negativeShort, fromFile, hide = false } = option.spec;
  for (const alias of longAliasesOf(option)) claim(level, `--${alias}`, option);
  for (const alias of shortAliases) claim(level, `-${alias}`, option);
  if (negativeShort) {
    const negation = createInput("option", option.name, { type: "boolean", hide });
    claim(level, `-${negativeShort}`, { ...negation, long: `no-${option.long}`, negates: option });
  }
  if (fromFile) addFileFlag(level, option);
}

/** An option's other long flags, listed or not, without their dashes. */
function longAliasesOf({ spec }: Input): string[] {
  const { aliases = [], hiddenAliases = [], deprecatedAliases = [] } = spec;
  return [...aliases.map((alias) => kebabCase(alias)), ...hiddenAliases, ...deprecatedAliases];
}

function addFileFlag(level: Level, option: Input): void {
  const { global = false, hide = false, longHelpOnly, helpHeading, displayOrder } = option.spec;
  const spec = {
    ...{ global, hide, longHelpOnly, helpHeading, displayOrder },
    multi: repeats(option),
    valueName: "file",
    complete: "file",
    help: `Read ${label(option)} from a file, or from stdin for -`,
  };
  const long = `${option.long}-file`;
  claim(level, `--${long}`, { ...createInput("option", option.name, spec as Spec), long, readsFile: true });
}

/** Whether a level declares an option itself. */
export function isOwn(level: Level, option: Input): boolean {
  return level.options.get(option.name) !== level.chain[level.chain.length - 2]?.options.get(option.name);
}

function claim(level: Level, flag: string, option: Input): void {
  const holder = level.flags.get(flag);
  if (!holder) level.flags.set(flag, option);
  else if (holder !== option) settleClash(level, flag, holder, option);
}

/** How far down the chain an option was last declared. */
function depthOf({ chain }: Level, { name }: Input): number {
  return chain.findLastIndex(({ ownOptions }) => ownOptions.some((option) => option.name === name));
}

/** Whether an option's `long` is a flag of an option above, and `other` is from above too. Its flags then win. */
function shadows(level: Level, option: Input, other: Input): boolean {
  const long = level.options.get(option.name)?.spec.long;
  const depth = depthOf(level, option);
  if (typeof long !== "string" || other.kind !== "option" || depthOf(level, other) >= depth) return false;
  return [...level.options.values()].some(
    (above) => (above.long === long || longAliasesOf(above).includes(long)) && depthOf(level, above) < depth,
  );
}

function settleClash(level: Level, flag: string, holder: Input, option: Input): void {
  if (shadows(level, option, holder)) {
    // Help lists options in the order of their flags.
    level.flags.delete(flag);
    level.flags.set(flag, option);
  } else if (!shadows(level, holder, option)) noteClash(level, flag, holder, option);
}

/** A declared flag would otherwise win over the `--no-` form. */
function takeNegation(level: Level, option: Input): void {
  const negation = `--no-${option.long}`;
  const holder = level.flags.get(negation);
  if (holder && canBeOff(option) && shadows(level, option, holder)) level.flags.delete(negation);
}

function noteClash(level: Level, flag: string, holder: Input, option: Input): void {
  const { mistakes } = level;
  // A clash between two inherited options was already reported on the ancestor that has both.
  if (!isOwn(level, holder) && !isOwn(level, option) && option !== JSON_OUTPUT) return;
  if (option.kind === "option") mistakes.push(`the options '${holder.name}' and '${option.name}' both use ${flag}`);
  else
    mistakes.push(
      `the option '${holder.name}' clashes with the ${flag} that ${option === CONFIG ? "config" : "output"}() adds`,
    );
}

function addConfigFlag(level: Level): void {
  const { config } = level.definition;
  if (config) for (const key in config) checkConfigKey(config, key as keyof ConfigSpec, level.mistakes);
  if (config && level.parent) level.mistakes.push("config() belongs on the root command");
  // A standalone command with no options has no use for config files, so a broken one cannot stop it.
  else if (!level.chain[0]?.parent || (level.options.size && !level.flags.has("--config"))) {
    claim(level, "--config", CONFIG);
    const short = level.root.config?.short;
    // A standalone command keeps a short flag of its own, as it keeps its own `--config`.
    if (short && !(level.chain[0]?.parent && level.flags.has(`-${short}`))) claim(level, `-${short}`, CONFIG);
  }
}

/** Whether an option has a `--no-` form. */
export function canBeOff(option: Input): boolean {
  return option.spec.negatable === true || (option.type === "boolean" && isSwitch(option));
}

/** The option that a `--no-name` flag turns off. */
export function negated(level: Level, flag: string): Input | undefined {
  const option = flag.startsWith("--no-") && !level.described ? level.flags.get(`--${flag.slice(5)}`) : undefined;
  return option && canBeOff(option) && option !== HELP && option !== VERSION ? option : undefined;
}

/** The input that a rule means by a name: one of the run's, or the built-in `--json`. */
export function namedInput(level: Level, name: string): Input | undefined {
  const input = level.options.get(name) ?? level.arguments.find((argument) => argument.name === name);
  return input ?? (name === "json" && level.flags.get("--json") === JSON_OUTPUT ? JSON_OUTPUT : undefined);
}
