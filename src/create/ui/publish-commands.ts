import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { isUpgrade, isVersion } from "../../features/update/version.ts";
import { which } from "../../platform/which.ts";
import { githubRepository } from "../../ship/release/installer.ts";
import type { Release } from "../../ship/release/release.ts";
import { listingSteps } from "./listing-steps.ts";
import { shellPath, shortestPath } from "./text.ts";

/** Whether the repository has a tag for a higher, final version. */
function isBackport(version: string, cwd: string): boolean {
  const git = which("git");
  const tags = (git && spawnSync(git, ["tag", "--list", "v*"], { cwd, encoding: "utf8" }).stdout) || "";
  return tags.split("\n").some((tag) => isVersion(tag.slice(1)) && isUpgrade(version, tag.slice(1)));
}

/** The shell commands that would publish a release. */
export function publishCommands({ product, folder, files, baseUrl }: Release, cwd: string): string[] {
  const place = shortestPath(cwd, folder);
  const paths = files.map(({ path }) => path);
  const patterns = ["*.tar.gz", "*.zip"].filter((pattern) => paths.some((path) => path.endsWith(pattern.slice(1))));
  // If the folder holds other archives, `*.zip` would upload them too, so each file is named.
  const hasOthers = readdirSync(folder).some((name) => /\.(tar\.gz|zip)$/.test(name) && !paths.includes(name));
  const atTop = paths.filter((path) => !path.includes("/"));
  const names = hasOthers ? atTop : [...patterns, ...atTop.filter((path) => !/\.(tar\.gz|zip)$/.test(path))];
  const downloads = names.map((name) => `${shellPath(place)}/${name}`).join(" ");
  const prerelease = /^[\d.]+-/.test(product.version);
  const repository = githubRepository(product.manifest);
  const backport = isBackport(product.version, cwd);
  const standing = prerelease ? " --prerelease" : backport ? " --latest=false" : "";
  const githubFlags = `${repository ? ` --repo ${repository}` : ""}${standing}`;
  const npmTag = backport ? " --tag backport" : prerelease ? " --tag next" : "";
  const npmFlags = `${product.packageName.startsWith("@") ? " --access public" : ""}${npmTag}`;
  const kind = prerelease ? "prerelease" : backport ? "backport" : undefined;
  const upload =
    baseUrl === undefined && !repository
      ? `# Upload ${downloads} to where users will download them`
      : baseUrl === undefined || baseUrl.startsWith("https://github.com/")
        ? `gh release create v${product.version}${githubFlags} ${downloads}`
        : `# Upload ${downloads} to ${baseUrl}/`;
  return [
    ...(patterns.length > 0 ? [upload] : []),
    ...listingSteps(paths, place, { isOnGithub: upload.startsWith("gh "), kind }),
    // Without the dot, npm can take a relative path for a GitHub repository.
    ...paths
      .filter((path) => path.endsWith(".tgz"))
      .map((path) => `npm publish ${shellPath(`${/^[./]/.test(place) ? "" : "./"}${place}/${path}`)}${npmFlags}`),
  ];
}
