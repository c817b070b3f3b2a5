// What a build learns from one module, and the pieces that the rules for finding it out share.
import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { AnyNode } from "acorn";
import type { AssetFile } from "../assets.ts";
import { manifestOf, type Package, packageNamed } from "../packages.ts";
import { filesFolder, slashedPath } from "../paths.ts";
import { type Plan, productOf } from "../plan.ts";
import { type Code, lineOf, replacing } from "../syntax/code.ts";
import type { Edit } from "../syntax/edits.ts";
import type { Location } from "../syntax/locations.ts";
import type { Doubt } from "./doubt.ts";

/** What the rules need to know of the build. */
export interface Setting {
  plan: Plan;
  /** The paths of the listed assets and of their folders, as the program sees them. */
  assetPaths: Set<string>;
  assets: AssetFile[];
  /** The modules that are bundled. Absolute. */
  bundled: Set<string>;
  /** Whether an import in `file` is of an external package. */
  isExternal(specifier: string, file: string): boolean;
}

/** What has to be done for one module to work in a bundle. */
export interface Findings {
  edits: Edit[];
  /** The edits that show the bundler more modules. They are given up if those cannot be bundled. */
  requireEdits: Edit[];
  /** The files to ship: the source of each path in the program's folder. */
  files: Map<string, string>;
  /** Those of them, and of the listed assets, that a binary must unpack. */
  diskFiles: Map<string, string>;
  /** The modules that it starts apart from itself. */
  started: { file: string; isProcess: boolean }[];
  /** Where it tests whether it is the entry. */
  mainTests: Edit[];
  doubts: Doubt[];
  /** The modules that it names, and still looks for as it runs. */
  lookedFor: string[];
  /** Whether it looks for any module as it runs. */
  loadsAtRunTime: boolean;
}

export const noFindings = (): Findings => ({
  ...{ edits: [], requireEdits: [], files: new Map(), diskFiles: new Map(), started: [], mainTests: [] },
  ...{ doubts: [], lookedFor: [], loadsAtRunTime: false },
});

export function doubtAt(code: Code, node: AnyNode, text: string, wants?: string): Doubt {
  return { file: code.file, line: lineOf(code, node), text, wants };
}

/** The warning for a module that the project's code names, but that is not bundled. */
export function notHeld(plan: Plan, specifier: string): string {
  const name = packageNamed(specifier) ? specifier : basename(specifier);
  return `"${name}" is looked for at run time, and the ${productOf(plan)} does not hold it; import it instead`;
}

/** The file that a location names, or the folder in which it goes on to compute a name. */
export function namedBy({ path, prefix }: Location): string {
  if (prefix === undefined) return path;
  return existsSync(prefix) ? prefix : dirname(prefix);
}

/** Where in the program's folder a file of a package is shipped. */
export function shippedPath({ name, folder }: Package, path: string): string {
  const version = basename(String(manifestOf(folder).version ?? "0"));
  return [filesFolder, `${name}@${version}`, slashedPath(folder, path)].filter(Boolean).join("/");
}

/** An edit that makes a location name `path` in the program's folder. See `flags.ts` for the two globals. */
export function relocating(code: Code, { node, form }: Location, path: string): Edit {
  const address = JSON.stringify(path.split("/").map(encodeURIComponent).join("/"));
  // None begins with a bracket, which would continue a line that has no semicolon.
  const expressions = {
    path: `$cheerFolder.concat(${JSON.stringify(`/${path}`)})`,
    href: `$cheerUrl.replace(/[^/]*$/, ${address})`,
    URL: `new globalThis.URL("./" + ${address}, $cheerUrl)`,
  };
  return replacing(code, node, expressions[form]);
}

/** The functions that need a file on a real disk. Those in a binary can only be read whole. */
export const needsDisk = /\b(openSync|createReadStream|copyFile(Sync)?|cpSync|realpath(Sync)?)\b/;
