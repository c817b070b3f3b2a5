// The checks of the keys that most programs do without. They are in functions of their own because the engine
// compiles a whole function at its first call, so a larger one would slow every start.
import { allows, isFlagName } from "./allows.ts";
import { canBeOff, namedInput } from "./flags.ts";
import { hasChoice, type Input, isSwitch } from "./input.ts";
import type { Level } from "./level.ts";
import type { Spec } from "./spec.ts";

/** What is wrong with one key of an input, if anything. A key that is not known is a mistake too. */
export function faultInRareKey(level: Level, input: Input, key: keyof Spec): string | undefined {
  const { spec } = input;
  switch (key) {
    case "ignoreCase":
      return !spec.ignoreCase || (spec.choices && input.type === "string")
        ? undefined
        : "has ignoreCase, which needs choices of text";
    case "choiceHelp": {
      const choices = new Set(spec.choices?.map((item) => String(item)));
      const stray = Object.keys(spec.choiceHelp ?? {}).find((choice) => !choices.has(choice));
      return stray === undefined ? undefined : `has choiceHelp for '${stray}', which is not one of its choices`;
    }
    case "choiceAliases":
      return faultInChoiceAliases(input);
    case "valueNames":
      return faultInValueNames(input);
    case "complete": {
      const { extensions } = Object(spec.complete) as { extensions?: unknown };
      const isList = Array.isArray(extensions) && extensions.length > 0;
      if (isList && extensions.every((ending) => typeof ending === "string" && /^\.?[^./\\*][^/\\*]*$/.test(ending)))
        return undefined;
      return 'needs a list of endings to complete, as in { extensions: ["json"] }';
    }
    default:
      if (input.kind === "option") return faultInOptionKey(level, input, key);
      if (key !== "allowHyphenValues") return `has '${key}', which is not a key of an argument`;
      return spec.last && spec[key]
        ? "has last, so it takes every word after '--' without allowHyphenValues"
        : undefined;
  }
}

function faultInChoiceAliases({ spec }: Input): string | undefined {
  if (!spec.choices) return "has choiceAliases, which needs choices";
  const names = new Set(spec.choices.map((choice) => String(choice)));
  for (const [alias, choice] of Object.entries(spec.choiceAliases ?? {})) {
    if (names.has(alias)) return `has the choice alias '${alias}', which is a choice itself`;
    if (!hasChoice(spec.choices, choice)) return `has the choice alias '${alias}', which leads to none of its choices`;
  }
  return undefined;
}

function faultInValueNames({ spec, minWords, maxWords }: Input): string | undefined {
  const count = spec.valueNames?.length ?? 0;
  if (spec.valueName !== undefined) return "has both valueName and valueNames; keep one";
  if (spec.numArgs === undefined) return "has valueNames, which needs numArgs";
  const fits = maxWords === Infinity ? count >= Math.max(minWords, 1) : count === maxWords;
  return fits ? undefined : "needs one of its valueNames for each word of its numArgs";
}

function faultInOptionKey(level: Level, option: Input, key: keyof Spec): string | undefined {
  const { spec } = option;
  switch (key) {
    case "keyValue":
    case "longHelpOnly":
      return undefined;
    case "config":
      return [false, "user"].includes(spec.config ?? false) ? undefined : 'needs false or "user" as its config';
    case "path":
    case "merge":
      return faultInSourceKey(option, key);
    case "action":
      return typeof spec.action === "function" ? undefined : "needs a function as its action";
    case "fromFile":
      if (!spec.fromFile || (option.minWords === 1 && option.maxWords === 1)) return undefined;
      return "has fromFile, so it must take one value at a time";
    case "shortAliases": {
      const stray = spec.shortAliases?.find((alias) => alias.length !== 1 || !isFlagName(alias));
      return stray === undefined ? undefined : `needs one character for each of its shortAliases, not '${stray}'`;
    }
    case "long":
      return faultInLong(spec);
    case "hiddenAliases":
    case "deprecatedAliases":
      return Array.isArray(spec[key]) && spec[key].every((alias) => isFlagName(alias))
        ? undefined
        : `needs a list of ${key} with no space, '=' or '-' in front`;
    case "negativeShort": {
      const short = spec.negativeShort ?? "";
      if (short.length !== 1 || !isFlagName(short)) return `needs one character as its negativeShort, not '${short}'`;
      return canBeOff(option) ? undefined : "has negativeShort, so it must be a boolean or negatable";
    }
    case "flatten":
      return !spec.flatten || (spec.multi && spec.numArgs !== undefined)
        ? undefined
        : "has flatten, which needs multi and numArgs";
    case "valueTerminator":
      if (typeof spec.valueTerminator !== "string" || !spec.valueTerminator)
        return "needs a word as its valueTerminator";
      return spec.numArgs === undefined ? "has valueTerminator, which needs numArgs" : undefined;
    case "requireEquals":
      return spec.defaultMissingValue === undefined ? "has requireEquals, which needs defaultMissingValue" : undefined;
    case "negatable":
      return spec.negatable ? faultInNegation(level, option) : undefined;
    case "implies":
      return faultInImplies(level, option);
    case "overrides": {
      level.hasRules = true;
      level.hasOverrides = true;
      const stray = spec.overrides?.find(
        (name) => name === option.name || [undefined, "argument"].includes(namedInput(level, name)?.kind),
      );
      return stray === undefined ? undefined : `overrides '${stray}', which is not another option`;
    }
    default:
      return `has '${key}', which is not a key of an option`;
  }
}

function faultInLong(spec: Spec): string | undefined {
  if (typeof spec.long === "string") {
    return isFlagName(spec.long) ? undefined : "needs a long with no space, no '=' and no '-' in front";
  }
  if (spec.long) return undefined;
  const needsLong =
    (["negatable", "fromFile"] as const).find((other) => spec[other]) ?? (spec.aliases?.length && "aliases");
  if (needsLong) return `has no long flag, so it cannot have ${needsLong}`;
  return (spec.short ?? spec.negativeShort) === undefined ? "has no long flag, so it needs a short one" : undefined;
}

function faultInSourceKey({ spec, type, depth }: Input, key: "path" | "merge"): string | undefined {
  if (typeof spec[key] !== "boolean") return `needs true or false as its ${key}`;
  if (!spec[key]) return undefined;
  if (key === "merge") return depth ? undefined : "has merge, so it must be a list or have keyValue";
  if (type !== "string") return "has path, so it must take text";
  return spec.choices && "has path, so it cannot have choices: a resolved path would be none of them";
}

function faultInNegation(level: Level, option: Input): string | undefined {
  if (isSwitch(option) || option.depth) return "is negatable, so it must take one value";
  if (option.spec.required) return "cannot be both negatable and required";
  const holder = level.flags.get(`--no-${option.long}`);
  return holder && `is negatable, but '${holder.name}' has --no-${option.long}`;
}

function faultInImplies(level: Level, option: Input): string | undefined {
  level.hasRules = true;
  for (const [name, value] of Object.entries(option.spec.implies ?? {})) {
    const other = level.options.get(name);
    if (!other || other === option) return `implies '${name}', which is not another option`;
    if (other.spec.action) return `implies '${name}', whose action runs only when it is typed`;
    if (!allows(other, value)) return `implies a value that the type, choices or range of '${name}' do not allow`;
  }
  return undefined;
}
