import type { Host } from "../../platform/host.ts";
import { wasMisdecoded } from "../../platform/process.ts";
import type { Args } from "../command/definition.ts";
import { CONFIG } from "../command/flags.ts";
import type { Input } from "../command/input.ts";
import type { Level } from "../command/level.ts";
import { loadConfig } from "../config/load.ts";
import type { Line } from "../parse/line.ts";
import { Refusal } from "../parse/problem.ts";
import { resolveValue, setArg, typedRawValues } from "../parse/resolve.ts";
import { fromEnv } from "../parse/sources.ts";
import type { RawValue, RawValues, Value, Values } from "../parse/value.ts";
import { processHost } from "./host.ts";
import type { Run } from "./state.ts";
import { warn } from "./warnings.ts";

/** Gives each input its value from the strongest source that has one, and checks them all. */
export async function resolveArgs(run: Run, line: Line, isExplaining?: true): Promise<Args> {
  const { host } = run;
  if (!line.isCall && host.env["CHEER_EXPLAIN"] && !isExplaining) return resolveAndExplain(run, line);
  const { level } = line;
  const needsMore = line.hasFiles || level.hasRules || level.flags.get("--config") === CONFIG;
  const rawValues = needsMore ? await gatherRawValues(run, line) : typedRawValues(line);

  const args: Args = {};
  const values: Values = new Map();
  run.values = values;
  let isComplete = !level.hasRules;
  for (const input of level.inputs) {
    const { name, spec } = input;
    const raw = rawValues.get(name) ?? (spec.env === undefined ? undefined : fromEnv(input, host));
    if (raw && (line.mayBeMisdecoded || (spec.env !== undefined && host.env[spec.env]?.includes("\ufffd"))))
      noteMisdecoded(run, input, raw);
    const resolved = raw && spec.merge ? resolveMerged(run, input, raw) : resolveValue(input, raw, host, run.root);
    const value = "input" in resolved ? resolved : await resolved;
    values.set(name, value);
    setArg(args, name, value.value);
    if (!value.given && (spec.required || spec.prompt)) isComplete = false;
  }
  if (level.definition.externalSubcommands) args["externalSubcommand"] = line.external;
  const isDone = isComplete && !level.hasValidators && !level.mayWarn && !line.wordWithOddDash && !run.warnings.length;
  return isDone ? args : await finishArgs(run, line, args, isComplete);
}

async function resolveAndExplain(run: Run, line: Line): Promise<Args> {
  return (await import("./explain.ts")).explaining(run, line, () => resolveArgs(run, line, true));
}

async function resolveMerged({ host, config }: Run, option: Input, strongest: RawValue): Promise<Value> {
  const { partsOf, resolveParts } = await import("../config/merge.ts");
  return resolveParts(option, partsOf(option, strongest, host, config?.get(option.name)));
}

/** The typed values, plus those that need an `await`: `--name-file`, config files and implied values. */
async function gatherRawValues(run: Run, line: Line): Promise<RawValues> {
  const { host } = run;
  const { level } = line;
  if (line.hasFiles) await (await import("./value-files.ts")).readValueFiles(line, host);
  const rawValues = typedRawValues(line);
  const chosen = rawValues.get(CONFIG.name)?.groups[0]?.[0] as string | undefined;
  const reading =
    level.flags.get("--config") === CONFIG ? loadConfig(level, chosen, host, run.warnings, host) : undefined;
  const config = reading && (await reading);
  run.config = config;
  if (level.hasRules && hasImplies(level)) {
    addUntyped(rawValues, level, host, config);
    // This may drop a typed option that an implied one overrides, and a weaker source then counts again.
    (await import("../parse/implies.ts")).addImplied(line, rawValues, run.warnings);
  }
  if (config) addUntyped(rawValues, level, host, config);
  return rawValues;
}

function hasImplies({ inputs }: Level): boolean {
  for (const { spec } of inputs) if (spec.implies) return true;
  return false;
}

/** For each input that has no raw value yet, adds that of its variable, or else that of the config files. */
function addUntyped(rawValues: Map<string, RawValue>, level: Level, host: Host, config: RawValues | undefined): void {
  for (const input of level.inputs) {
    const raw = rawValues.get(input.name) ?? fromEnv(input, host) ?? config?.get(input.name);
    if (raw) rawValues.set(input.name, raw);
  }
}

/** Applies the rules and asks for what is missing, runs each command's `validate` functions, and prints any warnings. */
async function finishArgs(run: Run, line: Line, args: Args, isComplete: boolean): Promise<Args> {
  const { level } = line;
  const values = run.values as Values;
  if (!isComplete) {
    await (await import("./complete-values.ts")).completeValues(run, level, values);
    for (const { input, value } of values.values()) setArg(args, input.name, value);
  }
  for (const { definition } of level.chain) {
    for (const validate of definition.validators) {
      const message = await validate(args);
      if (typeof message === "string") throw new Refusal({ kind: "validation", message });
    }
  }
  if (level.mayWarn || line.wordWithOddDash || run.warnings.length) await warn(run, line, values);
  return args;
}

function noteMisdecoded({ host, warnings }: Run, input: Input, { origin, groups }: RawValue): void {
  const { source } = origin;
  if (host !== processHost || (source !== "argv" && source !== "env")) return;
  const suspects = groups
    .flat()
    .map((item) => String(item))
    .filter((item) => item.includes("\ufffd"));
  if (suspects.length && wasMisdecoded(suspects, source)) warnings.push({ kind: "misdecoded", input, origin });
}
