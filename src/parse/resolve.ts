import type { Args } from "../command/definition.ts";
import { CONFIG } from "../command/flags.ts";
import type { Input } from "../command/input.ts";
import type { Level } from "../command/level.ts";
import type { Surroundings } from "../command/spec.ts";
import { groupWords, shareWords } from "./arguments.ts";
import type { Line } from "./line.ts";
import { ARGV } from "./options.ts";
import { type Lack, Refusal } from "./problem.ts";
import { ruleLacks, settleConflicts, type Values } from "./rules.ts";
import { fallBack, fromEnv, fromUses } from "./sources.ts";
import { absent, type Supply, toValue } from "./value.ts";

/** What the command line gives, by name. */
export function typedSupplies(line: Line): Map<string, Supply> {
  const { level } = line;
  const supplies = new Map<string, Supply>();
  for (const uses of line.uses.values()) {
    const option = recipient(level, uses[0]?.option as Input);
    if (option) supplies.set(option.name, fromUses(option, uses));
  }
  if (!line.words.length) return supplies;

  const shares = shareWords(level.arguments, line.words);
  const word = shares.pop()?.[0];
  if (word !== undefined) throw new Refusal({ kind: "unexpected-argument", word });
  for (let index = 0; index < shares.length; index++) {
    const argument = level.arguments[index] as Input;
    const words = shares[index] as string[];
    if (words.length) supplies.set(argument.name, { origin: ARGV, groups: groupWords(argument, words) });
  }
  return supplies;
}

/** The option of this level that one typed here or above stands for. Below a standalone command there may be none. */
export function recipient(level: Level, typed: Input): Input | undefined {
  const option = (typed.kind === "built-in" ? level.flags : level.options).get(typed.name);
  return option?.kind === typed.kind && option.type === typed.type && option.depth === typed.depth ? option : undefined;
}

/** The file that `--config` names, if it was typed. */
export function configFile(typed: ReadonlyMap<string, Supply>): string | undefined {
  return typed.get(CONFIG.name)?.groups[0]?.[0] as string | undefined;
}

/** Gives each input its value from the strongest source that has one, prompts aside. */
export async function resolveValues(
  level: Level,
  typed: ReadonlyMap<string, Supply>,
  config: ReadonlyMap<string, Supply> | undefined,
  surroundings: Surroundings,
): Promise<Values> {
  const values: Values = new Map();
  for (const input of [...level.arguments, ...level.options.values()]) {
    const supply = typed.get(input.name) ?? fromEnv(input, surroundings.env) ?? config?.get(input.name);
    if (supply) values.set(input.name, await toValue(input, supply));
    else values.set(input.name, input.spec.default === undefined ? absent(input) : await fallBack(input, surroundings));
  }
  if (level.hasRules) await settleConflicts(level, values, surroundings);
  return values;
}

/** Refuses a run that lacks anything required, naming all of it. Those in `pending` may yet be given. */
export function requireValues(level: Level, values: Values, pending: readonly Input[] = []): void {
  const lacks: Lack[] = [];
  for (const { input, given, origin } of values.values()) {
    const isMissing = input.spec.required && !given && !(origin && input.spec.default !== undefined);
    if (isMissing && !pending.includes(input)) lacks.push({ rule: "required", input });
  }
  if (level.hasRules) lacks.push(...ruleLacks(level, values, pending));
  if (lacks.length) throw new Refusal({ kind: "missing-required", lacks });
}

/** Sets a key as an ordinary one, even if it is `__proto__`. */
export function setArg(args: Args, name: string, value: unknown): void {
  if (name !== "__proto__") args[name] = value;
  else Object.defineProperty(args, name, { value, enumerable: true, writable: true, configurable: true });
}

/** The `args` of a run, once the commands' `validate` functions have passed them. */
export async function validatedArgs({ level, external }: Line, values: Values): Promise<Args> {
  const args: Args = {};
  for (const { input, value } of values.values()) setArg(args, input.name, value);
  if (level.definition.externalSubcommands) args["externalSubcommand"] = external;
  for (const { definition } of level.chain) {
    for (const validate of definition.validators) {
      const message = await validate(args);
      if (typeof message === "string") throw new Refusal({ kind: "validation", message });
    }
  }
  return args;
}
