import type { Target } from "../../build/targets.ts";
import { githubRepository } from "../installer.ts";
import type { Product } from "../product.ts";

/** An archive of a release. */
export interface Archive {
  target: Target;
  /** Its file name. */
  path: string;
  /** The one folder in it. */
  stem: string;
  digest: string;
}

/** What a package manager shows of a program. */
export interface About {
  description: string | undefined;
  homepage: string;
  license: string | undefined;
}

/** Reads these fields, which may have any type in a package.json. Homebrew and Scoop both require a home page. */
export function aboutOf({ manifest }: Product, baseUrl: string): About {
  const text = (value: unknown): string | undefined =>
    typeof value === "string" && value.trim() ? value.toWellFormed() : undefined;
  const repository = githubRepository(manifest);
  return {
    description: text(manifest.description),
    homepage: text(manifest.homepage) ?? (repository ? `https://github.com/${repository}` : baseUrl),
    license: text(manifest.license),
  };
}

/** The parts of an SPDX expression that is only `A OR B...`, or only `A AND B...`. */
export function licenseList(license: string): { operator: "OR" | "AND"; names: string[] } | undefined {
  for (const operator of ["OR", "AND"] as const) {
    const names = license.replace(/^\((.*)\)$/, "$1").split(` ${operator} `);
    if (names.length > 1 && names.every((name) => /^[\w.+-]+$/.test(name))) return { operator, names };
  }
  return undefined;
}
