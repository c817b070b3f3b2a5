import type { Env } from "../../platform/host.ts";
import type { Level } from "../command/level.ts";
import type { Line } from "../parse/line.ts";
import type { Problem, Warning } from "../parse/problem.ts";
import { TYPOGRAPHIC_DASHES } from "../parse/scan.ts";
import { escapeRegExp } from "../text/escape.ts";
import { MASK, redact } from "../text/mask.ts";
import { misspellings } from "../text/suggest.ts";

/** The dashes or slash that a word starts with, the name after them, and any `=`, `:` or space after that. */
const FLAG = new RegExp(`^([-/${TYPOGRAPHIC_DASHES}]{0,2})([^=:\\s]{1,200})([=:\\s]?)`);

/** The secrets that a line and the environment give, for a failure that comes before they have been resolved. */
export function unresolvedSecrets({ level, uses }: Line, env: Env): string[] {
  return level.inputs
    .filter(({ spec }) => spec.secret)
    .flatMap(({ name, spec }) => [
      ...(uses.get(name) ?? []).flatMap(({ option, values }) => (option.readsFile ? [] : values)),
      spec.env === undefined ? undefined : env[spec.env],
    ])
    .filter((item) => typeof item === "string");
}

/** Every flag on the way to a command, with whether it takes a secret, and the variables that hold one. */
function namesOf(leaf: Level): { flags: Map<string, boolean>; secretNames: string[] } {
  const flags = new Map<string, boolean>();
  const secretNames: string[] = [];
  for (let level: Level | undefined = leaf; level; level = level.parent) {
    for (const [flag, { name, spec, readsFile }] of level.flags) {
      // A command may declare an option again to make it a secret.
      const isSecret = !readsFile && !!(spec.secret || leaf.options.get(name)?.spec.secret);
      flags.set(flag, isSecret || flags.get(flag) === true);
      if (isSecret && flag.startsWith("--")) secretNames.push(flag.slice(2), ...(spec.env ? [spec.env] : []));
    }
  }
  return { flags, secretNames };
}

/** The start of a word that names a secret option, even if misspelt: `--token:` for `--token:abc`. */
function secretFlagIn(word: string, { flags, secretNames }: ReturnType<typeof namesOf>): string | undefined {
  const [start = "", dashes = "", name = "", separator = ""] = FLAG.exec(word) ?? [];
  const known = flags.get(`--${name}`);
  if (known) return start;
  if (known === undefined && separator && misspellings(name, secretNames).length) return start;
  if (dashes.length === 2 && known === undefined) {
    // `--tokens` is a slip of the hand, but `--tokenabc123` has lost its `=`.
    const glued = secretNames.find((long) => name.startsWith(long) && /^[^-].{3}/.test(word.slice(2 + long.length)));
    return glued && dashes + glued;
  }
  const isBundle = dashes.length === 1 && dashes !== "/";
  const at = isBundle ? name.split("").findIndex((letter) => flags.get(`-${letter}`)) : -1;
  return at < 0 ? undefined : word.slice(0, at + 2);
}

/**
 * The words of a line that may hold a secret, each with what to show in its place. A line with a mistake was not read
 * as it was meant, so this goes by where words stand: a value may have lost its quotes, or its flag its hyphens.
 */
export function secretWords({ argv, level, words, problem, badCommand }: Line): Map<string, string> {
  const masks = new Map<string, string>();
  const names = namesOf(level);
  let state: "clear" | "at value" | "past value" = "clear";
  for (const word of argv) {
    const flag = level.path.includes(word) ? undefined : secretFlagIn(word, names);
    if (flag !== undefined) {
      if (flag !== word) masks.set(word, flag + MASK);
      state = flag === word ? "at value" : "past value";
    } else if (
      state === "at value" ||
      (state === "past value" && !word.startsWith("-") && !level.path.includes(word))
    ) {
      masks.set(word, MASK);
      state = "past value";
    } else state = "clear";
  }
  const unknown = problem?.kind === "unknown-option" ? problem.rest : [];
  if (level.arguments.some(({ spec }) => spec.secret))
    for (const word of [...words, ...unknown.slice(0, 1)]) masks.set(word, MASK);
  // The command that would have known this option, and whether it is a secret, was never reached.
  if (badCommand && unknown[1] !== undefined && "word" in badCommand && badCommand.word === unknown[1])
    masks.set(badCommand.word, MASK);
  return masks;
}

/** A message about a config file, masked. A key such as `token abc` has lost its colon, and holds the value. */
function maskedConfigText(text: string, level: Level, secrets: readonly string[]): string {
  const names = namesOf(level).secretNames.map((name) => escapeRegExp(name).replaceAll("-", "[-_]?"));
  const afterName = new RegExp(`(?<=key '(?:[\\w-]+\\.)*(?:${names.join("|")})[\\s=:]).+?(?=' in )`, "i");
  return redact(names.length ? text.replace(afterName, MASK) : text, secrets);
}

/** The warning with secrets masked in what it repeats. */
export function maskedWarning(warning: Warning, { level }: Line, secrets: readonly string[]): Warning {
  if (warning.kind === "config") return { ...warning, message: maskedConfigText(warning.message, level, secrets) };
  return "word" in warning ? { ...warning, word: redact(warning.word, secrets) } : warning;
}

/** The problem with each word that may be a secret masked, so that no message can repeat one. */
export function masked(problem: Problem, masks: ReadonlyMap<string, string>, secrets: readonly string[]): Problem {
  const mask = (word: string): string => masks.get(word) ?? redact(word, secrets);
  // The command that would have known whether `name=value` holds a secret was never reached.
  if (problem.kind === "unknown-command") return { ...problem, word: mask(problem.word).replace(/=.+/s, `=${MASK}`) };
  if ("word" in problem) return { ...problem, word: mask(problem.word) };
  if (problem.kind === "invalid-config")
    return {
      ...problem,
      message: redact(problem.message, secrets),
      hint: problem.hint && redact(problem.hint, secrets),
    };
  if (problem.kind === "missing-value") return { ...problem, next: problem.next && mask(problem.next) };
  if (problem.kind === "unknown-option") {
    const shown = mask(problem.rest[0] as string);
    const flag =
      shown.includes(MASK) && !shown.startsWith(problem.flag) && problem.flag.length > 2 ? shown : problem.flag;
    return { ...problem, flag: shown === MASK ? MASK : flag.replace(/(?<=[:\s]).+/s, MASK) };
  }
  if (problem.kind !== "invalid-value") return problem;
  const word = String(problem.value);
  if (problem.input.spec.secret) {
    if (typeof problem.fault === "string") return problem;
    // A parser quotes the word at which it stopped. In a message about the secret itself, that is no coincidence.
    const message = redact(problem.fault.message, [word]).replace(/(?<=["'`])[^\s"'`]{4,200}(?=["'`])/g, (quoted) =>
      word.includes(quoted) ? MASK : quoted,
    );
    return { ...problem, fault: { message } };
  }
  const hidden = masks.has(word) ? [word, ...secrets] : secrets;
  const fault = typeof problem.fault === "string" ? problem.fault : { message: redact(problem.fault.message, hidden) };
  return { ...problem, value: mask(word), fault };
}
