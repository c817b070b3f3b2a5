// What `interface.json` holds. Keys are those of the specs and methods, and one that says nothing is left out.
import { createHash } from "node:crypto";
import type { ConfigSpec, GroupSpec, Spec } from "../../core/command/spec.ts";

export const FORMAT = 1;

/** Stands for one of the author's functions, or a schema. */
export const FUNCTION = "function";

/** Stands for a secret default. Even a hash of one would let it be guessed. */
export const SECRET = "secret";

/** A value with a hash in the place of each item. */
export type Hashed = string | readonly Hashed[];

type Replaced = "default" | "numArgs" | "parse" | "schema" | "validate" | "action";

/** An option or argument. An option that is declared again has all its keys, the inherited ones too. */
export interface InputFacts extends Omit<Spec, Replaced> {
  readonly default?: Hashed;
  /** `null` is no limit. */
  readonly numArgs?: readonly [number, number | null];
  readonly parse?: typeof FUNCTION;
  readonly schema?: typeof FUNCTION;
  readonly validate?: typeof FUNCTION;
  readonly action?: typeof FUNCTION;
  /** How many choices a secret has. `choices` then holds a stand-in. */
  readonly secretChoices?: number;
  /** Its place among options that imply the same one. Where neither is typed, the later wins. */
  readonly order?: number;
  /** For an option of commander: its flags, the key that it sets, and whether it sets that to `false`. */
  readonly flags?: readonly string[];
  readonly sets?: string;
  readonly negates?: boolean;
}

/** How commander reads a command. */
export interface CommanderFacts {
  readonly positionalOptions?: boolean;
  readonly passThroughOptions?: boolean;
  readonly allowUnknownOption?: boolean;
  readonly allowExcessArguments?: boolean;
  /** Whether `-fb` gives `b` to an `-f` whose value is optional. */
  readonly joinsOptionalValue?: boolean;
  /** Whether this version of commander tells `-1` from an option. */
  readonly negativeNumbers?: boolean;
  /** Whether another program gets the rest of the line. */
  readonly executable?: boolean;
  readonly helpCommand?: string;
  readonly helpFlags?: readonly string[];
  readonly versionFlags?: readonly string[];
}

/** A command, and all below it. */
export interface CommandFacts {
  /** Of every kind. */
  readonly aliases?: readonly string[];
  /** Only under `inferSubcommands`, where no prefix reaches a hidden command. */
  readonly hide?: boolean;
  readonly options?: Readonly<Record<string, InputFacts>>;
  readonly arguments?: readonly (InputFacts & { readonly name: string })[];
  readonly groups?: readonly GroupSpec[];
  readonly commands?: Readonly<Record<string, CommandFacts>>;
  readonly handler?: boolean;
  readonly validators?: number;
  readonly output?: boolean;
  readonly outputEach?: boolean;
  readonly version?: { readonly short?: string | false; readonly bare?: boolean };
  readonly propagateVersion?: boolean;
  readonly usageExitCode?: number;
  readonly config?: ConfigSpec;
  readonly defaultSubcommand?: string;
  readonly helpIfEmpty?: boolean;
  readonly subcommandRequired?: boolean;
  readonly inferSubcommands?: boolean;
  readonly externalSubcommands?: boolean;
  readonly standalone?: boolean;
  readonly hostsCalls?: boolean;
  readonly commander?: CommanderFacts;
}

/** All that decides how a program reads a line, a variable or a config file. */
export interface Interface {
  readonly name: string;
  readonly root: CommandFacts;
}

/** JSON in which the order of keys makes no difference. */
export function canonical(value: unknown): string {
  return typeof value === "object" ? JSON.stringify(sortedKeys(value)) : String(JSON.stringify(value));
}

export function isSame(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b) || canonical(a) === canonical(b);
}

/** A copy with the keys of every object in order. */
export function sortedKeys<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(sortedKeys) as Value;
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, item]) => [key, sortedKeys(item)])) as Value;
}

export function hashed(value: unknown): Hashed {
  if (Array.isArray(value)) return value.map(hashed);
  return createHash("sha256").update(canonical(value)).digest("hex").slice(0, 16);
}
