import { negated } from "../command/flags.ts";
import { type Input, isSwitch, kebabCase, label, pairsAsText, ruleName } from "../command/input.ts";
import type { Level } from "../command/level.ts";
import type { Spec } from "../command/spec.ts";
import { printable, series } from "../text/escape.ts";
import { conditionTerms, countTerm, excuseTerm, labelsOf, rangeTerm, showsCount } from "./terms.ts";

function showValue(value: unknown): string {
  if (Array.isArray(value)) return value.map(showValue).join(", ");
  const text = printable(String(value));
  return text === "" || text.includes(" ") ? `"${text}"` : text;
}

export function deprecationNote(reason: string | true): string {
  return reason === true ? "deprecated" : `deprecated: ${reason}`;
}

/** Whether help lists an option as its `--no-` form, which is all there is to type for a switch that starts on. */
export function isListedNegated(input: Input, level: Level): boolean {
  return input.spec.default === true && isSwitch(input) && negativeFlags(input, level) !== "";
}

/** `-n, --no-verify`: the flags that turn an option off at a level. */
export function negativeFlags(input: Input, level: Level): string {
  const short = `-${input.spec.negativeShort}`;
  const long = `--no-${input.long}`;
  const flags = level.flags.get(short)?.negates === input ? [short] : [];
  if (!level.flags.has(long) && negated(level, long) === input) flags.push(long);
  return flags.join(", ");
}

function choiceAliasNotes(aliases: NonNullable<Spec["choiceAliases"]>): string[] {
  const pairs = Object.entries(aliases).map(([alias, choice]) => `${showValue(alias)} for ${showValue(choice)}`);
  return pairs.length ? [`also: ${pairs.join(", ")}`] : [];
}

function defaultNote(input: Input, level: Level): string {
  const { default: value, defaultHelp, secret, keyValue } = input.spec;
  if (defaultHelp !== undefined) return defaultHelp ? printable(defaultHelp) : "";
  if (secret || value === undefined || value === false || typeof value === "function") return "";
  return isListedNegated(input, level) ? "" : showValue(keyValue ? pairsAsText(value as object) : value);
}

/**
 * The facts about an input that follow its description, such as `default: 1`. They never show a secret.
 * `listsChoices` says that the description has the choices already.
 */
export function notesOf(input: Input, level: Level, listsChoices: boolean): string[] {
  const { spec, kind } = input;
  const notes: string[] = [];
  if (spec.deprecated) notes.push(deprecationNote(spec.deprecated));
  if (input.required && kind === "option") notes.push("required");
  if (spec.choices && !spec.secret && !listsChoices) notes.push(`choices: ${showValue(spec.choices)}`);
  if (spec.choiceAliases && !spec.secret) notes.push(...choiceAliasNotes(spec.choiceAliases));
  if (spec.ignoreCase) notes.push("any case");
  const fallback = defaultNote(input, level);
  if (fallback) notes.push(`default: ${fallback}`);
  if (spec.defaultMissingValue !== undefined || spec.negatable || spec.negativeShort || spec.default === true)
    notes.push(...switchNotes(input, level));
  if (!showsCount(input)) notes.push(`takes ${countTerm(input)}`);
  if (spec.valueTerminator) notes.push(`ends at '${printable(spec.valueTerminator)}'`);
  const range = rangeTerm(spec);
  if (range) notes.push(`range: ${range}`);
  if ((spec.multi || spec.keyValue) && kind === "option") notes.push("repeatable");
  if (spec.valueDelimiter) notes.push(`separated by '${printable(spec.valueDelimiter)}'`);
  if (spec.env !== undefined) notes.push(`env: ${spec.env}`);
  if (spec.config !== undefined && level.root.config)
    notes.push(`config: ${spec.config ? "your own file only" : "never"}`);
  if (spec.path || spec.merge) notes.push(...sourceNotes(spec, level));
  if (spec.aliases || spec.shortAliases) notes.push(...aliasNotes(input, level));
  if (level.hasRules) notes.push(...ruleNotes(input, level));
  return notes;
}

