import { lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import { copyFile, mkdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { CliError } from "../../core/command/errors.ts";

/** A file or an empty folder among the assets. */
export interface AssetFile {
  /** Where the program finds it, from its own folder, with forward slashes. */
  path: string;
  source: string;
  kind: "file" | "executable" | "empty folder";
  /** Whether its path goes through a symbolic link. */
  linked: boolean;
}

/** All that the assets hold, with links followed, in a fixed order. */
export function listAssets(assets: string[]): AssetFile[] {
  return assets.flatMap((asset) => list(asset, basename(asset), false, []));
}

function list(source: string, path: string, underLink: boolean, above: string[]): AssetFile[] {
  const linked = underLink || lstatSync(source).isSymbolicLink();
  const stats = statSync(source, { throwIfNoEntry: false });
  // Skip broken links, such as an editor's lock file, and special files. The program could not read them from source
  // either.
  if (!stats?.isFile() && !stats?.isDirectory()) return [];
  if (stats.isFile()) return [{ path, source, kind: stats.mode & 0o100 ? "executable" : "file", linked }];
  const real = realpathSync(source);
  if (above.includes(real)) throw new CliError(`the asset ${source} is a link to a folder that holds it`);
  const files = readdirSync(source)
    .sort()
    .flatMap((name) => list(join(source, name), `${path}/${name}`, linked, [...above, real]));
  return files.length > 0 ? files : [{ path, source, kind: "empty folder", linked }];
}

/** Copies each source to its path under `folder`. */
export async function copyInto(folder: string, files: Iterable<[path: string, source: string]>): Promise<void> {
  for (const [path, source] of files) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await copyFile(source, join(folder, path));
  }
}

/** The paths to give the compiler. It skips links, so assets that hold any are first copied into `folder`. */
export async function withoutLinks(assets: string[], folder: string): Promise<string[]> {
  const paths: string[] = [];
  for (const asset of assets) {
    const files = listAssets([asset]).filter(({ kind }) => kind !== "empty folder");
    const hasLinks = files.some(({ linked }) => linked);
    if (hasLinks)
      await copyInto(
        folder,
        files.map(({ path, source }) => [path, source]),
      );
    paths.push(hasLinks ? join(folder, basename(asset)) : asset);
  }
  return paths;
}
