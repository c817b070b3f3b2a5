import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Context } from "./context.ts";
import type {
  Absent,
  AfterHandler,
  ArgsObject,
  ArgumentsRead,
  Bare,
  Before,
  Depth,
  EachOf,
  Flat,
  HandlerArgs,
  HasItems,
  InputsFirst,
  Known,
  LeafArgs,
  MustReturnArgs,
  MustReturnSpreadOfArgs,
  Negated,
  Nested,
  PassedDown,
  ResultDropped,
  Shape,
  SubcommandsFirst,
  ValidatedArgs,
  ValueOf,
  Values,
  WithOption,
  WithSlot,
  Written,
} from "./inference.ts";
import type { Mountable, Subcommand } from "./mountable.ts";
import type {
  ArgumentSpec,
  ArgumentType,
  Awaitable,
  ConfigSpec,
  GroupSpec,
  ItemOf,
  NumArgs,
  OptionSpec,
  OptionType,
  ScalarOf,
  Summary,
  Verdict,
} from "./spec.ts";
import type { TextMethods } from "./text-methods.ts";

/** What a command's type records, for the types that read it. */
interface Tracking<
  Options = unknown,
  Arguments = unknown,
  Shared = unknown,
  Args = unknown,
  Result = unknown,
  Mounts = unknown,
> {
  /** Exists only in the types. */
  readonly "~tracked": {
    options: Options;
    arguments: Arguments;
    shared: Shared;
    args: Args;
    result: Result;
    /** A method, so that a command with subcommands and one without can still be assigned to each other. */
    hasSubcommands(answer: Mounts): void;
  };
}

/** The stage that including a command leads to if it has subcommands. */
type MountsOf<Part extends Tracking> =
  Parameters<Part["~tracked"]["hasSubcommands"]> extends [true] ? "subcommand" : never;

/** What a renderer gets: the run's context, and the `args` that the handler had. */
type RenderContext<Args> = Context & { readonly args: Args };

// biome-ignore lint/suspicious/noConfusingVoidType: a renderer may print for itself and return nothing
type Rendered = Awaitable<string | undefined | void>;

/**
 * The type of a command's `args`, as declared so far. Write `ArgsOf<typeof app>` to type a handler or a `beforeRun`
 * hook that is a named function.
 */
export type ArgsOf<Declared extends Tracking> = Declared["~tracked"]["args"];

/** What running a command can give. With subcommands, any of them may have run. */
export type ResultOf<Root> = Root extends Tracking ? Root["~tracked"]["result"] : unknown;

/** The value of `args.externalSubcommand`: a subcommand that is not declared. See `externalSubcommands`. */
export interface ExternalSubcommand {
  /** The unknown subcommand's name, as typed. */
  name: string;
  /** The rest of the line, as typed. */
  argv: string[];
}

/**
 * An immutable command: each method returns a new one. The type parameters are inferred, so you never write them.
 *
 * @remarks
 * `Options` and `Arguments` are the declared inputs. `Shared` is the options after the persistent hooks, which is what
 * subcommands get. `Prepared` is what the last `beforeRun` returned. `Needs` is what a parent must provide. `Passed`
 * names the kinds of call made so far.
 */
export interface Command<
  Options = unknown,
  Arguments = unknown,
  Shared = unknown,
  Prepared = never,
  Needs = unknown,
  Result = unknown,
  Passed = never,
