import { strict as assert } from "node:assert";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execute, millisecondsOf } from "./execute.ts";
import type { Suite } from "./settings.ts";
import { median } from "./statistics.ts";
import { markdownTable } from "./table.ts";
import { createCheer } from "./workspace.ts";

const MOST_ROUNDS = 3;

/** The milliseconds of each step, and their total. The folder is outside the checkout, so `new` also runs `git init`. */
function timeSteps(template: string): number[] {
  const cwd = mkdtempSync(join(tmpdir(), "cheer-bench-"));
  try {
    const times = [
      [createCheer, "new", ".", "--template", template, "--name", "app"],
      [process.execPath, "test"],
      [process.execPath, "run", "build"],
    ].map((step) => millisecondsOf(step, { cwd, env: process.env }));
    assert.match(execute([join(cwd, "dist/app"), "--help"]).stdout, /Usage: app/);
    return [...times, times.reduce((sum, time) => sum + time)];
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** The time from an empty folder to a tested binary, for the templates that build one. */
export const firstBinary: Suite = function* ({ rounds }) {
  const length = Math.min(rounds, MOST_ROUNDS);
  const rows = ["greeter", "devtool"].map((template) => {
    // The first time only warms the caches.
    const steps = timeSteps(template);
    const runs = Array.from({ length }, () => timeSteps(template));
    return [template, ...steps.map((_, step) => (median(runs.map((run) => run[step] as number)) / 1000).toFixed(2))];
  });
  const table = markdownTable(["Template", "`create-cheer new`", "`bun test`", "`bun run build`", "Total"], rows);
  yield `Seconds from an empty folder to a tested binary, with a warm cache; the median of ${length}\n\n${table}`;
};
