const SEMVER = /(\d+)\.(\d+)\.(\d+)(?:-([\da-z-]+(?:\.[\da-z-]+)*))?(?:\+[\da-z.-]+)?/i;
/** Only this much is searched, since the pattern takes more than linear time. */
const MAX_LENGTH = 256;

/** The first version number in some text, such as `v1.2.3 (linux)`. */
export function findVersion(text: string): string | undefined {
  return SEMVER.exec(text.slice(0, MAX_LENGTH))?.[0];
}

export function isVersion(value: unknown): value is string {
  return typeof value === "string" && findVersion(value) === value;
}

function split(version: string): { numbers: string[]; prerelease: string[] } {
  const [, major = "", minor = "", patch = "", prerelease] = SEMVER.exec(version) ?? [];
  return { numbers: [major, minor, patch], prerelease: prerelease?.split(".") ?? [] };
}

function isPrerelease(version: string): boolean {
  return split(version).prerelease.length > 0;
}

function compareParts(left: string[], right: string[]): number {
  for (const [index, a] of left.entries()) {
    const b = right[index];
    if (b === undefined) return 1;
    const aIsNumber = /^\d+$/.test(a);
    if (aIsNumber !== /^\d+$/.test(b)) return aIsNumber ? -1 : 1;
    const order = (aIsNumber && a.length - b.length) || (a < b ? -1 : a > b ? 1 : 0);
    if (order) return order;
  }
  return left.length - right.length;
}

/** Negative if `left` is older, by the rules of Semantic Versioning. */
export function compareVersions(left: string, right: string): number {
  const a = split(left);
  const b = split(right);
  const isOneFinal = a.prerelease.length === 0 || b.prerelease.length === 0;
  return (
    compareParts(a.numbers, b.numbers) ||
    (isOneFinal ? b.prerelease.length - a.prerelease.length : compareParts(a.prerelease, b.prerelease))
  );
}

/** Whether `offered` is a newer, final version. A prerelease is installed only if the user names it. */
export function isUpgrade(current: string, offered: string): boolean {
  return !isPrerelease(offered) && compareVersions(offered, current) > 0;
}