> extends Mountable<Needs>,
    Tracking<
      Options,
      Arguments,
      Shared,
      HandlerArgs<Arguments, Shared, Prepared>,
      "subcommand" extends Passed ? unknown : Result,
      "subcommand" extends Passed ? true : boolean
    >,
    TextMethods {
  /** Adds an option. Its key in `args` is `name`, and its flag the kebab-case form: `dryRun` is `--dry-run`. */
  option<
    Name extends string,
    Type extends OptionType = "string",
    const Choice extends ScalarOf<Type> = ScalarOf<Type>,
    Parsed = never,
    Schema extends StandardSchemaV1 = never,
    Required extends boolean = false,
    Multi extends boolean = false,
    Words extends NumArgs = never,
    Delimiter extends string = never,
    const Default extends
      | Written<Choice | Bare<Missing>, Shape<Multi, Words, Delimiter, KeyValue, Flatten>>
      | Negated<Negatable>
      | undefined = undefined,
    KeyValue extends boolean = false,
    Negatable extends boolean = false,
    Flatten extends boolean = false,
    const Missing = false,
  >(
    this: InputsFirst<Passed>,
    name: Name,
    spec?: OptionSpec<
      Type,
      Choice,
      Parsed,
      Schema,
      Required,
      Default,
      Multi,
      Words,
      Delimiter,
      Known<Options & Arguments>,
      KeyValue,
      Negatable,
      Flatten,
      Missing
    >,
  ): Shape<Multi, Words, Delimiter, KeyValue, Flatten> extends infer ItsShape
    ? ValueOf<
        ItemOf<Choice, Parsed, Schema> | Bare<Missing>,
        ItsShape,
        Absent<Type, Required, Default> | Negated<Negatable>
      > extends infer Value
      ? Command<
          WithSlot<Options, Name, Value, Nested<Choice | Bare<Missing>, ItsShape> | Negated<Negatable>>,
          Arguments,
          WithOption<Shared, Name, Value>,
          Prepared,
          Needs,
          Result,
          Passed | "input"
        >
      : never
    : never;

  /** Adds a positional argument. Words fill arguments in the order they are declared. */
  argument<
    Name extends string,
    Type extends ArgumentType = "string",
    const Choice extends ScalarOf<Type> = ScalarOf<Type>,
    Parsed = never,
    Schema extends StandardSchemaV1 = never,
    Required extends boolean = false,
    Multi extends boolean = false,
    Words extends NumArgs = never,
    Delimiter extends string = never,
    Trailing extends boolean = false,
    const Default extends
      | Written<Choice, Trailing extends true ? 1 : Depth<Multi, Words, Delimiter>>
      | undefined = undefined,
  >(
    this: InputsFirst<Passed>,
    name: Name,
    spec?: ArgumentSpec<
      Type,
      Choice,
      Parsed,
      Schema,
      Required,
      Default,
      Multi,
      Words,
      Delimiter,
      Known<Options & Arguments>,
      Trailing
    >,
  ): (Trailing extends true ? 1 : Depth<Multi, Words, Delimiter>) extends infer ListDepth
    ? Command<
        Options,
        Arguments & {
          [Key in Name]: {
            value: ValueOf<ItemOf<Choice, Parsed, Schema>, ListDepth, Absent<Type, Required, Default>>;
            raw: Nested<Choice, ListDepth>;
          };
        },
        Shared,
        Prepared,
        Needs,
        Result,
        Passed | "input"
      >
    : never;

  /**
   * Adds the options, arguments, rules, persistent hooks and subcommands of another command.
   * Several commands can share them this way, and a package can offer them as a plug-in.
   */
  include<Part extends Tracking & Mountable<Flat<Shared>>>(
    this: InputsFirst<Passed> & ([MountsOf<Part>] extends [never] ? unknown : SubcommandsFirst<Passed>),
    part: Part,
  ): Command<
    Options & Part["~tracked"]["options"],
    Arguments & Part["~tracked"]["arguments"],
    Shared & Part["~tracked"]["shared"],
    Prepared,
    Needs,
    Result,
    Passed | "input" | MountsOf<Part>
  >;

  /** Reads options from config files, and adds the global `--config FILE`. Call it on the root command. */
  config(spec?: ConfigSpec): this;

  /** Names some options as a group, with a rule for how many of them may be given. */
  group(name: string, spec: GroupSpec): this;

  /**
   * Adds a check of several values together, which runs before any hook. The check returns a message to refuse them. It
   * also runs for subcommands, and this command's arguments are then absent.
   */
  validate<
    // As a parameter of the method, this lets `root = root.subcommand(child)` compile in a loop.
    Checked = ValidatedArgs<Options, Arguments, Passed>,
  >(
    check: (args: NoInfer<Checked>) => Verdict,
  ): Command<Options, Arguments, Shared, Prepared, Needs, Result, Passed | ArgumentsRead<Arguments, Passed>>;

  /** Adds a subcommand. */
  subcommand(
    this: SubcommandsFirst<Passed>,
    child: Subcommand<Flat<Shared>>,
  ): Command<Options, Arguments, Shared, Prepared, Needs, Result, Passed | "subcommand">;
  /**
   * Adds a lazy subcommand: `load` imports a module whose default export is the command, and is called only when that
   * is needed. With a `summary`, this command's help and completion do not load it.
   */
  subcommand(
    this: SubcommandsFirst<Passed>,
    name: string,
    load: () => Awaitable<{ readonly default: Subcommand<Flat<Shared>> }>,
    summary?: Summary,
  ): Command<Options, Arguments, Shared, Prepared, Needs, Result, Passed | "subcommand">;

  /**
   * Names the subcommand that runs when the line names none, so that `app -m hi` can mean `app add -m hi`. This command
   * must have no handler.
   */
  defaultSubcommand(
    this: Before<Passed, "run", "A command has a handler or a default subcommand, not both">,
    name: string,
  ): Command<Options, Arguments, Shared, Prepared, Needs, Result, Passed | "defaultSubcommand">;

  /** With no word typed after this command, prints its short help on stderr and exits 2. */
  helpIfEmpty(): this;

  /** Sets the exit code of every usage error and of `helpIfEmpty`, from 1 to 255, in place of 2. Call it on the root. */
  usageExitCode(code: number): this;

  /** Makes a line with no subcommand an error, where it would otherwise print help. */
  subcommandRequired(): this;

  /** Accepts any unique prefix of a subcommand's name. */
  inferSubcommands(): this;

  /** Hands an unknown subcommand, and the rest of the line, to the handler as `args.externalSubcommand`. */
  externalSubcommands(
    this: InputsFirst<Passed>,
  ): Command<
    Options,
    Arguments & { externalSubcommand: { value: ExternalSubcommand | undefined; raw: never } },
    Shared,
    Prepared,
    Needs,
    Result,
    Passed
  >;

  /**
   * Gives `args` the types of a parent's options and persistent hooks: `inherits<typeof app>()`. The command can then
   * be mounted only under a parent that provides them.
   */
  inherits<Above extends Tracking>(
    this: Before<Passed, "input" | "beforeRun" | "run", "Call inherits before options, arguments and hooks"> &
      Before<Passed, "standalone", "A standalone command inherits nothing">,
  ): Command<
    Options & Above["~tracked"]["options"],
    Arguments,
    Shared & Above["~tracked"]["shared"],
    Prepared,
    Flat<Needs & Above["~tracked"]["shared"]>,
    Result,
    Passed | "inherits"
  >;

  /** Makes this command skip its ancestors' hooks, rules and options. It suits `login` or `init`. */
  standalone(
    this: Before<Passed, "inherits", "A standalone command inherits nothing">,
  ): Command<Options, Arguments, Shared, Prepared, Needs, Result, Passed | "standalone">;

  /** Adds a hook that runs first, for this command and all below it. It must return `{ ...args }`, with any additions. */
  persistentBeforeRun<
    // Hooks and subcommands declared earlier run later, so the keys they rely on must keep their types.
    Returned extends LeafArgs &
      Partial<Values<Arguments>> &
      ([Passed & ("beforeRun" | "subcommand")] extends [never] ? unknown : Flat<Shared>),
  >(
    this: Before<Passed, "run", "Declare hooks that change the args before run">,
    hook: (
      args: Flat<Partial<Values<Arguments>> & Shared & LeafArgs>,
      context: Context,
    ) => MustReturnSpreadOfArgs<Returned>,
  ): Command<Options, Arguments, PassedDown<Returned, Arguments>, Prepared, Needs, Result, Passed | "input">;

  /** Adds a hook that runs before this command's handler. It must return the args for the next step. */
  beforeRun<Returned extends ArgsObject>(
    this: Before<Passed, "run", "Declare hooks that change the args before run">,
    hook: (args: HandlerArgs<Arguments, Shared, Prepared>, context: Context) => MustReturnArgs<Returned>,
  ): Command<Options, Arguments, Shared, Flat<Returned>, Needs, Result, Passed | "beforeRun">;

  /** Sets the handler, which is called with `(args, context)`. To print what it returns, add `output`. */
  run<Returned>(
    this: Before<Passed, "run", "A command has one handler"> &
      Before<Passed, "defaultSubcommand", "A command has a handler or a default subcommand, not both">,
    handler: (args: HandlerArgs<Arguments, Shared, Prepared>, context: Context) => Returned,
  ): Command<Options, Arguments, Shared, Prepared, Needs, Awaited<Returned>, Passed | "run">;

  /** Adds a hook that runs after the handler. It gets the result, and what it returns replaces that. */
  afterRun<Returned>(
    this: AfterHandler<Passed, "Declare afterRun after run"> &
      Before<Passed, "output", "Declare afterRun before output">,
    hook: (result: Result, context: Context) => Returned,
  ): Command<Options, Arguments, Shared, Prepared, Needs, Awaited<Returned>, Passed | ResultDropped<Awaited<Returned>>>;

  /** Prints the final result as the text that `render` returns, and adds `--json`, which prints it as JSON. */
  output(
    this: AfterHandler<Passed, "Declare output after run"> &
      Before<Passed, "dropped", "Each afterRun must return the result for output to print"> &
      Before<Passed, "outputEach", "A command has output or outputEach, not both">,
    render: (result: Result, context: RenderContext<HandlerArgs<Arguments, Shared, Prepared>>) => Rendered,
  ): Command<Options, Arguments, Shared, Prepared, Needs, Result, Passed | "output">;

  /**
   * Prints each item of the iterable or async iterable that the handler returns, as it comes, as the text that `render`
   * returns. It adds `--json`, which prints each as one line of JSON. The `run` functions return the items as a list.
   */
  outputEach<
    // As a parameter of the method, this lets `root = root.subcommand(child)` compile in a loop.
    Items = EachOf<Result>[],
  >(
    this: AfterHandler<Passed, "Declare outputEach after run"> &
      Before<Passed, "output", "A command has output or outputEach, not both"> &
      HasItems<Result>,
    render: (item: EachOf<Result>, context: RenderContext<HandlerArgs<Arguments, Shared, Prepared>>) => Rendered,
  ): Command<Options, Arguments, Shared, Prepared, Needs, NoInfer<Items>, Passed | "output" | "outputEach">;
}
