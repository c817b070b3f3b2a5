import type { Figures } from "./measure.ts";
import { FEWEST_RUNS, median, ratioOf, type Samples } from "./statistics.ts";

export function markdownTable(head: string[], rows: string[][]): string {
  const rule = head.map((_, index) => (index ? "---:" : "---"));
  return [head, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function wallRatio(row: Figures, base: Figures | undefined): string {
  if (!base) return "–";
  if (row === base) return "1.00";
  return ratioText(row.times, base.times);
}

/** The ratio of two medians, with its interval if there are times enough. */
export function ratioText(times: Samples, base: Samples): string {
  const { ratio, low, high } = ratioOf(times, base);
  if (times.flat().length < FEWEST_RUNS) return ratio.toFixed(2);
  return `${ratio.toFixed(2)} (${low.toFixed(2)}–${high.toFixed(2)})`;
}

const quotient = (count: number | undefined, base: number | undefined): string =>
  count && base ? (count / base).toFixed(2) : "–";

/** A titled table of figures, each also against the first row's. Wall time is against Cheer's too. */
export function tableOf(title: string, figures: Figures[]): string {
  const [floor] = figures as [Figures];
  const cheer = figures.find(({ label }) => label === "cheer");
  const columns: [head: string, cell: (row: Figures) => string][] = [
    ["Program", ({ label }) => label],
    ["Runs", ({ times }) => `${times.flat().length}`],
    ["ms", ({ times }) => median(times.flat()).toFixed(1)],
    [`× ${floor.label}`, (row) => wallRatio(row, floor)],
    ["× cheer", (row) => wallRatio(row, cheer)],
    ["M instructions", ({ instructions }) => quotient(instructions, 1e6)],
    [`× ${floor.label}`, ({ instructions }) => quotient(instructions, floor.instructions)],
    [`MB over ${floor.label}`, ({ kilobytes }) => ((kilobytes - floor.kilobytes) / 1024).toFixed(1)],
  ];
  const filled = columns
    .map(([head, cell]) => ({ head, cells: figures.map(cell) }))
    .filter(({ cells }) => cells.some((cell) => cell !== "–"));
  const head = filled.map(({ head }) => head);
  const rows = figures.map((_, index) => filled.map(({ cells }) => cells[index] as string));
  return `${title}\n\n${markdownTable(head, rows)}`;
}
