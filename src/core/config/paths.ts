// The values of an option with `path`.
import { resolve } from "../../platform/file-system.ts";
import { startsAtHome } from "../../platform/host.ts";
import type { Input } from "../command/input.ts";
import type { RawValue } from "../parse/value.ts";
import { isAbsolute } from "./locate.ts";

/** Resolves each path that a file in `folder` gives. What is not text, or is no pair, is left for conversion. */
export function withPathsResolved(input: Input, raw: RawValue, folder: string, home: string | undefined): RawValue {
  const { valueDelimiter, keyValue } = input.spec;
  const resolvePath = (path: unknown): unknown => {
    if (typeof path !== "string" || path === "" || path === "-" || isAbsolute(path)) return path;
    if (!startsAtHome(path)) return resolve(folder, path);
    return home ? resolve(home, `./${path.slice(2)}`) : path;
  };
  const resolvePart = (part: string): unknown => {
    const at = part.indexOf("=");
    if (keyValue) return at < 1 ? part : [part.slice(0, at), resolvePath(part.slice(at + 1))];
    const path = resolvePath(part) as string;
    // Conversion splits strings alone, and must not split this one at a delimiter in the name of a folder.
    return valueDelimiter && path.includes(valueDelimiter) ? { toString: (): string => path } : path;
  };
  const resolveItem = (item: unknown): unknown[] => {
    if (Array.isArray(item)) return [[item[0], resolvePath(item[1])]];
    if (typeof item !== "string") return [item];
    return (valueDelimiter ? item.split(valueDelimiter) : [item]).map(resolvePart);
  };
  return { origin: raw.origin, groups: raw.groups.map((group) => group.flatMap(resolveItem)) };
}
