/** The times of one program, in a list for each of its copies. */
export type Samples = number[][];

const RESAMPLES = 1000;

/** With fewer times than this, an interval means little. */
export const FEWEST_RUNS = 24;

function quantile(values: number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(values.length * share)] as number;
}

export const median = (values: number[]): number => quantile(values, 0.5);

const resample = <Item>(items: Item[]): Item[] =>
  items.map(() => items[Math.floor(Math.random() * items.length)] as Item);

/**
 * The ratio of two medians, with its 95% bootstrap interval. The copies are resampled as well as their times, since a
 * copy that lies badly in memory is slow in every run.
 */
export function ratioOf(samples: Samples, base: Samples): { ratio: number; low: number; high: number } {
  const draw = (copies: Samples): number => median(resample(copies).flatMap(resample));
  const ratios = Array.from({ length: RESAMPLES }, () => draw(samples) / draw(base));
  return {
    ratio: median(samples.flat()) / median(base.flat()),
    low: quantile(ratios, 0.025),
    high: quantile(ratios, 0.975),
  };
}
