import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { copyFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { runBun } from "../bun.ts";
import { findPackage, type Package } from "../packages.ts";
import { isInside } from "../paths.ts";
import { withStaging } from "../staging.ts";
import type { Target } from "../targets.ts";
import { npmPlatform } from "./tree.ts";

/**
 * Downloads those of some optional dependencies that are for `target`, into the project's cache. No install script
 * runs. `failure` is what Bun said, if it could not get them all.
 */
export async function fetchOptional(
  root: string,
  ranges: Record<string, string>,
  target: Target,
  signal: AbortSignal | undefined,
): Promise<{ packages: Package[]; failure?: string }> {
  const manifest = JSON.stringify({ private: true, optionalDependencies: ranges });
  const key = createHash("sha256").update(manifest).digest("hex").slice(0, 16);
  const folder = join(root, "node_modules", ".cache", "cheer", `${target}-1-${key}`);
  const installedIn = (place: string): Package[] =>
    Object.keys(ranges)
      .flatMap((name) => findPackage(name, place) ?? [])
      .filter((each) => existsSync(join(place, "node_modules", each.name)));
  if (existsSync(folder)) return { packages: installedIn(folder) };

  return withStaging(dirname(folder), async (staging) => {
    await writeFile(join(staging, "package.json"), manifest);
    // These may name the registry, and hold its token.
    const settings = [".npmrc", "bunfig.toml"];
    for (const name of settings) {
      const file = nearest(root, name);
      if (file) await copyFile(file, join(staging, name));
    }
    const flags = Object.entries(npmPlatform(target)).flatMap(([key, value]) => (value ? `--${key}=${value}` : []));
    const words = ["install", "--ignore-scripts", "--no-save", "--linker=hoisted", ...flags];
    const { ok, stderr } = await runBun(words, { cwd: staging, signal });
    // Bun goes on without an optional package that it cannot get.
    const failure = /^(?:error|warn)\w*: (.*)/m.exec(stderr)?.[1] ?? (ok ? undefined : stderr.trim());
    if (!ok || installedIn(staging).length === 0) return { packages: [], ...(failure && { failure }) };
    if (failure && /tarball|\.tgz|extract|integrity/i.test(stderr)) return { packages: [], failure };
    for (const name of settings) await rm(join(staging, name), { force: true });
    // Another build may have been quicker.
    await rename(staging, folder).catch((error) => (existsSync(folder) ? undefined : Promise.reject(error)));
    return { packages: installedIn(folder) };
  });
}

/** The nearest file of this name in the project or its workspace. */
function nearest(folder: string, name: string): string | undefined {
  if (existsSync(join(folder, name))) return join(folder, name);
  const isTop = ["bun.lock", "package-lock.json", "pnpm-lock.yaml", "yarn.lock", ".git"].some((file) =>
    existsSync(join(folder, file)),
  );
  return isTop || isInside(folder, dirname(folder)) ? undefined : nearest(dirname(folder), name);
}
