import { UsageError } from "../command/errors.ts";
import { type Input, label, ruleName } from "../command/input.ts";
import { fullName, type Level } from "../command/level.ts";
import { argumentTerm, conditionTerms, countTerm, excuseTerm, rangeTerm, valueTerm } from "../help/terms.ts";
import type { Line } from "../parse/line.ts";
import type { Problem, Requirement, Sourced, Warning } from "../parse/problem.ts";
import { printable, quote, series, shorten } from "../text/escape.ts";
import { redact } from "../text/mask.ts";
import { didYouMean } from "../text/suggest.ts";
import { argumentHint, commandHint, dashHint, listOf, optionHint, swallowedHint, undashed } from "./hints.ts";
import { masked, secretWords } from "./secrets.ts";

/** What is wrong, and the remedy. */
export type Words = readonly [message: string, hint?: string | undefined];

/** The most of an author's message that is shown, since it may repeat a huge value. */
const LONGEST_REASON = 500;

/** `--port`, `--limit cpu`, or `--port (from the environment variable PORT)`. */
function sourced({ input, origin, key }: Sourced & { readonly key?: string }): string {
  const { source, place, impliedBy } = origin;
  const facts = [
    impliedBy && `implied by ${label(impliedBy)}`,
    source === "env" && `from the environment variable ${place}`,
    source === "config" && `from ${place}`,
    source === "default" && "from its default",
  ].filter(Boolean);
  const name = key === undefined ? label(input) : `${label(input)} ${printable(shorten(key))}`;
  return facts.length ? `${name} (${facts.join(", ")})` : name;
}

function choiceNames({ spec }: Input): string[] {
  return (spec.choices ?? []).map((choice) => String(choice));
}

function term(input: Input): string {
  return input.kind === "argument" ? argumentTerm(input) : label(input) + valueTerm(input);
}

/** Why a value was refused, without saying which value. */
export function wordFault({ input, value, fault }: Extract<Problem, { kind: "invalid-value" }>): Words {
  const { spec } = input;
  const text = String(value);
  const hasComma = /^[+-]?[\d.]*,[\d,.]+$/.test(text);
  switch (fault) {
    case "integer":
    case "count":
      return [
        fault === "count" ? "must be a whole number, 0 or more" : "must be a whole number",
        hasComma ? "write it in digits alone, without the comma" : undefined,
      ];
    case "too-large":
      return [`must be a whole number within ±${Number.MAX_SAFE_INTEGER}`];
    case "float":
      return [
        "must be a finite decimal number",
        hasComma ? "a comma is not allowed: write a point before decimals, and nothing between thousands" : undefined,
      ];
    case "boolean":
      return ["must be true or false", "yes and no, on and off, 1 and 0 also serve"];
    case "range":
      return [`must be ${rangeTerm(spec)}`];
    case "not-a-pair":
      return ["must be KEY=VALUE", text.startsWith("=") ? "put a key before the '='" : undefined];
    case "takes-no-value":
      return ["this flag takes no value", input.type === "count" ? "repeat the flag to count higher" : undefined];
    case "choices": {
      const choices = choiceNames(input);
      return spec.secret ? ["is not allowed"] : [`must be one of ${listOf(choices)}`, didYouMean(text, choices)];
    }
    default:
      return [printable(shorten(redact(fault.message, spec.secret ? [text] : []), LONGEST_REASON))];
  }
}

export function wordCount({ input, count }: Extract<Problem, { kind: "wrong-value-count" }>): string {
  return `takes ${countTerm(input)}, but got ${count}`;
}

function countHint({ input, count }: Extract<Problem, { kind: "wrong-value-count" }>): string {
  const { valueTerminator } = input.spec;
  if (valueTerminator !== undefined && count > input.maxWords) return `end its values with ${quote(valueTerminator)}`;
  return `give each as a word of its own: ${term(input)}`;
}

function wordRequirement(requirement: Requirement, level: Level): string {
  if (requirement.rule === "group") {
    const members = requirement.members
      .filter(({ spec }) => !spec.hide)
      .map((input) => (input.kind === "argument" ? label(input) : term(input)));
    return `${requirement.group.coOccurring ? "all" : "one"} of ${members.join(", ") || `the group '${requirement.group.name}'`}`;
  }
  const { spec } = requirement.input;
  const facts = [
    spec.choices && !spec.secret && `one of ${listOf(choiceNames(requirement.input))}`,
    spec.fromFile && `or ${label(requirement.input)}-file`,
    spec.env !== undefined && `or the variable ${spec.env}`,
  ].filter(Boolean);
  const name = facts.length ? `${term(requirement.input)} (${facts.join("; ")})` : term(requirement.input);
  const because = (reason: string, subjects: string): string => (subjects ? `${name}, ${reason} ${subjects}` : name);
  switch (requirement.rule) {
    case "required":
      return name;
    case "requires":
      return because("needed by", series(requirement.because.map(label), "and"));
    case "requiredUnless":
      return because("needed", excuseTerm(level, spec).replace("unless given", "unless you give"));
    case "requiredIf": {
      const condition = { ...spec.requiredIfAll, ...spec.requiredIf };
      const holding = Object.entries(condition).filter(([other]) =>
        requirement.because.some((input) => ruleName(input) === other),
      );
      return because("needed when", series(conditionTerms(level, Object.fromEntries(holding)), "and"));
    }
  }
}

