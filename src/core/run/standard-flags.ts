import type { Run } from "./state.ts";

/** Marks the specs of the kit's `standardFlags`, in every copy of Cheer. An app's own options of those names lack it. */
export const STANDARD_FLAG = "cheer.standardFlag";

/** Whether one of the kit's `standardFlags` was given. */
export function hasStandardFlag(run: Run | undefined, name: "verbose" | "quiet" | "yes" | "noInput"): boolean {
  const found = run?.values?.get(name);
  if (!found || !(Symbol.for(STANDARD_FLAG) in found.input.spec)) return false;
  // A subcommand may declare the option again, with another `config` key.
  return !!found.value && !(name === "yes" && found.origin?.source === "config");
}
