import { negated } from "../command/flags.ts";
import { type Input, isSwitch, kebabCase, label, pairsAsText } from "../command/input.ts";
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
  const negation = `--no-${input.long}`;
  return (
    input.spec.default === true && isSwitch(input) && !level.flags.has(negation) && negated(level, negation) === input
  );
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
  if (spec.ignoreCase) notes.push("any case");
  const fallback = defaultNote(input, level);
  if (fallback) notes.push(`default: ${fallback}`);
  if (spec.defaultMissingValue !== undefined && !spec.secret)
    notes.push(`without a value: ${showValue(spec.defaultMissingValue)}`);
  if (spec.negatable) notes.push(`turn off: --no-${input.long}`);
  if (spec.short && isListedNegated(input, level)) notes.push(`turn on: -${spec.short}`);
  if (!showsCount(input)) notes.push(`takes ${countTerm(input)}`);
  const range = rangeTerm(spec);
  if (range) notes.push(`range: ${range}`);
  if ((spec.multi || spec.keyValue) && kind === "option") notes.push("repeatable");
  if (spec.valueDelimiter) notes.push(`separated by '${printable(spec.valueDelimiter)}'`);
  if (spec.env !== undefined) notes.push(`env: ${spec.env}`);
  if (spec.config !== undefined && level.root.config)
    notes.push(`config: ${spec.config ? "your own file only" : "never"}`);
  if (spec.aliases || spec.shortAliases) notes.push(...aliasNotes(input, level));
  if (level.hasRules) notes.push(...ruleNotes(input, level));
  return notes;
}

function aliasNotes(input: Input, level: Level): string[] {
  const { aliases = [], shortAliases = [] } = input.spec;
  const start = isListedNegated(input, level) ? "--no-" : "--";
  const flags = [...shortAliases.map((alias) => `-${alias}`), ...aliases.map((alias) => start + kebabCase(alias))];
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

function ruleNotes({ spec }: Input, level: Level): string[] {
  const rules = [
    ["conflicts with", series(labelsOf(level, spec.conflictsWith ?? []), "and")],
    ["overrides", series(labelsOf(level, spec.overrides ?? []), "and")],
    ["implies", series(impliedTerms(level, spec.implies), "and")],
    ["requires", series(labelsOf(level, spec.requires ?? []), "and")],
    ["required", excuseTerm(level, spec)],
    ["required if", conditionTerms(level, spec.requiredIf ?? {}).join(", or ")],
    ["required if", series(conditionTerms(level, spec.requiredIfAll ?? {}), "and")],
  ];
  return rules.filter(([, subjects]) => subjects).map((words) => words.join(" "));
}