function wordRequirements(unmet: readonly Requirement[], level: Level): Words {
  // Several rules may require the same option. Only the first is reported.
  const subject = (requirement: Requirement): unknown =>
    requirement.rule === "group" ? requirement.group : requirement.input;
  const distinct = unmet.filter(
    (requirement) => requirement === unmet.find((other) => subject(other) === subject(requirement)),
  );
  const lines = distinct.map((requirement) => wordRequirement(requirement, level));
  const misplaced = unmet
    .flatMap((requirement) => (requirement.rule === "group" ? [] : [requirement.input]))
    .find((input) => input.kind === "option" && level.flags.get(label(input)) !== input);
  const owner = misplaced && level.chain.findLast(({ ownOptions }) => ownOptions.includes(misplaced));
  return [
    lines.length === 1
      ? `missing ${unmet[0]?.rule === "group" ? "" : "required "}${lines[0]}`
      : `missing required values:\n${lines.join("\n")}`,
    misplaced && owner && `put ${label(misplaced)} before ${quote(level.path[owner.path.length])}`,
  ];
}

async function wordProblem(problem: Problem, line: Line, prog: string, secrets: readonly string[]): Promise<Words> {
  const { level } = line;
  switch (problem.kind) {
    case "unknown-option":
      return [
        `unknown option ${quote(problem.flag)}`,
        await optionHint(problem.level, problem.flag, problem.rest, prog),
      ];
    case "unknown-command":
      return [`unknown command ${quote(problem.word)}`, await commandHint(level, problem.word)];
    case "ambiguous-command":
      return [`the command ${quote(problem.word)} is ambiguous`, `it could be ${listOf(problem.matches)}`];
    case "empty-line":
      return [
        `${quote(fullName(level, prog))} needs ${level.children.size ? "a command" : "an argument or an option"}`,
      ];
    case "missing-command":
      return [
        `${quote(fullName(level, prog))} needs a command`,
        swallowedHint(line, (word) => level.children.has(word)) ?? (await commandHint(level, undefined)),
      ];
    case "missing-value": {
      const { input, next } = problem;
      const value = input.spec.secret ? "..." : quote(next).slice(1, -1);
      const choices = input.spec.secret ? undefined : input.spec.choices;
      const attach = `if the next word is the value, attach it: ${label(input)}=${value}`;
      return [
        `${term(input)} needs a value${choices ? `, one of ${listOf(choiceNames(input))}` : ""}`,
        next === undefined || choices ? undefined : attach,
      ];
    }
    case "invalid-value": {
      const [reason, hint] = wordFault(problem);
      const value = problem.input.spec.secret ? "" : ` ${quote(problem.value)}`;
      return [`invalid value${value} for ${sourced(problem)}: ${reason}`, hint];
    }
    case "wrong-value-count":
      return [
        `${sourced(problem)} ${wordCount(problem)}`,
        problem.origin.source === "argv" ? countHint(problem) : undefined,
      ];
    case "unexpected-argument":
      return [`unexpected argument ${quote(problem.word)}`, await argumentHint(line, problem.word)];
    case "missing-required": {
      const [message, hint] = wordRequirements(problem.unmet, level);
      const isArgumentMissing = problem.unmet.some(
        (requirement) => "input" in requirement && requirement.input.kind === "argument",
      );
      return [message, hint ?? swallowedHint(line, () => isArgumentMissing)];
    }
    case "conflict":
      return [`${sourced(problem.first)} cannot be used with ${sourced(problem.second)}`, "give only one of them"];
    case "validation":
      return [redact(problem.message, secrets)];
    case "invalid-config":
      return [problem.message, problem.hint];
  }
}

/** Puts a problem into words. */
export async function toUsageError(
  problem: Problem,
  line: Line,
  prog: string,
  secrets: readonly string[],
): Promise<UsageError> {
  const { wordWithOddDash: dashed, level } = line;
  const masks = secretWords(line);
  const [message, hint] = await wordProblem(masked(problem, masks, secrets), line, prog, secrets);
  // A dash is the likely cause if its word spells an option, or is the very word that was refused.
  const refused = "word" in problem ? problem.word : "value" in problem ? problem.value : undefined;
  const blamesDash = dashed !== undefined && (undashed(dashed, level) || (dashed === refused && !masks.has(dashed)));
  const kindIfEmpty = level.children.size ? "missing-command" : "missing-required";
  const kind = problem.kind === "empty-line" ? kindIfEmpty : problem.kind;
  return new UsageError(message, { kind, hint: blamesDash ? dashHint(dashed, level) : hint });
}

/** Puts a warning into words, unless it turns out that there is nothing to say. */
export function wordWarning(warning: Warning, { level }: Line, prog: string): string | undefined {
  switch (warning.kind) {
    case "deprecated": {
      const { what, reason } = warning;
      const name = "spec" in what ? label(what) : quote(fullName(what, prog));
      return `${name} is deprecated${reason === true ? "" : `: ${reason}`}`;
    }
    case "renamed": {
      const { typed, name, parent } = warning;
      const shown = (word: string): string => (parent ? quote(`${fullName(parent, prog)} ${word}`) : word);
      return `${shown(typed)} is deprecated: use ${shown(name)}`;
    }
    case "no-effect":
      return `${label(warning.input)} has no effect on ${quote(fullName(level, prog))}`;
    case "not-implied":
      return `${sourced(warning)} is ignored: ${warning.origin.reach ? "a call" : "that file"} may not set it`;
    case "misdecoded":
      return `the value of ${sourced(warning)} is not valid UTF-8, so some bytes were read as U+FFFD; convert it to UTF-8, or if it names a file, rename that`;
    case "typographic-dash":
      return undashed(warning.word, level) && `${dashHint(warning.word, level)} if you meant the option`;
    case "missed-command": {
      const { word, parent } = warning;
      const ran = fullName(level, prog);
      return `${quote(word)} was read as an argument of ${quote(ran)}; to run the command, put the options after ${quote(`${fullName(parent, prog)} ${word}`)}; to keep it an argument, start with ${quote(ran)}`;
    }
    case "config":
      return warning.message;
  }
}
