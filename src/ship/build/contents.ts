import { listAssets } from "./assets.ts";
import { keptFiles } from "./imports.ts";
import type { Report } from "./in-bun/bundle.ts";
import type { Plan } from "./plan.ts";

/** What a binary or a script was made from. */
export interface Contents {
  /** The modules and other files of which it holds any part. Absolute. */
  sources: string[];
  /** The Bun that built it. */
  bun: Report["bun"];
}

/** Reads the contents from a run of the bundler that was asked for a metafile. `shipped` is all else but the assets. */
export function contentsOf(plan: Plan, { metafile, bun }: Report, shipped: string[]): Contents {
  const modules = metafile ? keptFiles(plan, metafile) : [];
  return {
    sources: [...new Set([...modules, ...listAssets(plan.assets).map(({ source }) => source), ...shipped])],
    bun,
  };
}
