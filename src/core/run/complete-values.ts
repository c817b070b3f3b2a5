// For a command with rules between options, or a run that lacks a value. Other runs never load it.
import { JSON_OUTPUT, namedInput } from "../command/flags.ts";
import type { Input } from "../command/input.ts";
import type { Level } from "../command/level.ts";
import { ARGV } from "../parse/options.ts";
import { requireValues, settleConflicts } from "../parse/rules.ts";
import { absent, toRawValue, toValue, type Values } from "../parse/value.ts";
import { isProcessStdin } from "./host.ts";
import { stopSignalOf } from "./lifetime.ts";
import { hasStandardFlag } from "./standard-flags.ts";
import type { Run } from "./state.ts";
import { flushWarnings } from "./warnings.ts";

function canPrompt(run: Run): boolean {
  const { host } = run;
  return (
    !hasStandardFlag(run, "noInput") && (!!host.answer || (host.ownsStdin && host.stdin.isTTY && host.stderr.isTTY))
  );
}

/** Applies the rules between options, asks for what can be asked for, and refuses what is still missing. */
export async function completeValues(run: Run, level: Level, values: Values): Promise<void> {
  const { host } = run;
  // Rules may name the built-in `--json`, which is not one of the args.
  const hasJson = level.hasRules && namedInput(level, "json") === JSON_OUTPUT;
  if (hasJson)
    values.set("json", run.json ? toValue(JSON_OUTPUT, toRawValue(JSON_OUTPUT, ARGV, true)) : absent(JSON_OUTPUT));
  if (level.hasRules) await settleConflicts(level, values, host, run.root);
  const unanswered: Input[] = [];
  for (const { input, origin } of values.values()) {
    if (input.spec.prompt && (!origin || origin.source === "default")) unanswered.push(input);
  }
  if (unanswered.length && canPrompt(run)) {
    requireValues(level, values, unanswered);
    await flushWarnings(run);
    const { askFor } = await import("../prompt/ask.ts");
    // Only a line of the REPL has a terminal for its stdin that is not the process's own stream.
    await askFor(unanswered, level, values, {
      host,
      signal: stopSignalOf(run.lifetime),
      readsOn: !isProcessStdin(host.stdin),
    });
  }
  requireValues(level, values);
  if (hasJson) values.delete("json");
}
