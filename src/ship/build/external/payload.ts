// Packs the external packages for one target into the file that a binary embeds.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { CliError } from "../../../core/command/errors.ts";
import type { PackedFile } from "../in-bun/binary/unpack.ts";
import { isAddon, isNative, runsOn } from "../native.ts";
import { manifestOf, type Package, packageFiles } from "../packages.ts";
import { hostTarget, type Target } from "../targets.ts";
import { fetchOptional } from "./fetch.ts";
import { type Externals, isFor, isInstalledOn, type Tree } from "./tree.ts";

/** The external packages as one target needs them. */
export interface TargetPackages {
  tree: Tree;
  /** The source of each path under node_modules. */
  files: Map<string, string>;
}

/** What node-gyp leaves beside an addon. It is of no use to a program, and names paths of this machine. */
const buildLeftover = /^build\/(?!(Release|Debug)\/[^/]+(?<!\.(a|o|lib|pdb|exp|iobj|ipdb))$)/;

function refusal(name: string, target: Target, reason: string): CliError {
  return new CliError(`cannot build for ${target}: ${name} ${reason}`, {
    hint: `Build for ${target} on such a machine, or leave it out with --target.`,
  });
}

/** Finds, and if need be fetches, the files for `target`. Throws by name if a package has none for it. */
export async function packagesFor(
  externals: Externals,
  root: string,
  target: Target,
  signal: AbortSignal | undefined,
): Promise<TargetPackages> {
  const host = hostTarget();
  const needs = new Map<string, Package[]>();
  /** The packages that get their native code from another package for each platform. */
  const families = new Set<string>();
  const waiting = [...externals.roots.values()];
  for (const parent of waiting) {
    if (needs.has(parent.folder)) continue;
    const manifest = manifestOf(parent.folder);
    if (target !== host && !isFor(manifest, target)) throw refusal(parent.name, target, "is not made for it");
    const ranges = manifest.optionalDependencies ?? {};
    const installed = externals.dependenciesOf(parent);
    const fits = (each: Package): boolean => isInstalledOn(target, manifest, each);
    const isForOnePlatform = ({ name, folder }: Package): boolean => {
      const { os, cpu } = manifestOf(folder);
      return name in ranges && Boolean(os ?? cpu);
    };
    let found = installed.filter(fits);
    const absent = Object.entries(ranges).filter(([name]) => !installed.some((each) => each.name === name));
    if (target !== host && absent.length > 0 && !found.some(isForOnePlatform)) {
      const { packages, failure } = await fetchOptional(root, Object.fromEntries(absent), target, signal);
      found = [...found, ...packages.filter(fits).filter(isForOnePlatform)];
      if (installed.some(isForOnePlatform) && !found.some(isForOnePlatform)) {
        const reason = failure ? `needs a package that could not be downloaded: ${failure}` : "has no package for it";
        throw refusal(parent.name, target, reason);
      }
    }
    if (found.some(isForOnePlatform)) families.add(parent.folder);
    // An optional package that was compiled here is done without, as if its compiler had failed.
    found = found.filter((each) => !(each.name in ranges) || families.has(parent.folder) || filesFor(each, target));
    needs.set(parent.folder, found);
    waiting.push(...found);
  }

  const tree = externals.layOut(({ folder }) => needs.get(folder) ?? []);
  const files = new Map<string, string>();
  for (const [place, each] of tree) {
    const paths = filesFor(each, target, families.has(each.folder));
    if (!paths) throw refusal(each.name, target, `has native code only for this machine, ${host}`);
    for (const path of paths) files.set(`${place}/${path}`, join(each.folder, path));
  }
  return { tree, files };
}

/** A package's files without this machine's native code, or `undefined` if that leaves it none for `target`. */
function filesFor({ folder }: Package, target: Target, hasFamily = false): string[] | undefined {
  const wasCompiled = existsSync(join(folder, "build/config.gypi"));
  const paths = packageFiles(folder).filter((path) => !(wasCompiled && buildLeftover.test(path)));
  const host = hostTarget();
  if (target === host) return paths;
  const native = paths.filter((path) => !/\.([cm]?[jt]s|json|map|md)$/.test(path) && isNative(join(folder, path)));
  const usable = native.filter((path) => runsOn(join(folder, path), target));
  const ours = native.filter((path) => !usable.includes(path) && runsOn(join(folder, path), host));
  // A program that came in the package itself is a helper for one system. One that its install script got is not.
  const isInstalledHere = /"(pre|post)?install"/.test(JSON.stringify(manifestOf(folder).scripts ?? {}));
  const isNeeded = ours.some((path) => isAddon(path) || isInstalledHere);
  return isNeeded && usable.length === 0 && !hasFamily ? undefined : paths.filter((path) => !ours.includes(path));
}

/** Writes the file that `in-bun/binary/unpack.ts` reads, and gives its hash. */
export async function writePayload(file: string, files: TargetPackages["files"]): Promise<string> {
  const list = [...files].map(([path, source]): PackedFile => {
    const { size, mode } = statSync(source);
    // Windows has no executable bit to copy.
    return [path, size, process.platform === "win32" ? !/\.([cm]?ts|json|map|md)$/.test(path) : (mode & 0o100) !== 0];
  });
  const hash = createHash("sha256");
  function* chunks(): Generator<Uint8Array> {
    for (const source of [undefined, ...files.values()]) {
      const bytes = source ? readFileSync(source) : Buffer.from(`${JSON.stringify(list)}\n`);
      hash.update(bytes);
      yield bytes;
    }
  }
  await writeFile(file, chunks());
  return hash.digest("hex").slice(0, 24);
}
