import { brokenLimit, hasChoice, type Input, isSafeInteger } from "../command/input.ts";
import type { OptionType, Scalar } from "../command/spec.ts";
import { type Fault, type Origin, Refusal } from "./problem.ts";

/** Converts one item to its input's type, and checks `choices`, `min` and `max`. */
export function convert(input: Input, origin: Origin, item: unknown): Scalar {
  const { ignoreCase, choiceAliases, defaultMissingValue } = input.spec;
  // A flag that was typed alone is neither converted nor checked.
  if (item === true && defaultMissingValue === true) return item;
  const value = toType(input.type, ignoreCase || choiceAliases ? toChoice(input, item, origin) : item, origin);
  const fault = value === undefined ? (input.type as Fault) : brokenLimit(input, value);
  return fault ? refuse(input, origin, item, fault) : (value as Scalar);
}

function refuse(input: Input, origin: Origin, value: unknown, fault: Fault): never {
  throw new Refusal({ kind: "invalid-value", input, origin, value, fault });
}

let foldedChoices: WeakMap<Input, Map<string, Scalar>> | undefined;

/** The choice that an item spells, by an alias or in any letter case. An exact match wins, and then the first. */
function toChoice(input: Input, item: unknown, { source }: Origin): unknown {
  const { choices = [], choiceAliases = {}, ignoreCase } = input.spec;
  const text = source === "env" && input.type !== "string" ? `${item}`.trim() : `${item}`;
  if (Object.hasOwn(choiceAliases, text)) return choiceAliases[text];
  if (!ignoreCase || hasChoice(choices, text)) return item;
  foldedChoices ??= new WeakMap();
  let folded = foldedChoices.get(input);
  if (!folded) {
    const spellings = [...choices.map((choice) => [`${choice}`, choice] as const), ...Object.entries(choiceAliases)];
    folded = new Map(spellings.reverse().map(([spelling, choice]) => [spelling.toLowerCase(), choice]));
    foldedChoices.set(input, folded);
  }
  return folded.get(text.toLowerCase()) ?? item;
}

function toType(type: OptionType, item: unknown, origin: Origin): Scalar | undefined {
  if (type === "string") return `${item}`;
  if (type === "boolean" && typeof item === "boolean") return item;
  const text = origin.source === "env" ? `${item}`.trim() : `${item}`;
  return type === "boolean" ? toBoolean(text) : type === "float" ? toFloat(text) : toInteger(text);
}

function toInteger(text: string): number | undefined {
  // Adding zero turns -0 into 0.
  const value = Number(text) + 0;
  // Nearly every integer is written as it prints, and then needs no pattern compiled.
  const isWhole = (isSafeInteger(value) && `${value}` === text) || /^[+-]?\d+$/.test(text);
  return isWhole ? value : undefined;
}

function toBoolean(text: string): boolean | undefined {
  const word = text.toLowerCase();
  if (["true", "yes", "on", "1"].includes(word)) return true;
  return ["false", "no", "off", "0"].includes(word) ? false : undefined;
}

function toFloat(text: string): number | undefined {
  const digits = /^[+-]?(\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.exec(text)?.[1];
  const value = Number(text);
  if (digits === undefined || !Number.isFinite(value)) return undefined;
  // `1e-999` is not zero, though that is the nearest number.
  return value === 0 && /[1-9]/.test(digits) ? undefined : value;
}
