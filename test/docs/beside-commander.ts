// Runs a line on commander and on Cheer, and gives each outcome in one form: `{ values }`, `{ prints }` or `{ exitCode }`.
import { Command, CommanderError } from "commander";
import { run } from "create-cheer/test";

/** Splits a line as a shell would, with its leading `NAME=value` words as variables. */
function split(line) {
  const argv = line.split(" ").filter(Boolean);
  const env = {};
  while (/^[A-Z_]+=/.test(argv[0] ?? "")) {
    const [name, value] = argv.shift().split("=");
    env[name] = value;
  }
  return { argv, env };
}

/** Stands for the action of a parent. Commands with no subcommands get one anyway. */
export const runnable = (program) => Object.assign(program, { isRunnable: true });

function valuesOf(command) {
  const declared = command.registeredArguments;
  const values = command.optsWithGlobals();
  for (const [index, argument] of declared.entries()) {
    if (command.processedArgs[index]?.length) values[argument.name()] = command.processedArgs[index];
  }
  const rest = declared.at(-1)?.variadic ? [] : command.args.slice(declared.length);
  return { ...values, ...(rest.length && { rest }), ...(command.parent && { command: command.name() }) };
}

/** `declare` gets a new program, and a function that prints a line. */
export function onCommander(declare, line) {
  const { argv, env } = split(line);
  let prints = "";
  let values: object | undefined;
  const write = (text) => (prints += text);
  function watch(command) {
    command.exitOverride().configureOutput({ writeOut: write, writeErr() {} });
    if (command.isRunnable || !command.commands.length) {
      command.action(() => {
        values = valuesOf(command);
      });
    }
    for (const child of command.commands) watch(child);
  }
  const program = new Command("app");
  declare(program, (text) => write(`${text}\n`));
  watch(program);
  Object.assign(process.env, env);
  try {
    program.parse(argv, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode) return { exitCode: error.exitCode };
  } finally {
    for (const name in env) delete process.env[name];
  }
  return { ...(values && { values }), ...(prints && { prints }) };
}

/** Adds a handler that returns the values that have a source, as `change` leaves them. */
export const ported = (built, change = (_args, _context) => ({})) =>
  built.run((args, context) => ({
    ...Object.fromEntries(Object.entries(args).filter(([name]) => context.source(name))),
    ...(context.path.length && { command: context.path.at(-1) }),
    ...change(args, context),
  }));

export async function onCheer(root, line) {
  const { argv, env } = split(line);
  const { exitCode, stdout, error, return: values } = await run(root.usageExitCode(1), argv, { env });
  // A mistake in a port must not pass for a refusal.
  if (error && !["UsageError", "CliError"].includes(error.name)) throw error;
  return exitCode ? { exitCode } : { ...(values && { values }), ...(stdout && { prints: stdout }) };
}
