import { canBeOff } from "../command/flags.ts";
import { areRivals } from "../command/rules.ts";
import { convert } from "./convert.ts";
import type { Line, Use } from "./line.ts";
import { ARGV } from "./options.ts";

/** Whether an option's uses leave it not given, as `--no-force` and `--force=false` do. Rules then pass it over. */
export function isTurnedOff(uses: readonly Use[]): boolean {
  const { option, values, raw } = uses[uses.length - 1] as Use;
  if (raw?.isEmpty) return true;
  if (option.depth || !canBeOff(option)) return false;
  const value = raw ? raw.groups[0]?.[0] : values[0];
  try {
    return value === false || (option.type === "boolean" && convert(option, ARGV, value) === false);
  } catch {
    return false;
  }
}

/** Forgets each use of an option that came before one which overrides it, or which it overrides. */
export function dropOverridden({ uses, level }: Line): void {
  const given = [...uses.values()].filter((own) => !isTurnedOff(own)).map((own) => own[own.length - 1] as Use);
  for (const { option } of given) {
    const rivals = given.filter((other) => areRivals(level, option, other.option));
    if (!rivals.length) continue;
    const latest = Math.max(...rivals.map(({ order }) => order));
    const kept = (uses.get(option.name) as Use[]).filter(({ order }) => order > latest);
    if (kept.length) uses.set(option.name, kept);
    else uses.delete(option.name);
  }
}
