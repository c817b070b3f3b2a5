import type { OptionType, Scalar, Spec } from "./spec.ts";

/** An option or argument, with what follows from its spec worked out. */
export interface Input {
  /** The key in `args`. A built-in option, which is not in `args`, goes by its flag. */
  readonly name: string;
  readonly kind: "option" | "argument" | "built-in";
  /** Its long flag without the dashes: the name in kebab case, unless the author has spelled it. */
  readonly long: string;
  readonly spec: Spec;
  readonly type: OptionType;
  /** The fewest and most words it takes at once. */
  readonly minWords: number;
  readonly maxWords: number;
  /** 0 for one value, 1 for a list or for pairs of key and value, 2 for a list of lists. */
  readonly depth: 0 | 1 | 2;
  /** Whether a run fails without it, whatever else is given. */
  readonly required: boolean;
  /** Marks the `--name-file` flag of an option with `fromFile`. It has that option's `name`. */
  readonly readsFile?: true;
  /** Marks the `negativeShort` flag of an option, and is that option. */
  readonly negates?: Input;
}

/** `dryRun`, `dry_run` and `baseURL` become `dry-run` and `base-url`. */
export function kebabCase(name: string): string {
  if (name === name.toLowerCase() && !name.includes("_")) return name;
  return name.replace(/([a-z\d])(?:_(?=[A-Za-z\d])|(?=[A-Z]))|([A-Z])(?:_|(?=[A-Z][a-z]))/g, "$1$2-").toLowerCase();
}

/** Whether an input is a flag that takes no word. */
export function isSwitch({ kind, type, spec }: Pick<Input, "kind" | "type" | "spec">): boolean {
  return kind !== "argument" && (type === "boolean" || type === "count") && !spec.keyValue;
}

/** Whether the uses of an option add up, where otherwise the last would win. */
export function repeats({ spec, type }: Input): boolean {
  return !!(spec.multi || spec.keyValue) || type === "count";
}

export function createInput(kind: Input["kind"], name: string, spec: Spec): Input {
  const { type = "string", numArgs, multi } = spec;
  const isFlatList = spec.trailing || spec.last || spec.keyValue || spec.flatten;
  const words = numArgs ?? (isSwitch({ kind, type, spec }) ? 0 : 1);
  const isList = multi || isFlatList || numArgs !== undefined || spec.valueDelimiter !== undefined;
  return {
    name: kind === "built-in" ? `--${name}` : name,
    kind,
    long: typeof spec.long === "string" ? spec.long : kebabCase(name),
    spec,
    type,
    minWords: typeof words === "number" ? words : words[0],
    maxWords: typeof words === "number" ? words : words[1],
    depth: multi && numArgs !== undefined && !isFlatList ? 2 : isList ? 1 : 0,
    required: spec.required === true && spec.default === undefined,
  };
}

/** How many words of a line an argument can take in all. */
export function capacity({ spec, maxWords }: Input): number {
  return spec.multi || spec.trailing || spec.last ? Infinity : maxWords;
}

let choiceSets: WeakMap<readonly Scalar[], Set<Scalar>> | undefined;

/** Takes constant time however many choices there are. */
export function hasChoice(choices: readonly Scalar[], value: Scalar): boolean {
  return choices.length < 50 ? choices.includes(value) : setOf(choices).has(value);
}

function setOf(choices: readonly Scalar[]): Set<Scalar> {
  choiceSets ??= new WeakMap();
  const set = choiceSets.get(choices) ?? new Set(choices);
  choiceSets.set(choices, set);
  return set;
}

/** As `Number.isSafeInteger`, whose first call costs more. */
export function isSafeInteger(value: number): boolean {
  return value % 1 === 0 && value < 2 ** 53 && value > -(2 ** 53);
}

/** The limit that a converted value breaks, if any. */
export function brokenLimit(
  { type, spec }: Input,
  value: Scalar,
): "too-large" | "count" | "choices" | "range" | undefined {
  if (spec.choices && !hasChoice(spec.choices, value)) return "choices";
  if (typeof value !== "number") return undefined;
  if (!(type === "float" ? Number.isFinite(value) : isSafeInteger(value))) return "too-large";
  if (type === "count" && value < 0) return "count";
  return value < (spec.min ?? value) || value > (spec.max ?? value) ? "range" : undefined;
}

/** The name by which messages know an input: `--dry-run`, `-n` or `<file>`. */
export function label({ kind, long, spec }: Input): string {
  if (kind === "argument") return `<${spec.valueName ?? long}>`;
  return spec.long === false ? `-${spec.short ?? spec.negativeShort}` : `--${long}`;
}

/** Whether help, Tab and suggestions may show this flag of an option. */
export function isShownAs({ spec }: Input, flag: string): boolean {
  const name = flag.slice(2);
  return !(spec.hide || spec.hiddenAliases?.includes(name) || spec.deprecatedAliases?.includes(name));
}

/** Whether an item is the `true` of a flag that was typed alone, which is neither converted nor checked. */
export function isBareFlag({ spec }: Input, item: unknown): boolean {
  return item === true && spec.defaultMissingValue === true;
}

/** The name by which rules know an input. For the built-in `--json` that is `json`. */
export function ruleName({ kind, name, long }: Input): string {
  return kind === "built-in" ? long : name;
}

/** The default of a `keyValue` option as it would be typed. */
export function pairsAsText(pairs: object): string[] {
  return Object.entries(pairs).map(([key, value]) => `${key}=${value}`);
}

/** What `choiceHelp` says of a choice. */
export function choiceHelpOf({ choiceHelp }: Spec, choice: Scalar): string | undefined {
  return choiceHelp && Object.hasOwn(choiceHelp, `${choice}`) ? choiceHelp[`${choice}`] : undefined;
}
