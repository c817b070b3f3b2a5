import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Context } from "./context.ts";
import type { Bare, Shape, ValueOf } from "./inference.ts";

/** A value, or a promise of it. */
export type Awaitable<T> = T | Promise<T>;

/** What a `validate` function gives: a message that says what is wrong, or nothing. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function with no return statement must fit
export type Verdict = Awaitable<string | undefined | void>;

/** A value before `parse` or `schema`. */
export type Scalar = string | number | boolean;

interface Scalars {
  string: string;
  integer: number;
  float: number;
  boolean: boolean;
  count: number;
}

/** The `type` of an option. */
export type OptionType = keyof Scalars;

/** The `type` of an argument. */
export type ArgumentType = Exclude<OptionType, "count">;

/** The JavaScript type that a `type` converts to. */
export type ScalarOf<Type extends OptionType> = Scalars[Type];

/** How many words are taken at once: an exact number, or the least and the most. */
export type NumArgs = number | readonly [min: number, max: number];

/** A completion: the word, or the word with a description for shells that show one. */
export type Candidate = string | { readonly value: string; readonly description?: string | undefined };

/** The `env` and `cwd` that a function `default` or a completer gets. The kit's `folders` takes it as a context. */
export type Surroundings = Pick<Context, "env" | "cwd"> & Partial<Pick<Context, "root">>;

/**
 * A function that returns the values to offer at Tab. `prefix` is what has been typed of the word, and `argsSoFar`
 * holds the line's other values, before `parse` and `schema`.
 */
export type Completer<Known = Readonly<Record<string, unknown>>> = (
  prefix: string,
  argsSoFar: Known,
  surroundings: Surroundings,
) => Awaitable<readonly Candidate[]>;

/** Other options' values, as in `{ format: "json" }` or `{ env: ["prod", "staging"] }`. */
export type Condition = Readonly<Record<string, Scalar | readonly Scalar[]>>;

/** One item after `parse` or `schema`. */
export type ItemOf<Choice, Parsed, Schema> = [Schema] extends [never]
  ? [Parsed] extends [never]
    ? Choice
    : Awaited<Parsed>
  : StandardSchemaV1.InferOutput<Extract<Schema, StandardSchemaV1>>;

/** The keys that options and arguments share. The type parameters are inferred from them. */
interface InputSpec<Type, Choice, Parsed, Schema, Required, Default, Multi, Words, Delimiter, Known> {
  /**
   * `"string"` (the default), `"integer"`, `"float"` or `"boolean"`. An option can also be a `"count"`, as in `-vvv`.
   */
  readonly type?: Type;
  /** The run fails if no flag, variable, config file, prompt or default gives a value. */
  readonly required?: Required;
  /** The value to use when none is given, or a function of `{ env, cwd }` that returns it. It goes through `parse`. */
  readonly default?: Default | ((surroundings: Surroundings) => Awaitable<Default>);
  /** An environment variable that gives the value when the command line does not. */
  readonly env?: string;
  /** The only values allowed. The value's type becomes their union. */
  readonly choices?: readonly Choice[];
  /** Accepts the `choices` in any letter case. The handler gets the declared spelling, and an exact match wins. */
  readonly ignoreCase?: boolean;
  /** More spellings of the `choices`: `{ f: "file" }`. The handler gets the choice, and Tab offers only choices. */
  readonly choiceAliases?: Readonly<Record<string, NoInfer<Choice>>>;
  /** Describes some of the `choices`, in `--help` and at Tab: `{ json: "One object" }`. */
  readonly choiceHelp?: { readonly [Key in NoInfer<Choice> & (string | number)]?: string };
  /** The least number allowed. */
  readonly min?: number;
  /** The greatest number allowed. */
  readonly max?: number;
  /**
   * Converts each value, as in `(text) => new URL(text)`. A throw is a usage error. Write this key before `validate`.
   */
  readonly parse?: (value: NoInfer<Choice>) => Parsed;
  /** A Standard Schema (Zod, Valibot, ArkType) that checks each value. The handler gets the schema's output. */
  readonly schema?: Schema;
  /** Checks each value, after all other steps. It returns a message to refuse the value. */
  readonly validate?: (value: NoInfer<ItemOf<Choice, Parsed, Schema>>) => Verdict;
  /** Lets an option repeat, or an argument take all the words it can. The value is a list. */
  readonly multi?: Multi;
  /**
   * How many words to take at once: `2`, or a range such as `[1, 3]`. The value is a list, or with `multi` a list of
   * lists.
   */
  readonly numArgs?: Words;
  /** Splits each value at this text: with `","`, `--tags a,b` is `["a", "b"]`. */
  readonly valueDelimiter?: Delimiter;
  /** One line for help. */
  readonly help?: string;
  /** Takes the place of `help` in `--help` and in reference pages. */
  readonly longHelp?: string;
  /** What help calls the value, as in `--output <FILE>`. */
  readonly valueName?: string;
  /** A name for each word of `numArgs`, as in `--move <from> <to>`. */
  readonly valueNames?: readonly string[];
  /** What help shows as the default, such as `"the current branch"`. `false` shows none. */
  readonly defaultHelp?: string | false;
  /** The heading to list it under in help. */
  readonly helpHeading?: string;
  /** Its place in help. Lower numbers come first, and those without one come last. */
  readonly displayOrder?: number;
  /** Leaves it out of help, completion and suggestions. It still works. */
  readonly hide?: boolean;
  /** Marks it as deprecated in help, and warns when it is used. A string says what to use instead. */
  readonly deprecated?: boolean | string;
  /**
   * What Tab offers: `"file"`, `"directory"`, `"none"`, `{ extensions: ["json"] }` (with folders) or a function.
   * Defaults to the `choices`, or to file names for text.
   */
  readonly complete?: "file" | "directory" | "none" | { readonly extensions: readonly string[] } | Completer<Known>;
  /** Asks for a missing value on a terminal. A string is the question. */
  readonly prompt?: boolean | string;
  /** Keeps the value out of help, errors, prompts and the REPL's history. */
  readonly secret?: boolean;
}

