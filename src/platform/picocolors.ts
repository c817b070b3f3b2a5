// Loading picocolors touches `process.stdout`, which takes longer than a whole run. So from source it is loaded at the
// first use. Packing replaces this file with picocolors itself, less that line: see `ship/pack/picocolors.ts`.
import type picocolors from "picocolors";

export function createColors(enabled: boolean): ReturnType<typeof picocolors.createColors> {
  return (require("picocolors") as typeof picocolors).createColors(enabled);
}
