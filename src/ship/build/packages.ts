// The packages that are installed in a project.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { attempt } from "../../platform/attempt.ts";
import type { Manifest } from "./manifest.ts";

export const cheerPackage = "create-cheer";

/** An installed package. */
export interface Package {
  /** The name that it is imported by. */
  name: string;
  /** Absolute, with links followed. */
  folder: string;
}

/** The installed package that a file belongs to. */
export function packageOf(file: string): Package | undefined {
  const [folder, name] = /^(?:.*[\\/])?node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)(?=[\\/]|$)/.exec(file) ?? [];
  return folder && name ? { name: name.replace("\\", "/"), folder } : undefined;
}

/** The package that an import names, if it names one and not a file. */
export function packageNamed(specifier: string): string | undefined {
  return /^(?!\.\.?(?:[\\/]|$))(?:@[^/:]+\/)?[^/\\:#@]+(?=\/|$)/.exec(specifier)?.[0];
}

/** The package that code in the folder `from` gets by this name. */
export function findPackage(name: string, from: string): Package | undefined {
  const folder = join(from, "node_modules", name);
  if (existsSync(folder)) return { name, folder: realpathSync(folder) };
  return dirname(from) === from ? undefined : findPackage(name, dirname(from));
}

/** A package's package.json. One that cannot be read says nothing. */
export function manifestOf(folder: string): Manifest {
  const text = attempt(() => readFileSync(join(folder, "package.json"), "utf8")) ?? "";
  return Object(attempt(() => JSON.parse(text.replace(/^\uFEFF/, ""))));
}

/** The names in a list of dependencies. */
export const namesIn = (...lists: (object | undefined)[]): string[] => lists.flatMap((list) => Object.keys(list ?? {}));

/** Whether a setting such as `cheer.bundle` lists a package, by its name or as `@scope/*`. */
export function isListed(patterns: readonly string[], name: string): boolean {
  return patterns.includes(name) || (name.startsWith("@") && patterns.includes(`${name.split("/")[0]}/*`));
}

/** A package's own files, as paths from its folder with forward slashes, in a fixed order. */
export function packageFiles(folder: string): string[] {
  // A package of the workspace has not been through `npm pack`, which would have left out its .env.
  const isLinked = packageOf(folder) === undefined;
  const list = (path: string, above: string[]): string[] => {
    const real = realpathSync(join(folder, path));
    if (above.includes(real)) return [];
    return readdirSync(real)
      .filter((name) => !(isLinked && name.startsWith(".")) && !(name === "node_modules" && (isLinked || !path)))
      .sort()
      .flatMap((name) => {
        const stats = attempt(() => statSync(join(real, name)));
        if (stats?.isDirectory()) return list(`${path}${name}/`, [...above, real]);
        return stats?.isFile() ? path + name : [];
      });
  };
  return list("", []);
}

/** Whether a file is a module, by its name. */
export const isCode = (file: string): boolean => /(?<!\.d)\.[cm]?[jt]sx?$/.test(file);

/** The text of each of a package's modules. */
export function* packageTexts(folder: string): Generator<string> {
  for (const path of packageFiles(folder).filter(isCode)) yield readFileSync(join(folder, path), "latin1");
}