/** What `option` takes. The type parameters are inferred. */
export interface OptionSpec<
  Type = OptionType,
  Choice = Scalar,
  Parsed = unknown,
  Schema = StandardSchemaV1,
  Required = boolean,
  Default = Scalar | readonly Scalar[] | readonly (readonly Scalar[])[] | undefined,
  Multi = boolean,
  Words = NumArgs,
  Delimiter = string,
  Known = Readonly<Record<string, unknown>>,
  KeyValue = boolean,
  Negatable = boolean,
  Flatten = boolean,
  Missing = boolean,
> extends InputSpec<Type, Choice, Parsed, Schema, Required, Default, Multi, Words, Delimiter, Known> {
  /** The short flag: `"v"` adds `-v`. */
  readonly short?: string;
  /** More short flags, as in `["R"]` for `-R`. */
  readonly shortAliases?: readonly string[];
  /** The short flag of the `--no-` form: `"n"` gives `-n, --no-verify`. For a boolean or a `negatable` option. */
  readonly negativeShort?: string;
  /**
   * The long flag exactly as written, without its dashes: `"configPointer"`. It may be a flag that a parent's option
   * has too, and then means this option after this command's name. `false` leaves only the short flag.
   */
  readonly long?: boolean | string;
  /**
   * Each value is `KEY=VALUE`, and repeats collect into a `Record`. `type`, `choices`, `parse` and `validate` apply to
   * the value.
   */
  readonly keyValue?: KeyValue;
  /** Adds `--no-<name>`, which sets the value to `false`. For an option that takes one value. */
  readonly negatable?: Negatable;
  /** More long flags, as in `["colour"]` for `--colour`. */
  readonly aliases?: readonly string[];
  /** More long flags and config keys, exactly as written, that show nowhere. */
  readonly hiddenAliases?: readonly string[];
  /** Like `hiddenAliases`, but using one prints a warning that names the flag to use. */
  readonly deprecatedAliases?: readonly string[];
  /** With `multi` and `numArgs`, gives one flat list: `-x a b -x c` is `["a", "b", "c"]`. */
  readonly flatten?: Flatten;
  /** With `numArgs`, takes every word as a value until this one, which is dropped: `";"`, as in `find -exec`. */
  readonly valueTerminator?: string;
  /** Leaves the option out of `-h`. It is still in `--help`, Tab and the man page. */
  readonly longHelpOnly?: boolean;
  /** Lets the option be typed after a subcommand too: `app db migrate --verbose`. */
  readonly global?: boolean;
  /** Takes the next word as its value even if that starts with `-`. */
  readonly allowHyphenValues?: boolean;
  /**
   * The value when the flag is typed alone, as in `--color`. Any other value then needs `=`, as in `--color=never`.
   * `true` reaches the handler as it is, without being converted or checked.
   */
  readonly defaultMissingValue?:
    | NoInfer<Choice | `${string}${Delimiter & string}${string}`>
    | (Missing extends true ? Missing : never);
  /** With `defaultMissingValue`, `false` also allows `--color never`. A word that looks like an option is not taken. */
  readonly requireEquals?: boolean;
  /** Sets other options when this one is given: `{ level: 3 }`. A value from the same source or a stronger one wins. */
  readonly implies?: Readonly<Record<string, Scalar | readonly Scalar[] | Readonly<Record<string, Scalar>>>>;
  /** Options that this one replaces, and the other way round: if both are typed, only the later one counts. */
  readonly overrides?: readonly string[];
  /**
   * A function that runs in place of the hooks and the handler when the option is typed, as for `--list-formats`.
   * Required values may then be missing.
   */
  readonly action?: (
    value: NoInfer<
      ValueOf<ItemOf<Choice, Parsed, Schema> | Bare<Missing>, Shape<Multi, Words, Delimiter, KeyValue, Flatten>, never>
    >,
    context: Context,
  ) => unknown;
  /** Adds `--<name>-file PATH`, which reads the value from a file, or from stdin for `-`. It suits a secret. */
  readonly fromFile?: boolean;
  /**
   * Limits which config files may set it. `false` allows none; `"user"` allows the user's own file and `--config`. By
   * default a file in the working folder may too, and that may have come with a cloned repository.
   */
  readonly config?: false | "user";
  /**
   * Resolves a relative value from a config file against that file's folder, and `~/` against the home folder, before
   * `parse`. Values from other sources stay as they are.
   */
  readonly path?: Type extends "string" ? boolean : false;
  /**
   * For a list or `keyValue`: the user's config file, the project's, the variable and the command line add up, in that
   * order. The default counts only if none of them has a value.
   */
  readonly merge?: Shape<Multi, Words, Delimiter, KeyValue, Flatten> extends 0 ? false : boolean;
  /** Options that cannot be given with this one. */
  readonly conflictsWith?: readonly string[];
  /** Options that must be given when this one is. */
  readonly requires?: readonly string[];
  /** Makes this option required, unless any of the listed options is given. */
  readonly requiredUnless?: readonly string[];
  /** Makes this option required, unless all of the listed options are given. */
  readonly requiredUnlessAll?: readonly string[];
  /** Makes this option required if any of these options has the listed value: `{ format: "pdf" }`. */
  readonly requiredIf?: Condition;
  /** Makes this option required if all of these options have the listed values. */
  readonly requiredIfAll?: Condition;
}

