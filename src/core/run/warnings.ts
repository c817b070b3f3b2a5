import type { Line } from "../parse/line.ts";
import type { Values } from "../parse/value.ts";
import { warningsOf } from "../parse/warnings.ts";
import type { Run } from "./state.ts";

export async function warn(run: Run, line: Line, values: Values): Promise<void> {
  run.warnings.push(...warningsOf(line, values));
  // With `--json`, a failure prints one object that includes the warnings, so they are held until the run ends.
  if (!run.json) await flushWarnings(run);
}

export async function flushWarnings(run: Run): Promise<void> {
  if (!run.warnings.length) return;
  const { printWarnings } = await import("./report.ts");
  printWarnings(run);
}
