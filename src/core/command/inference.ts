/** An object type with no keys yet. */
export type Empty = Record<never, never>;

/** An intersection as one object type, which is what an editor then shows. */
export type Flat<T> = { [Key in keyof T]: T[Key] } & {};

// A slot holds an input's two types: `value` as a handler gets it, and `raw`, before `parse`, as a completer does.
// The slot type is written inline, because an app's declaration files could not import an internal name.

/** The `args` that some slots give. */
export type Values<Slots> = { [Name in keyof Slots]: Slots[Name]["value" & keyof Slots[Name]] };

/** What a completer may know of some slots. */
export type Known<Slots> = Flat<{
  readonly [Name in keyof Slots]?: Slots[Name]["raw" & keyof Slots[Name]];
}>;

/** How deep an input's lists go. */
export type Depth<Multi, Words, Delimiter> = Multi extends true
  ? [Words] extends [never]
    ? 1
    : 2
  : [Words | Delimiter] extends [never]
    ? 0
    : 1;

/** How an option holds its items: at a list depth, or by key. */
export type Shape<Multi, Words, Delimiter, KeyValue, Flatten> = [KeyValue] extends [true]
  ? "by key"
  : [Flatten] extends [true]
    ? 1
    : Depth<Multi, Words, Delimiter>;

/** Items in a shape. */
export type Nested<Item, ItsShape> = ItsShape extends 0
  ? Item
  : ItsShape extends 1
    ? Item[]
    : ItsShape extends 2
      ? Item[][]
      : Record<string, Item>;

/** Items in a shape, as an author writes a default. */
export type Written<Item, ItsShape> = ItsShape extends 0
  ? Item
  : ItsShape extends 1
    ? readonly Item[]
    : ItsShape extends 2
      ? readonly (readonly Item[])[]
      : Readonly<Record<string, Item>>;

/** What `--no-name` gives an option that takes a value. */
export type Negated<Negatable> = [Negatable] extends [true] ? false : never;

/** What the flag alone gives an option with `defaultMissingValue: true`. */
export type Bare<Missing> = [Missing] extends [true] ? true : never;

/** What an input is when no source gives it; `never` if that cannot happen. */
export type Absent<Type, Required, Default> = [Required] extends [true]
  ? never
  : undefined extends Default
    ? Type extends "boolean"
      ? false
      : Type extends "count"
        ? 0
        : undefined
    : never;

/** An input's type in `args`. */
export type ValueOf<Item, ItsShape, WhenAbsent> = ItsShape extends 0 ? Item | WhenAbsent : Nested<Item, ItsShape>;

/** Adds an option's key. One declared again keeps its type, and loses `undefined` if it now has a default. */
export type WithOption<Args, Name extends string, Value> = Name extends keyof Args
  ? Args & { [Key in Name]: undefined extends Value ? Args[Name] : Exclude<Args[Name], undefined> }
  : Args & { [Key in Name]: Value };

/** Adds an option's slot, by the same rule. */
export type WithSlot<Slots, Name extends string, Value, Raw> = Name extends keyof Slots
  ? Slots & {
      [Key in Name]: {
        value: undefined extends Value ? unknown : Exclude<Values<Slots>[Name], undefined>;
        raw: unknown;
      };
    }
  : Slots & { [Key in Name]: { value: Value; raw: Raw } };

/** What a chain has declared so far, where that limits what may follow. */
export type Stage =
  | "input"
  | "beforeRun"
  | "run"
  | "output"
  | "subcommand"
  | "inherits"
  | "standalone"
  | "dropped"
  | "argumentsRead"
  | "defaultSubcommand"
  | "outputEach";

/** The stage that an after-hook which returns nothing leads to. */
// biome-ignore lint/suspicious/noConfusingVoidType: this is what such a function returns
export type ResultDropped<Returned> = 0 extends 1 & Returned ? never : [Returned] extends [void] ? "dropped" : never;

/** As a method's `this`: refuses the call with a message once any of the `Late` stages has passed. */
export type Before<Passed, Late extends Stage, Message> = [Passed & Late] extends [never] ? unknown : Message;

/** As a method's `this`: refuses the call with a message until there is a handler. */
export type AfterHandler<Passed, Message> = "run" extends Passed ? unknown : Message;

declare const keepTheOtherArgs: unique symbol;

/** Stands for the args of the command that is run, which a persistent hook cannot name but must pass on. */
export interface LeafArgs {
  readonly [keepTheOtherArgs]: "return { ...args }, from a hook that is inline or generic in its args";
}

/** What a persistent hook's result passes down. */
export type PassedDown<Returned, Arguments> = Flat<Omit<Returned, keyof LeafArgs | keyof Arguments>>;

/** What a `beforeRun` hook returns. The name is for the compiler's message when it returns nothing. */
export type MustReturnArgs<Args> = Args | Promise<Args>;

/** What a persistent hook returns. The name is for the compiler's message when it leaves out `...args`. */
export type MustReturnSpreadOfArgs<Args> = Args | Promise<Args>;

/** Any object but a promise, so that an async hook that returns nothing is refused too. */
export type ArgsObject = object & { readonly [Symbol.toStringTag]?: undefined };

/** What the next `beforeRun` hook or the handler gets. */
export type HandlerArgs<Arguments, Shared, Prepared> = [Prepared] extends [never]
  ? Flat<Values<Arguments> & Shared>
  : Prepared;

/** What a command's `validate` gets. Under a subcommand, its arguments are absent. */
export type ValidatedArgs<Options, Arguments, Passed> = Flat<
  ("subcommand" extends Passed ? Partial<Values<Arguments>> : Values<Arguments>) & Values<Options>
>;

export type InputsFirst<Passed> = Before<
  Passed,
  "beforeRun" | "run",
  "Declare options and arguments before beforeRun and run"
>;

/** The stage after a `validate` that counts on arguments, which a later subcommand would take away. */
export type ArgumentsRead<Arguments, Passed> = [keyof Arguments] extends [never]
  ? never
  : "subcommand" extends Passed
    ? never
    : "argumentsRead";

export type SubcommandsFirst<Passed> = Before<
  Passed,
  "argumentsRead",
  "Declare subcommands before validate, which runs for them without this command's arguments"
>;

/** As a method's `this`: refuses to print a result item by item unless it has items. */
export type HasItems<Result> = 0 extends 1 & Result
  ? unknown
  : [Extract<Result, string>] extends [never]
    ? [Result] extends [Iterable<unknown> | AsyncIterable<unknown>]
      ? unknown
      : "outputEach needs a handler that returns an iterable or an async iterable"
    : "outputEach would print a string letter by letter; use output";

/** One item of a result that is printed item by item. */
export type EachOf<Result> =
  Result extends AsyncIterable<infer Item> ? Item : Result extends Iterable<infer Item> ? Awaited<Item> : never;