/** What `argument` takes. The type parameters are inferred. */
export interface ArgumentSpec<
  Type = ArgumentType,
  Choice = Scalar,
  Parsed = unknown,
  Schema = StandardSchemaV1,
  Required = boolean,
  Default = Scalar | readonly Scalar[] | readonly (readonly Scalar[])[] | undefined,
  Multi = boolean,
  Words = NumArgs,
  Delimiter = string,
  Known = Readonly<Record<string, unknown>>,
  Trailing = boolean,
> extends InputSpec<Type, Choice, Parsed, Schema, Required, Default, Multi, Words, Delimiter, Known> {
  /** Takes the rest of the line as typed, options included. The value is a list. */
  readonly trailing?: Trailing;
  /** Takes only the words after `--`, like the paths of `git log`. The value is a list. */
  readonly last?: Trailing;
  /** Also takes options that the command does not know, so that a wrapper can pass them on. */
  readonly allowHyphenValues?: boolean;
}

/** Either kind of spec, as the framework reads it. */
export type Spec = OptionSpec & Pick<ArgumentSpec, "trailing" | "last">;

/** What `group` takes. */
export interface GroupSpec {
  /** The names of the options in the group. */
  readonly options: readonly string[];
  /** At most one member may be given. */
  readonly mutuallyExclusive?: boolean;
  /** If one member is given, all must be. */
  readonly coOccurring?: boolean;
  /** At least one member must be given. */
  readonly required?: boolean;
}

/** What a parent's help and completion need to know of a lazy subcommand, so that they need not load it. */
export interface Summary {
  /** Its one line in the list of commands. */
  readonly about?: string;
  /** Its other names. */
  readonly aliases?: readonly string[];
  /** Its other names that show nowhere. */
  readonly hiddenAliases?: readonly string[];
  /** Its old names, which show nowhere and print a warning. */
  readonly deprecatedAliases?: readonly string[];
  /** Leaves it out of help, completion and suggestions. */
  readonly hide?: boolean;
  /** The heading to list it under. */
  readonly helpHeading?: string;
  /** Its place in the list. Lower numbers come first, and commands without one come last. */
  readonly displayOrder?: number;
  /** Marks it as deprecated in help, and warns when it is used. A string says what to use instead. */
  readonly deprecated?: boolean | string;
}

/** What `config` takes. */
export interface ConfigSpec {
  /** The name of the user's config folder, and of the file in the working folder. Defaults to the root's name. */
  readonly name?: string;
  /**
   * The paths to try in the working folder in place of `name`, without extension: `["app.config", ".app/config"]`. The
   * first file found is read. With `[]`, none is.
   */
  readonly files?: readonly string[];
  /**
   * Also looks in each parent folder, as far as the one that holds `.git` or the home folder. The nearest file is read,
   * but never one that another user owns.
   */
  readonly upward?: boolean;
  /** After `files`, also tries `.<name>rc` in any of the formats, `.<name>rc.<ext>` and `.config/<name>.<ext>`. */
  readonly rc?: boolean;
  /** Last of all, tries this key of `package.json` as the project's file. `true` means `name`. */
  readonly packageJson?: boolean | string;
  /** A short flag for `--config`: `"c"` adds `-c`. */
  readonly short?: string;
}
