import type { Args } from "../command/definition.ts";
import type { Input } from "../command/input.ts";
import type { Awaitable, Surroundings } from "../command/spec.ts";
import { checkHyphenWords, groupWords, shareWords } from "./arguments.ts";
import type { Line, Use } from "./line.ts";
import { ARGV } from "./options.ts";
import { Refusal } from "./problem.ts";
import { refine } from "./refine.ts";
import { DEFAULT, fromUses } from "./sources.ts";
import { absent, type RawValue, toRawValue, toValue, type Value } from "./value.ts";

/** What the command line gives, by name. */
export function typedRawValues(line: Line): Map<string, RawValue> {
  const { level } = line;
  const rawValues = new Map<string, RawValue>();
  for (const uses of line.uses.values()) {
    const { option, raw } = uses[0] as Use;
    rawValues.set(option.name, raw ?? fromUses(level.options.get(option.name) ?? option, uses));
  }
  if (line.words.length) addArguments(rawValues, line);
  return rawValues;
}

function addArguments(rawValues: Map<string, RawValue>, line: Line): void {
  const shares = shareWords(line, line.words);
  if (line.hyphenWords) checkHyphenWords(line, shares);
  const word = shares.pop()?.[0];
  if (word !== undefined) throw new Refusal({ kind: "unexpected-argument", word });
  for (const input of line.level.arguments) {
    const share = shares.shift() as string[];
    if (share.length) rawValues.set(input.name, { origin: ARGV, groups: groupWords(input, share) });
  }
}

/** Takes what a source gave, or else the default, through every step. Only an author's function makes it wait. */
export function resolveValue(
  input: Input,
  given: RawValue | undefined,
  surroundings: Surroundings,
  root?: Surroundings["root"],
): Awaitable<Value> {
  const { spec } = input;
  if (!given && typeof spec.default === "function")
    return computeDefault(input, spec.default, authorSurroundings(surroundings, root));
  const raw = given ?? (spec.default === undefined ? undefined : toRawValue(input, DEFAULT, spec.default));
  if (!raw) return absent(input);
  const value = toValue(input, raw);
  return spec.parse || spec.schema || spec.validate ? refine(value, raw.origin) : value;
}

async function computeDefault(
  input: Input,
  compute: (surroundings: Surroundings) => unknown,
  surroundings: Surroundings,
): Promise<Value> {
  const value = await compute(surroundings);
  return value === undefined ? absent(input) : resolveValue(input, toRawValue(input, DEFAULT, value), surroundings);
}

/** What an author's function gets. `root` is not enumerable, so the value still equals a plain `{ env, cwd }`. */
export function authorSurroundings(from: Surroundings, root: Surroundings["root"] = from.root): Surroundings {
  return Object.defineProperty({ env: from.env, cwd: from.cwd }, "root", { value: root });
}

/** Sets a key as an ordinary one, even if it is `__proto__`. */
export function setArg(args: Args, name: string, value: unknown): void {
  if (name !== "__proto__") args[name] = value;
  else Object.defineProperty(args, name, { value, enumerable: true, writable: true, configurable: true });
}
