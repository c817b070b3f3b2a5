import { shellPath } from "./text.ts";

/** Shell comments on how to publish the Homebrew, Scoop and self-update files. `paths` are relative to `place`. */
export function listingSteps(
  paths: string[],
  place: string,
  { isOnGithub, kind }: { isOnGithub: boolean; kind: "prerelease" | "backport" | undefined },
): string[] {
  // A tap, a bucket and release.json each hold one version, so either kind there would reach every user.
  const when = kind ? ` (not for a ${kind})` : "";
  return paths.flatMap((path) => {
    const file = shellPath(`${place}/${path}`);
    if (path.startsWith("homebrew/")) return `# Commit ${file} to Formula/ in your Homebrew tap${when}`;
    if (path.startsWith("scoop/")) return `# Commit ${file} to bucket/ in your Scoop bucket${when}`;
    // On GitHub no copy is needed: releases/latest/download always serves the newest release.json.
    const needsCopy = path === "release.json" && !isOnGithub;
    const files = paths.includes(`${path}.minisig`) ? `${file} and its .minisig` : file;
    return needsCopy ? `# If the program updates itself, copy ${files} to the url of its updateCommand${when}` : [];
  });
}
