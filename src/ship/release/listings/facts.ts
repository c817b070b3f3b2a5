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
    typeof value === "string" && value.trim() ? value.toWellFormed().trim() : undefined;
  const repository = githubRepository(manifest);
  return {
    description: text(manifest.description),
    homepage: webAddress(text(manifest.homepage)) ?? (repository ? `https://github.com/${repository}` : baseUrl),
    license: text(manifest.license),
  };
}

/** A home page as an address that is valid by the strictest reading. npm takes one with no scheme. */
function webAddress(text: string | undefined): string | undefined {
  const given = text?.replace(/^git\+/, "").replace(/^(?=[\w-]+(\.[\w-]+)+(:\d+)?([/?#]|$))/, "https://");
  if (!given || !/^https?:\/\//i.test(given) || !URL.canParse(given)) return undefined;
  const { origin, pathname, search, hash } = new URL(given);
  // The address is not given a slash that its author left out.
  if (given === origin) return origin;
  const escaped = `${pathname}${search}${hash}`.replace(/[[\]{}|\\^`]|%(?![\da-f]{2})/gi, (mark) =>
    encodeURIComponent(mark),
  );
  return `${origin}${escaped}`.replace(/^(https:\/\/github\.com\/[^/]+\/[^/]+)\.git$/, "$1");
}
