import type { Context } from "../command/context.ts";
import type { Args } from "../command/definition.ts";
import { CONFIG, JSON_OUTPUT } from "../command/flags.ts";
import type { Input } from "../command/input.ts";
import { checked, rootLevel } from "../command/level.ts";
import { convert } from "../parse/convert.ts";
import type { Line } from "../parse/line.ts";
import { ARGV } from "../parse/options.ts";
import { Refusal } from "../parse/problem.ts";
import { configFile, requireValues, resolveValues, typedSupplies, validatedArgs } from "../parse/resolve.ts";
import { scan } from "../parse/scan.ts";
import type { Supply } from "../parse/value.ts";
import { warningsOf } from "../parse/warnings.ts";
import { createContext } from "./context.ts";
import { runSteps } from "./hooks.ts";
import type { Run } from "./state.ts";

/** What a handler gave, and the context it had. */
export interface Handled {
  readonly result: unknown;
  readonly context: Context;
}

/**
 * Takes a line through every stage: route, resolve values, check rules, hooks and handler.
 * Gives nothing if it printed help or the version instead, and throws a `Refusal` at a user's mistake.
 */
export async function dispatch(run: Run): Promise<Handled | undefined> {
  const line = await scan(checked(rootLevel(run.root)), run.argv);
  const { level, request } = line;
  const { definition } = level;
  run.line = line;
  if (!request && definition.output) run.json = wantsJson(line);

  const problem = request ? line.lost : (line.problem ?? line.lost);
  if (problem) throw new Refusal(problem);
  if (typeof request === "object") {
    run.host.stdout.write(`${request.name} ${request.number}\n`);
    return undefined;
  }
  if (!request && !line.external && !line.words.length && definition.subcommandRequired) {
    throw new Refusal({ kind: "missing-command" });
  }
  if (request || !definition.handler) {
    if (!request && line.words[0] !== undefined)
      throw new Refusal({ kind: "unexpected-argument", word: line.words[0] });
    const { printHelp } = await import("../help/help.ts");
    await printHelp(level, run.prog, request === "long-help", run.host.stdout, run.host.env);
    return undefined;
  }

  const args = await resolveArgs(run, line);
  const context = createContext(run, level);
  return { result: await runSteps(level, args, context, run.lifetime), context };
}

function wantsJson(line: Line): boolean {
  const use = line.uses.get(JSON_OUTPUT.name)?.at(-1);
  return use !== undefined && convert(JSON_OUTPUT, ARGV, use.values[0]) === true;
}

async function resolveArgs(run: Run, line: Line): Promise<Args> {
  const { host, warnings } = run;
  const { level } = line;
  const typed = typedSupplies(line);
  let config: ReadonlyMap<string, Supply> | undefined;
  if (level.flags.get(CONFIG.name) === CONFIG) {
    const { loadConfig } = await import("../config/load.ts");
    config = await loadConfig(level, configFile(typed), host, warnings);
  }
  const values = await resolveValues(level, typed, config, host);
  run.values = values;

  const unanswered: Input[] = [];
  for (const { input, origin } of values.values()) {
    if (input.spec.prompt && (!origin || origin.source === "default")) unanswered.push(input);
  }
  if (unanswered.length && host.ownsStdin && host.stdin.isTTY && host.stderr.isTTY) {
    requireValues(level, values, unanswered);
    await flushWarnings(run);
    const { askFor } = await import("../prompt/ask.ts");
    await askFor(unanswered, level, values);
  }
  requireValues(level, values);
  const args = await validatedArgs(line, values);
  warnings.push(...warningsOf(line, values));
  if (warnings.length) await flushWarnings(run);
  return args;
}

async function flushWarnings(run: Run): Promise<void> {
  const { printWarnings } = await import("./report.ts");
  await printWarnings(run);
}
