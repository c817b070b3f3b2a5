// The files that list a release's archives for other programs: `create-cheer/update`, Homebrew and Scoop.

import { RELEASE_FILE, RELEASE_FORMAT, type ReleaseFile } from "../../../features/update/release-file.ts";
import type { Target } from "../../build/targets.ts";
import type { Entry } from "../archive/entry.ts";
import type { Product } from "../product.ts";
import type { Archive } from "./facts.ts";
import { formulaName, homebrewFormula, suitsHomebrew } from "./homebrew.ts";
import { scoopManifest, suitsScoop } from "./scoop.ts";
import { blankStamp, stamp } from "./stamp.ts";

export type { Archive };

type Listing = [path: string, write: (archives: Archive[]) => string];

function plan(product: Product, targets: Target[], baseUrl: string | undefined): Listing[] {
  const planned: Listing[] = [];
  if (targets.length > 0) planned.push([RELEASE_FILE, (archives) => releaseJson(product, archives, baseUrl)]);
  if (baseUrl !== undefined && targets.some(suitsHomebrew)) {
    const path = `homebrew/${formulaName(product.name)}.rb`;
    planned.push([path, (archives) => homebrewFormula(product, archives, baseUrl)]);
  }
  if (baseUrl !== undefined && targets.some(suitsScoop)) {
    planned.push([`scoop/${product.name.toLowerCase()}.json`, (archives) => scoopManifest(product, archives, baseUrl)]);
  }
  return planned;
}

function releaseJson({ name, version }: Product, archives: Archive[], baseUrl: string | undefined): string {
  const entries = archives.map(({ target, path, digest }) => [
    target,
    { url: baseUrl === undefined ? path : `${baseUrl}/${path}`, sha256: digest },
  ]);
  const release: ReleaseFile = { name, version, archives: Object.fromEntries(entries) };
  return `${JSON.stringify({ format: RELEASE_FORMAT, comment: blankStamp, ...release }, null, 2)}\n`;
}

/** Where in a release the listings go. */
export function listingPaths(product: Product, targets: Target[], baseUrl: string | undefined): string[] {
  return plan(product, targets, baseUrl).map(([path]) => path);
}

/** `release.json`, and with a download address the formula and the manifest, where a target suits them. */
export function listings(product: Product, archives: Archive[], baseUrl: string | undefined): Entry[] {
  const targets = archives.map(({ target }) => target);
  return plan(product, targets, baseUrl).map(([path, write]) => ({ path, content: stamp(path, write(archives)) }));
}

/** Whether a path in a release folder is one that a listing may have. */
export function isListingPath(path: string): boolean {
  return path === RELEASE_FILE || /^(homebrew\/[^/]+\.rb|scoop\/[^/]+\.json)$/.test(path);
}
