import { brokenLimit, type Input, isBareFlag } from "./input.ts";
import type { Scalar } from "./spec.ts";

export function isFlagName(name: string): boolean {
  return name !== "" && name[0] !== "-" && !name.includes(" ") && !name.includes("=");
}

/** Whether one item that the author wrote has the input's type, and is within its choices and range. */
export function allowsItem(input: Input, item: unknown): boolean {
  const { type } = input;
  const jsType = type === "string" || type === "boolean" ? type : "number";
  return typeof item === jsType ? !brokenLimit(input, item as Scalar) : isBareFlag(input, item);
}

/** Whether a whole value that the author wrote, such as a default, would pass. */
export function allows(input: Input, value: unknown): boolean {
  const { spec } = input;
  if (input.depth) return spec.keyValue ? allowsPairs(input, value) : allowsList(input, value);
  return (value === false && spec.negatable === true) || allowsItem(input, value);
}

function allowsList(input: Input, value: unknown): boolean {
  if (Array.isArray(value)) return value.every((item) => allowsList(input, item));
  const { valueDelimiter } = input.spec;
  // Text that is yet to be split is checked when it is used.
  return (!!valueDelimiter && typeof value === "string" && value.includes(valueDelimiter)) || allowsItem(input, value);
}

function allowsPairs(input: Input, value: unknown): boolean {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return false;
  return Object.entries(value).every(([key, item]) => key !== "" && allowsItem(input, item));
}
