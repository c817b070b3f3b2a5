import { brokenLimit, type Input } from "../command/input.ts";
import type { Scalar } from "../command/spec.ts";
import { type Fault, type Origin, Refusal } from "./problem.ts";

/** Converts one item to its input's type, and checks `choices`, `min` and `max`. */
export function convert(input: Input, origin: Origin, item: unknown): Scalar {
  const { type } = input;
  const refuse = (fault: Fault): never => {
    throw new Refusal({ kind: "invalid-value", input, origin, value: item, fault });
  };
  let text = String(item);
  if (origin.source === "env" && type !== "string") text = text.trim();

  let value: Scalar = text;
  if (type === "boolean") value = typeof item === "boolean" ? item : (toBoolean(text) ?? refuse("boolean"));
  else if (type === "float") value = toFloat(text) ?? refuse("float");
  else if (type !== "string") {
    if (!/^[+-]?\d+$/.test(text)) refuse(type);
    // Adding zero turns -0 into 0.
    value = Number(text) + 0;
    if (!Number.isSafeInteger(value)) refuse("too-large");
    if (type === "count" && value < 0) refuse("count");
  }
  const broken = brokenLimit(input.spec, value);
  return broken ? refuse(broken) : value;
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
