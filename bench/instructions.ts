import { succeed } from "../test/support/sandbox.ts";
import type { Place } from "./execute.ts";

const cachegrind = ["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null", "--log-fd=1"];

async function countOnce(command: string[], place: Place): Promise<number> {
  const output = await succeed([Bun.which("valgrind") ?? "valgrind", ...cachegrind, ...command], { env: {}, ...place });
  const count = /I\s+refs:\s+([\d,]+)/.exec(output)?.[1];
  if (!count) throw new Error(`cachegrind gave no count for ${command.join(" ")}\n${output}`);
  return Number(count.replaceAll(",", ""));
}

/**
 * The instructions of a program, in all its threads: the lowest count of some runs. Counts differ by about 0.01 M
 * between runs, and now and then one is 0.05 M higher.
 */
export async function instructionsOf(command: string[], runs: number, place: Place = {}): Promise<number> {
  let lowest = Number.POSITIVE_INFINITY;
  for (let run = 0; run < runs; run++) lowest = Math.min(lowest, await countOnce(command, place));
  return lowest;
}
