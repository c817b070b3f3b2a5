// The external packages with all that they depend on, laid out as a node_modules that needs no links.
import { CliError } from "../../../core/command/errors.ts";
import type { Manifest } from "../manifest.ts";
import { findPackage, manifestOf, namesIn, type Package, packageNamed, packageTexts } from "../packages.ts";
import type { Plan } from "../plan.ts";
import type { Target } from "../targets.ts";

/** The package at each path under node_modules, such as `a` or `a/node_modules/b`. */
export type Tree = Map<string, Package>;

/** What a package's code shows, beyond its package.json. */
interface Scan {
  imports: Set<string>;
  /** Whether it reads the names of files from a stack. */
  readsStack: boolean;
}

/** Only versions that need each other in a circle nest this deep. */
const maxDepth = 12;

/** The external packages of one build. */
export class Externals {
  /** The packages that the settings name. */
  readonly roots = new Map<string, Package>();
  readonly #plan: Plan;
  readonly #scans = new Map<string, Scan>();

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  /** The installed packages that `parent` can load, for any platform. */
  dependenciesOf(parent: Package): Package[] {
    const {
      dependencies,
      optionalDependencies,
      peerDependencies,
      peerDependenciesMeta = {},
    } = manifestOf(parent.folder);
    const { manifest } = this.#plan;
    const atRunTime = namesIn(manifest.dependencies, manifest.optionalDependencies);
    // A tool that the project has only for development, such as TypeScript, is an optional peer of many packages.
    const isTool = (name: string): boolean =>
      name in (manifest.devDependencies ?? {}) &&
      !atRunTime.includes(name) &&
      [...this.roots.keys()].every((root) => !(root in (manifest.devDependencies ?? {})));
    const peers = namesIn(peerDependencies, peerDependenciesMeta).filter(
      (name) => !name.startsWith("@types/") && !(peerDependenciesMeta[name]?.optional && isTool(name)),
    );
    // Not every package declares what it loads. One in a hidden folder, such as .prisma, has been generated.
    const undeclared = [...this.scan(parent).imports].filter(
      (name) => atRunTime.includes(name) || name.startsWith("."),
    );
    const names = new Set([...namesIn(dependencies, optionalDependencies), ...peers, ...undeclared]);
    return [...names].sort().flatMap((name) => findPackage(name, parent.folder) ?? []);
  }

  scan({ folder }: Package): Scan {
    const known = this.#scans.get(folder);
    if (known) return known;
    const scan: Scan = { imports: new Set(), readsStack: false };
    for (const text of packageTexts(folder)) {
      for (const [, specifier = ""] of text.matchAll(/\b(?:require\(|import\(|from ?)["']([^"'\n]+)["']/g)) {
        const name = packageNamed(specifier);
        if (name) scan.imports.add(name);
      }
      scan.readsStack ||= text.includes(".getFileName()");
    }
    this.#scans.set(folder, scan);
    return scan;
  }

  /** Lays the packages out as npm would: each at the top, unless another version is there. */
  layOut(dependenciesOf: (parent: Package) => Package[]): Tree {
    const all = new Map([...this.roots.values()].map((root) => [root.folder, root]));
    const needs = new Map<string, Package[]>();
    for (const parent of all.values()) {
      needs.set(parent.folder, dependenciesOf(parent));
      for (const each of needs.get(parent.folder) ?? []) if (!all.has(each.folder)) all.set(each.folder, each);
    }
    const tree: Tree = new Map(this.roots);
    // The version that the project itself would import goes at the top, where bundled code can share it.
    for (const each of all.values()) {
      const isShared = !tree.has(each.name) && findPackage(each.name, this.#plan.root)?.folder === each.folder;
      if (isShared) tree.set(each.name, each);
    }
    for (const [path, parent] of tree) {
      const above = path.split("/node_modules/");
      if (above.length > maxDepth) {
        throw new CliError(`cannot ship ${parent.name} as files: its versions depend on each other in a circle`);
      }
      for (const each of needs.get(parent.folder) ?? []) {
        const places = above.map(
          (_, up) => `${above.slice(0, above.length - up).join("/node_modules/")}/node_modules/`,
        );
        const nearest = [...places, ""].map((place) => tree.get(place + each.name)).find(Boolean);
        if (nearest?.folder !== each.folder) tree.set(nearest ? `${path}/node_modules/${each.name}` : each.name, each);
      }
    }
    return tree;
  }
}

/** The packages at the top of a tree, which are the ones that the program can import. */
export function topOf(tree: Tree): Package[] {
  return [...tree].filter(([path, { name }]) => path === name).map(([, each]) => each);
}

/** Whether npm would install a dependency on `target`. It leaves out only an optional one for another platform. */
export function isInstalledOn(target: Target, parent: Manifest, { name, folder }: Package): boolean {
  return !(name in (parent.optionalDependencies ?? {})) || isFor(manifestOf(folder), target);
}

/** Whether npm would install a package on `target`. */
export function isFor({ os, cpu, libc }: Manifest, target: Target): boolean {
  const allows = (list: unknown, value: string): boolean => {
    const items = [list ?? []].flat().map((item) => String(item));
    const wanted = items.filter((item) => !item.startsWith("!") && item !== "any");
    return !items.includes(`!${value}`) && (wanted.length === 0 || wanted.includes(value));
  };
  const platform = npmPlatform(target);
  return allows(os, platform.os) && allows(cpu, platform.cpu) && (!platform.libc || allows(libc, platform.libc));
}

/** A target in the words of a package.json. */
export function npmPlatform(target: Target): { os: string; cpu: string; libc: string | undefined } {
  const [os = "", cpu = "", libc = "glibc"] = target.split("-");
  return { os: os === "windows" ? "win32" : os, cpu, libc: os === "linux" ? libc : undefined };
}
