import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { bin, files, version } from "../../../package.json";
import { type Entry, inFolder, sha256 } from "../../build/archive/entry.ts";
import { tar } from "../../build/archive/tar.ts";
import { CliError } from "../../index.ts";

/** A compiled create-cheer carries its package as assets, which lie beside every module. */
const root = Bun.isStandaloneExecutable ? import.meta.dir : join(import.meta.dir, "..", "..", "..");
const required = ["package.json", ...files];
const optional = ["README.md", "LICENSE"];
/** What working in a checkout leaves behind. */
const litter = ["node_modules", "dist", ".DS_Store"];

/** The files of the running package at or under `path`, in a fixed order. */
export function ownFiles(path: string): Entry[] {
  if (!existsSync(join(root, path))) {
    throw new CliError(`this copy of create-cheer lacks ${path}`, {
      hint: Bun.isStandaloneExecutable
        ? `Build it with an --asset for each of ${required.join(", ")}.`
        : "Reinstall it.",
    });
  }
  if (statSync(join(root, path)).isFile()) {
    return [{ path, content: readFileSync(join(root, path)), executable: Object.values(bin).includes(path) }];
  }
  return readdirSync(join(root, path))
    .filter((name) => !litter.includes(name))
    .sort()
    .flatMap((name) => ownFiles(`${path}/${name}`));
}

/** The running package as a tarball for a project's `vendor` folder. */
export function vendoredFramework(): Entry {
  const paths = new Set([...required, ...optional.filter((path) => existsSync(join(root, path)))]);
  const packed = tar(inFolder("package", [...paths].flatMap(ownFiles)));
  // Bun keeps the old code when a tarball changes under the same name, so the name says what is in it.
  return { path: `vendor/create-cheer-${version}-${sha256(packed).slice(0, 12)}.tgz`, content: Bun.gzipSync(packed) };
}

/** The tarball's path, if `spec` is a dependency on a copy that `vendoredFramework` made. */
export function vendoredPath(spec: string): string | undefined {
  return /^file:(?:\.\/)?(vendor\/create-cheer-[\w.+-]+\.tgz)$/.exec(spec)?.[1];
}
