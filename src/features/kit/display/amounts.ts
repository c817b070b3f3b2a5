const BYTE_UNITS = ["B", "kB", "MB", "GB", "TB", "PB"];

function powerOf(bytes: number): number {
  return Math.min(Math.max(Math.floor(Math.log10(bytes / 0.99995) / 3), 0), BYTE_UNITS.length - 1);
}

function scaled(bytes: number, power: number): string {
  return (bytes / 1000 ** power).toFixed(power ? 1 : 0);
}

/** `12`, `12/40 files` or `1.5/20.0 MB`. */
export function amountText(done: number, total: number | undefined, unit: string | undefined): string {
  const numbers = total === undefined ? [done] : [done, total];
  if (unit !== "bytes") return `${numbers.map((one) => Math.floor(one)).join("/")}${unit ? ` ${unit}` : ""}`;
  const power = powerOf(total ?? done);
  return `${numbers.map((one) => scaled(one, power)).join("/")} ${BYTE_UNITS[power]}`;
}

/** `3.5/s`, `12.0k/s` or `1.5 MB/s`. */
export function rateText(perSecond: number, unit: string | undefined): string {
  if (unit === "bytes") return `${amountText(perSecond, undefined, unit)}/s`;
  if (perSecond < 1000) return `${perSecond.toFixed(perSecond < 10 ? 1 : 0)}/s`;
  const power = powerOf(perSecond);
  return `${scaled(perSecond, power)}${" kMGTP"[power]}/s`;
}

/** `8s`, `2m05s` or `1h20m`. */
export function durationText(seconds: number): string {
  const pair = (large: number, unit: string, rest: string): string =>
    `${Math.floor(large / 60)}${unit}${`${large % 60}`.padStart(2, "0")}${rest}`;
  if (seconds < 60) return `${seconds}s`;
  if (seconds < 3600) return pair(seconds, "m", "s");
  return seconds < 360_000 ? pair(Math.floor(seconds / 60), "h", "m") : ">99h";
}
