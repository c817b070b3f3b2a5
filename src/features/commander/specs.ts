// commander's options and arguments in the keys of Cheer's specs.
import { kebabCase } from "../../core/command/input.ts";
import type { Scalar, Spec } from "../../core/command/spec.ts";
import { attempt } from "../../platform/attempt.ts";
import type { CommanderInput, CommanderOption } from "./program.ts";

/** JavaScript callers may pass anything as a description. */
export function textOf(value: unknown): string | undefined {
  return value ? attempt(() => String(value)) || undefined : undefined;
}

function isScalar(value: unknown): value is Scalar {
  return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

export function isPlain(value: unknown): value is Scalar | Scalar[] {
  return isScalar(value) || (Array.isArray(value) && value.every(isScalar));
}

/** Drops the keys that are `undefined` or `false`, as an author would leave them out. */
export function specOf(keys: { [Key in keyof Spec]?: Spec[Key] | undefined | false }): Spec {
  const keepsFalse = ["long", "default", "defaultHelp", "defaultMissingValue", "requireEquals"];
  return Object.fromEntries(
    Object.entries(keys).filter(([key, value]) => value !== undefined && (value !== false || keepsFalse.includes(key))),
  );
}

/** A default that is not plain data is described as a computed one. */
function defaultKeys({ defaultValue: value, defaultValueDescription }: CommanderInput): Spec {
  const described = textOf(defaultValueDescription);
  if (value === undefined || value === null) return {};
  if (isPlain(value)) return specOf({ default: value, defaultHelp: described });
  const shown = typeof value === "object" ? attempt(() => JSON.stringify(value)) : undefined;
  return specOf({ default: () => value as Scalar, defaultHelp: described ?? (shown === "{}" ? undefined : shown) });
}

function sharedKeys(input: CommanderInput): Spec {
  const { description, argChoices, parseArg } = input;
  const choices = Array.from(argChoices ?? []).filter(isScalar);
  return specOf({
    help: textOf(description),
    choices: choices.length > 0 && choices.map((choice) => `${choice}`),
    // It is never called. It only tells that the author has a function there.
    parse: !argChoices && typeof parseArg === "function" && (parseArg as Spec["parse"]),
  });
}

export function argumentSpec(argument: CommanderInput): Spec {
  const { required, variadic } = argument;
  // A required argument's default is only where its parser starts.
  const rest = specOf({ valueName: argument.name(), required, multi: variadic });
  return { ...sharedKeys(argument), ...(!required && defaultKeys(argument)), ...rest };
}

/** `flags` are those of the option's spellings that reach it. */
function spellingKeys(name: string, flags: readonly string[]): Spec {
  const longs = flags.filter((flag) => flag.startsWith("--")).map((flag) => flag.slice(2));
  const long = longs.pop();
  const isPlainAlias = longs.every((alias) => kebabCase(alias) === alias);
  return specOf({
    short: flags.find((flag) => !flag.startsWith("--"))?.slice(1),
    long: long === kebabCase(name) ? undefined : (long ?? false),
    [isPlainAlias ? "aliases" : "hiddenAliases"]: longs.length > 0 && longs,
  });
}

function valueKeys({ flags, required, optional, variadic, presetArg, parseArg, defaultValue }: CommanderOption): Spec {
  if (!required && !optional) return { type: "boolean" };
  const valueName = /[<[](.*?)(?:\.\.\.)?[>\]]/.exec(flags)?.[1];
  // A parser that starts from a list collects the values.
  const collects = parseArg !== undefined && Array.isArray(defaultValue);
  return specOf({
    valueName: valueName || "value",
    ...(variadic ? { multi: true, numArgs: [1, Infinity], flatten: true } : { multi: collects }),
    ...(required
      ? { allowHyphenValues: !variadic }
      : { defaultMissingValue: isScalar(presetArg) ? presetArg : true, requireEquals: false }),
  });
}

/**
 * A `--no-` flag is described as an option of its own, as commander declares it. It has its own help, variable and
 * rules, and may be there without the flag that it negates.
 */
export function optionSpec(option: CommanderOption, name: string, flags: readonly string[]): Spec {
  const { negate, defaultValue, mandatory, envVar, hidden, helpGroupHeading } = option;
  return {
    ...spellingKeys(name, flags),
    ...valueKeys(option),
    ...sharedKeys(option),
    ...(!(negate && typeof defaultValue === "boolean") && defaultKeys(option)),
    ...specOf({
      required: mandatory && !negate && defaultValue === undefined,
      env: envVar || undefined,
      hide: hidden,
      helpHeading: headingOf(helpGroupHeading),
    }),
  };
}

export function headingOf(heading: unknown): string | undefined {
  return textOf(heading)?.replace(/:\s*$/, "") || undefined;
}
