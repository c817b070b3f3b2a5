// Path aliases such as `@/cli.ts` and `#commands/db`, from tsconfig.json and from package.json's `imports`.
import { resolve } from "node:path";
import { withSlashes } from "../project/paths.ts";
import { configuredPaths } from "../project/typescript.ts";
import type { PackageFields } from "../project/workspace.ts";

/** A specifier and the absolute path that it stands for. A `*` in both stands for the same text. */
export interface Alias {
  pattern: string;
  target: string;
}

/** The project's aliases in the order that they are tried: exact ones, then those with the longest prefix. */
export function projectAliases(root: string, installRoot: string, { imports }: PackageFields): Alias[] {
  // Which of several conditions holds depends on the runtime, so only a plain target is followed.
  const subpaths = Object.entries(Object(imports)).flatMap(([pattern, target]) =>
    typeof target === "string" && target.startsWith("./") ? { pattern, target: resolve(root, target) } : [],
  );
  const rank = ({ pattern }: Alias): number => (pattern.includes("*") ? pattern.indexOf("*") : Number.MAX_VALUE);
  return [...configuredPaths(root, installRoot), ...subpaths].sort((a, b) => rank(b) - rank(a));
}

/** The path that `specifier` stands for, if it fits the alias. */
export function expandAlias({ pattern, target }: Alias, specifier: string): string | undefined {
  const path = translate(specifier, pattern, target);
  return path && resolve(path);
}

/** The specifier that stands for `path`, if the alias covers it. */
export function applyAlias({ pattern, target }: Alias, path: string): string | undefined {
  return translate(withSlashes(path), withSlashes(target), pattern);
}

function translate(text: string, from: string, to: string): string | undefined {
  const star = from.lastIndexOf("*");
  if (star < 0) return text === from ? to : undefined;
  const rest = text.slice(star);
  const suffix = from.slice(star + 1);
  if (!text.startsWith(from.slice(0, star)) || !rest.endsWith(suffix)) return undefined;
  return to.replace(/\*(?!.*\*)/, () => rest.slice(0, rest.length - suffix.length));
}
