/** The section of the manual that explains each public name. A member is written with its type, as `Command.run`. */
const sections = {
  "options-and-arguments.md": "command Command Command.option Command.argument",
  "options-and-arguments.md#keys": "OptionSpec ArgumentSpec",
  "options-and-arguments.md#types": "OptionSpec.type",
  "options-and-arguments.md#pairs-negations-and-optional-values":
    "OptionSpec.keyValue OptionSpec.negatable OptionSpec.defaultMissingValue OptionSpec.requireEquals",
  "options-and-arguments.md#the-rest-of-the-line": "ArgumentSpec.trailing ArgumentSpec.last",
  "options-and-arguments.md#keeping-the-flags-that-users-know": `OptionSpec.long OptionSpec.hiddenAliases
    OptionSpec.deprecatedAliases OptionSpec.negativeShort OptionSpec.flatten OptionSpec.valueTerminator`,
  "options-and-arguments.md#passing-unknown-options-on": "ArgumentSpec.allowHyphenValues",
  "options-and-arguments.md#options-that-do-something": "OptionSpec.action",
  "options-and-arguments.md#sharing-options": "Command.include",
  "subcommands.md": "Command.subcommand",
  "subcommands.md#types-across-files": "Command.inherits AnyCommand RootCommand",
  "subcommands.md#options-across-levels": "OptionSpec.global",
  "subcommands.md#which-command-runs": `Command.aliases Command.hiddenAliases Command.deprecatedAliases
    Command.inferSubcommands Command.externalSubcommands
    Command.subcommandRequired Command.helpIfEmpty ExternalSubcommand`,
  "subcommands.md#a-default-subcommand": "Command.defaultSubcommand",
  "subcommands.md#lazy-commands": "Summary",
  "subcommands.md#standalone-commands": "Command.standalone",
  "subcommands.md#mistakes-in-a-tree": "check DefinitionError tree CommandTree",
  "validation-and-rules.md#one-value":
    "OptionSpec.choices OptionSpec.choiceAliases OptionSpec.min OptionSpec.max OptionSpec.parse OptionSpec.schema OptionSpec.validate",
  "validation-and-rules.md#rules-between-options": `Command.group GroupSpec OptionSpec.conflictsWith OptionSpec.requires
    OptionSpec.requiredUnless OptionSpec.requiredUnlessAll OptionSpec.requiredIf OptionSpec.requiredIfAll
    OptionSpec.implies OptionSpec.overrides`,
  "validation-and-rules.md#several-values-together": "Command.validate",
  "lifecycle-hooks.md": "Command.persistentBeforeRun Command.beforeRun Command.run Command.afterRun ArgsOf",
  "lifecycle-hooks.md#the-context": "Context Source Env InputStream OutputStream",
  "lifecycle-hooks.md#cleanup": "Context.defer",
  "lifecycle-hooks.md#main-and-run": "main run MainOptions RunOptions",
  "config-files.md": "Command.config ConfigSpec",
  "config-files.md#files-that-the-user-did-not-write": "OptionSpec.config",
  "config-files.md#paths-and-lists": "OptionSpec.path OptionSpec.merge",
  "config-files.md#a-schema-for-editors": "configSchema",
  "prompts.md": "OptionSpec.prompt",
  "secrets.md": "OptionSpec.secret OptionSpec.fromFile",
  "help-and-errors.md#help": `Command.about Command.longAbout Command.beforeHelp Command.afterHelp Command.usage
    Command.afterLongHelp Command.usageExitCode Command.example Command.version Command.propagateVersion Command.hide Command.deprecated Command.displayOrder
    Command.helpHeading OptionSpec.help OptionSpec.longHelp OptionSpec.valueName OptionSpec.valueNames
    OptionSpec.choiceHelp OptionSpec.defaultHelp OptionSpec.helpHeading OptionSpec.displayOrder OptionSpec.hide
    OptionSpec.deprecated OptionSpec.longHelpOnly`,
  "help-and-errors.md#usage-errors": "UsageError UsageErrorKind UsageErrorOptions",
  "help-and-errors.md#failures": "CliError CliErrorOptions",
  "help-and-errors.md#reference-pages": "markdown manPages ReferenceOptions ManOptions",
  "output.md#printing-a-result": "Command.output Context.json",
  "output.md#item-by-item": "Command.outputEach",
  "pipes-and-signals.md#input": "Context.stdin",
  "pipes-and-signals.md#signals": "Context.signal",
  "kit.md#standard-flags": "standardFlags",
  "kit.md#logging-and-colour": "logger Logger style Style",
  "kit.md#progress": "progress ProgressOptions Task",
  "kit.md#questions": "ask AskSpec confirm",
  "files-and-programs.md#reading-a-file-or-stdin": "input Input",
  "files-and-programs.md#tables": "table TableColumn TableOptions",
  "files-and-programs.md#running-a-program": "exec ExecOptions ExecResult",
  "files-and-programs.md#an-apps-folders": "folders Folders",
  "files-and-programs.md#the-commands-help": "helpText",
  "testing.md#in-process": "test/run TestOptions TestResult",
  "testing.md#against-the-binary": "compile CompileOptions spawn SpawnOptions SpawnResult",
  "completion.md": "completion/default completionScript ScriptOptions Shell",
  "completion.md#custom-completers": "OptionSpec.complete Completer Candidate",
  "completion.md#testing": "complete CompleteOptions Completion",
  "repl.md": "repl/default repl ReplOptions",
  "mcp.md": "mcp/default Command.effect",
  "mcp.md#a-skill-for-agents-with-a-shell": "skill",
  "building.md#from-code": "build BuildOptions BuildEvent BuiltFile",
  "building.md#targets": "Target",
  "commander.md": "fromCommander CommanderProgram",
  "updating.md": "updateCommand UpdateOptions",
  "updating.md#the-notice": "updateNotice UpdateNoticeOptions",
};

/** By name. A name that two entry points export starts with its entry point, as `test/run`. */
export const pageOf = new Map(
  Object.entries(sections).flatMap(([link, names]) => names.split(/\s+/).map((name) => [name, link])),
);
