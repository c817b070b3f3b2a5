// What Cheer reads of commander, from version 9 on. commander has no public way to ask for most of it, so the tests run
// on the oldest and the newest version.

/** A `Command` of commander 9 or later, or of `@commander-js/extra-typings`. */
export interface CommanderProgram {
  /** The program's name. */
  name(): string;
  /** Runs a line. */
  parseAsync(argv?: string[]): Promise<unknown>;
}

/** What commander's options and arguments share. */
export interface CommanderInput {
  name(): string;
  readonly description: unknown;
  /** For an option, whether it needs a value. */
  readonly required: boolean;
  readonly variadic: boolean;
  readonly defaultValue: unknown;
  readonly defaultValueDescription?: unknown;
  readonly argChoices?: readonly unknown[] | undefined;
  readonly parseArg?: unknown;
}

export interface CommanderOption extends CommanderInput {
  attributeName(): string;
  readonly flags: string;
  /** `-x`, or else `-ws` before version 13, or a second long flag. */
  readonly short?: string | undefined;
  readonly long?: string | undefined;
  readonly optional: boolean;
  readonly mandatory: boolean;
  readonly negate: boolean;
  readonly hidden: boolean;
  readonly presetArg?: unknown;
  readonly envVar?: string | undefined;
  readonly conflictsWith?: readonly string[];
  readonly implied?: Readonly<Record<string, unknown>> | undefined;
  readonly helpGroupHeading?: string | undefined;
}

/** What a listener for help gets. */
export interface HelpEvent {
  readonly command: CommanderCommand;
  readonly error: boolean;
  write(text: string): void;
}

export interface CommanderCommand {
  name(): string;
  aliases(): string[];
  description(): unknown;
  version(): unknown;
  parseAsync(argv: readonly string[], options?: { from: "user" }): Promise<unknown>;
  error(message: string, options: { code: string }): never;
  createOption(flags: string, description?: string): CommanderOption;
  on(event: string, listener: (event: HelpEvent) => void): unknown;
  off(event: string, listener: (event: HelpEvent) => void): unknown;
  readonly parent: CommanderCommand | null;
  emit(event: string, details: HelpEvent): unknown;
  listenerCount(event: string): number;
  readonly commands: readonly CommanderCommand[];
  readonly options: readonly CommanderOption[];
  readonly registeredArguments?: readonly CommanderInput[];
  /** Since version 9. */
  readonly optsWithGlobals?: unknown;
  /** Since version 13, which can parse more than once. */
  readonly restoreStateBeforeParse?: unknown;

  _parseCommand(operands: string[], unknown: string[]): unknown;
  _hidden: boolean;
  _executableHandler: boolean;
  _optionValues: Record<string, unknown>;
  _optionValueSources: Record<string, unknown>;
  readonly _actionHandler: unknown;
  readonly _args: readonly CommanderInput[];
  readonly _argsDescription?: Readonly<Record<string, string>> | undefined;
  readonly _allowExcessArguments: boolean;
  readonly _allowUnknownOption: boolean;
  readonly _combineFlagAndOptionalValue: boolean;
  readonly _defaultCommandName: string | null;
  readonly _enablePositionalOptions: boolean;
  readonly _passThroughOptions: boolean;
  readonly _helpGroupHeading?: string | undefined;
  readonly _summary?: unknown;
  readonly _usage?: string;
  readonly _versionOptionName?: string;
  readonly _addImplicitHelpCommand?: boolean | undefined;

  // Since version 12.
  _getHelpOption?(): CommanderOption | null;
  readonly _helpCommand?: CommanderCommand | undefined;
  // Before it.
  readonly _hasHelpOption?: boolean;
  readonly _helpFlags?: string;
  readonly _helpDescription?: string;
  readonly _helpCommandName?: string;
  readonly _helpCommandDescription?: string;
}

/** The subcommand that a word names. Of two with one name, the first counts. */
export function findCommand({ commands }: CommanderCommand, word: string | undefined): CommanderCommand | undefined {
  for (const child of word ? commands : []) {
    if (child.name() === word || child.aliases().includes(word as string)) return child;
  }
  return undefined;
}

export function helpOptionOf(command: CommanderCommand): CommanderOption | undefined {
  if (command._getHelpOption) return command._getHelpOption() ?? undefined;
  return command._hasHelpOption ? command.createOption(`${command._helpFlags}`, command._helpDescription) : undefined;
}

/** The name of the command that commander adds to print help, if it adds one here. */
export function helpCommandOf(command: CommanderCommand): string | undefined {
  const { _addImplicitHelpCommand, commands, _actionHandler, _helpCommand, _helpCommandName = "help" } = command;
  const name = _helpCommand?.name() ?? _helpCommandName;
  const isAdded = _addImplicitHelpCommand ?? (commands.length > 0 && !_actionHandler && !findCommand(command, "help"));
  return isAdded && !findCommand(command, name) ? name : undefined;
}
