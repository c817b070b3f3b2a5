import { rootLevel } from "../command/create-level.ts";
import { printsResult, type Step } from "../command/definition.ts";
import { JSON_OUTPUT } from "../command/flags.ts";
import { checked } from "../command/level.ts";
import { convert } from "../parse/convert.ts";
import { type Line, optionalValues } from "../parse/line.ts";
import { ARGV } from "../parse/options.ts";
import { Refusal } from "../parse/problem.ts";
import { scan } from "../parse/scan.ts";
import { resolveArgs } from "./args.ts";
import { createContext } from "./context.ts";
import { type Handled, runSteps } from "./hooks.ts";
import { otherReaderOf } from "./reader.ts";
import type { Run } from "./state.ts";
import { flushWarnings } from "./warnings.ts";

/**
 * Takes a line through every stage: route, resolve values, check rules, hooks and handler.
 * Gives nothing if it printed help or the version or ran an action instead, and throws a `Refusal` at a user's mistake.
 */
export async function dispatch(run: Run): Promise<Handled | undefined> {
  const line = await (otherReaderOf(run.root)?.read(run) ?? scan(checked(rootLevel(run.root)), run.argv));
  if (!line) return undefined;
  run.line = line;
  if (line.request) return answerRequest(run, line);
  if (!isPlain(line) && (await settleLine(run, line))) return undefined;

  const { handler, subcommandRequired, hostsCalls } = line.level.definition;
  if (!handler || (subcommandRequired && !line.external && !line.words.length)) return handleMissingCommand(run, line);
  return await (hostsCalls ? runHost(run, line, handler) : runCommand(run, line));
}

/** Whether a line goes straight to its command. Most do, and so never compile `settleLine`. */
function isPlain({ uses, level, problem, badCommand, leftAtOption, renamed, hasAction }: Line): boolean {
  const { helpIfEmpty, defaultSubcommand } = level.definition;
  const isOdd = problem || badCommand || leftAtOption || renamed || hasAction || helpIfEmpty || defaultSubcommand;
  return !isOdd && !uses.has(JSON_OUTPUT.name);
}

/** Refuses a line with a mistake, and does what it asks for before its command. Gives whether an action ran. */
async function settleLine(run: Run, line: Line): Promise<boolean> {
  if (line.uses.has(JSON_OUTPUT.name)) run.json = wantsJson(line);
  const problem = line.problem ?? line.badCommand;
  if (line.leftAtOption) await (await import("../parse/default-command.ts")).warnOfMissedCommand(line, run.warnings);
  if (line.renamed) run.warnings.push(...line.renamed.values());
  if (problem) throw new Refusal(problem);
  if (line.hasAction && (await (await import("./action.ts")).runAction(run, line))) return true;
  await endLine(line);
  return false;
}

/** Runs a command such as `mcp`, which runs other commands. Args, hooks and rules apply to those, not to it. */
async function runHost(run: Run, { level }: Line, handler: Step): Promise<Handled> {
  const context = createContext(run, level.path);
  return { result: await handler({}, context), args: {}, context };
}

/** The stages after routing. A call over MCP starts here, with a line that was made from its data. */
export async function runCommand(run: Run, line: Line): Promise<Handled> {
  const args = await resolveArgs(run, line);
  const context = createContext(run, line.level.path);
  const handled = await runSteps(line.level, args, context, run.lifetime);
  if (run.json) await flushWarnings(run);
  return handled;
}

/** Enters the default subcommands that a line stops at, and refuses an empty one that `helpIfEmpty` forbids. */
async function endLine(line: Line): Promise<void> {
  for (;;) {
    const { helpIfEmpty, defaultSubcommand } = line.level.definition;
    if (helpIfEmpty && line.enteredAt === line.argv.length) throw new Refusal({ kind: "empty-line" });
    if (defaultSubcommand === undefined) return;
    await (await import("../parse/default-command.ts")).enterDefault(line, line.argv.length);
  }
}

function wantsJson({ uses, level }: Line): boolean {
  return (
    printsResult(level.definition) && convert(JSON_OUTPUT, ARGV, uses.get(JSON_OUTPUT.name)?.at(-1)?.values[0]) === true
  );
}

/** Prints help or the version, which win over every mistake but an unknown command. */
async function answerRequest({ host, prog }: Run, { request, level, badCommand }: Line): Promise<undefined> {
  if (badCommand) throw new Refusal(badCommand);
  if (typeof request === "object") {
    const { prose } = await import("../text/escape.ts");
    host.stdout.write(prose(request.bare ? `${request.number}\n` : `${request.name} ${request.number}\n`));
  } else {
    const { printHelp } = await import("../help/help.ts");
    await printHelp(level, prog, request === "long-help", host.stdout, host.env);
  }
}

/** Deals with a line that stops at a command which only leads to others. */
function handleMissingCommand(run: Run, line: Line): Promise<undefined> {
  const word = line.words[0];
  if (word !== undefined) throw new Refusal({ kind: "unexpected-argument", word });
  // In `app --tags a build`, `--tags` may have taken `build` as a value. Help and exit 0 would hide that.
  const isSwallowed = optionalValues(line).some(([value]) => line.level.children.has(value));
  if (isSwallowed || line.level.definition.subcommandRequired) throw new Refusal({ kind: "missing-command" });
  return answerRequest(run, line);
}
