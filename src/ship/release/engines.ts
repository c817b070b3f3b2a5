import { intersects, minVersion, Range, satisfies, subset, validRange } from "semver";
import type { Manifest } from "../build/manifest.ts";

/** The versions of Node that Cheer runs on. */
const oldest = "20.12.0";
const ours = `>=${oldest}`;

/** The versions of Node that both Cheer and the project's `engines.node` allow. */
export function nodeRange({ engines }: Manifest): string {
  const theirs = engines?.node;
  if (typeof theirs !== "string" || !validRange(theirs) || !intersects(theirs, ours)) return ours;
  const parts = theirs.split("||").map((part) => part.trim());
  const narrowed = parts
    .filter((part) => intersects(part, ours))
    .map((part) => {
      if (satisfies(minVersion(part) ?? oldest, ours) && minVersion(part)) return part;
      const upper = new Range(part).set[0]?.filter(({ operator }) => operator.startsWith("<")) ?? [];
      return subset(ours, part) ? ours : [ours, ...upper.map(({ value }) => value.replace(/-0$/, ""))].join(" ");
    });
  return narrowed.join(" || ");
}

export const supports = (range: string, version: string): boolean => satisfies(version, range);
