export { command } from "./core/command/builder.ts";
export { check } from "./core/command/check.ts";
export type { Context, Source } from "./core/command/context.ts";
export type { CliErrorOptions, UsageErrorKind, UsageErrorOptions } from "./core/command/errors.ts";
export { CliError, DefinitionError, UsageError } from "./core/command/errors.ts";
export type { AnyCommand, RootCommand } from "./core/command/mountable.ts";
export type {
  ArgumentSpec,
  Candidate,
  Completer,
  ConfigSpec,
  GroupSpec,
  OptionSpec,
  Summary,
} from "./core/command/spec.ts";
export type { CommandTree, GroupTree, InputTree } from "./core/command/tree.ts";
export { tree } from "./core/command/tree.ts";
export type { ArgsOf, Command, ExternalSubcommand } from "./core/command/types.ts";
export type { MainOptions } from "./core/run/main.ts";
export { main } from "./core/run/main.ts";
export type { RunOptions } from "./core/run/run.ts";
export { run } from "./core/run/run.ts";
export type { Env, InputStream, OutputStream } from "./platform/host.ts";