/** What the flag does alone, and what turns the option off or on. */
function switchNotes(input: Input, level: Level): string[] {
  const { defaultMissingValue = true, secret, negatable, negativeShort, short } = input.spec;
  const notes = defaultMissingValue === true || secret ? [] : [`without a value: ${showValue(defaultMissingValue)}`];
  const isNegated = isListedNegated(input, level);
  const negations = (negatable || negativeShort) && !isNegated && negativeFlags(input, level);
  if (negations) notes.push(`turn off: ${negations}`);
  if (isNegated && level.flags.get(`-${short}`) === input) notes.push(`turn on: -${short}`);
  return notes;
}

function sourceNotes({ path, merge, config, env }: Spec, { root }: Level): string[] {
  const isInFiles = root.config !== undefined && config !== false;
  const others = [...(isInFiles ? ["config"] : []), ...(env === undefined ? [] : ["env"])];
  return [
    ...(path && isInFiles ? ["in config: relative to the file"] : []),
    ...(merge && others.length ? [`adds to ${series(others, "and")}`] : []),
  ];
}

function aliasNotes(input: Input, level: Level): string[] {
  const { aliases = [], shortAliases = [] } = input.spec;
  const isNegated = isListedNegated(input, level);
  const flags = [...shortAliases.map((alias) => `-${alias}`), ...aliases.map((alias) => `--${kebabCase(alias)}`)]
    .filter((flag) => level.flags.get(flag) === input)
    .map((flag) => (isNegated ? flag.replace(/^--/, "--no-") : flag));
  return flags.length ? [`aliases: ${flags.join(", ")}`] : [];
}

/** `--level 3`, `--force` or `--no-cache`, for each option that one implies. */
function impliedTerms(level: Level, implies: Spec["implies"] = {}): string[] {
  return Object.entries(implies).flatMap(([name, value]) => {
    const other = level.options.get(name);
    if (!other || other.spec.hide) return [];
    if (value === false) return other.spec.long === false ? `${label(other)}=false` : `--no-${other.long}`;
    if (value === true || other.spec.secret) return label(other);
    return `${label(other)}${isSwitch(other) ? "=" : " "}${showValue(other.spec.keyValue ? pairsAsText(value as object) : value)}`;
  });
}

const namers = new WeakMap<Level, Map<string, string[]>>();

/** The inputs on the other side of a rule that works both ways, whichever of them declares it. */
function bothSides(level: Level, input: Input, rule: "conflictsWith" | "overrides"): string[] {
  let byRule = namers.get(level);
  if (!byRule) {
    byRule = new Map();
    for (const { name, spec } of level.options.values()) {
      for (const key of ["conflictsWith", "overrides"] as const) {
        for (const other of spec[key] ?? []) {
          const names = byRule.get(`${key} ${other}`);
          if (names) names.push(name);
          else byRule.set(`${key} ${other}`, [name]);
        }
      }
    }
    namers.set(level, byRule);
  }
  const others = input.readsFile ? undefined : byRule.get(`${rule} ${ruleName(input)}`);
  return labelsOf(level, [...new Set([...(input.spec[rule] ?? []), ...(others ?? [])])]);
}

function ruleNotes(input: Input, level: Level): string[] {
  const { spec } = input;
  const rules = [
    ["conflicts with", series(bothSides(level, input, "conflictsWith"), "and")],
    ["overrides", series(bothSides(level, input, "overrides"), "and")],
    ["implies", series(impliedTerms(level, spec.implies), "and")],
    ["requires", series(labelsOf(level, spec.requires ?? []), "and")],
    ["required", excuseTerm(level, spec)],
    ["required if", conditionTerms(level, spec.requiredIf ?? {}).join(", or ")],
    ["required if", series(conditionTerms(level, spec.requiredIfAll ?? {}), "and")],
  ];
  return rules.filter(([, subjects]) => subjects).map((words) => words.join(" "));
}
