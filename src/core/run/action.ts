import type { Line } from "../parse/line.ts";
import { resolveValue, typedRawValues } from "../parse/resolve.ts";
import { settleConflicts } from "../parse/rules.ts";
import { toValue, type Value, type Values } from "../parse/value.ts";
import { createContext } from "./context.ts";
import type { Run } from "./state.ts";
import { readValueFiles } from "./value-files.ts";
import { flushWarnings, warn } from "./warnings.ts";

/**
 * Runs the `action` of the first option on a line that has one and is not turned off. Gives whether there was one.
 * Only what was typed is checked, so that a missing value or a broken config file cannot stand in its way.
 */
export async function runAction(run: Run, line: Line): Promise<boolean> {
  const { level, uses } = line;
  if (line.hasFiles) await readValueFiles(line, run.host);
  const typed = typedRawValues(line);
  const isOn = (name: string): boolean => {
    const option = level.options.get(name);
    const raw = typed.get(name);
    return !!option?.spec.action && !!raw && toValue(option, raw).given;
  };
  const first = [...uses.keys()].find(isOn);
  if (first === undefined) return false;

  const values: Values = new Map();
  run.values = values;
  for (const input of level.inputs) {
    const raw = typed.get(input.name);
    if (raw) values.set(input.name, await resolveValue(input, raw, run.host));
  }
  if (level.hasRules) await settleConflicts(level, values, run.host, run.root);
  await warn(run, line, values);

  const { input, value } = values.get(first) as Value;
  await input.spec.action?.(value as never, createContext(run, level.path));
  await flushWarnings(run);
  return true;
}
