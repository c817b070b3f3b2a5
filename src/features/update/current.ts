import type { Context } from "../../core/command/context.ts";
import { rootLevel } from "../../core/command/create-level.ts";
import { DefinitionError } from "../../core/command/errors.ts";
import { findVersion } from "./version.ts";

/** The version of the running program. */
export function currentVersion({ root }: Context): string {
  const version = findVersion(rootLevel(root).version?.number ?? "");
  if (version) return version;
  throw new DefinitionError(`${root.name}: to update itself, the root command needs a version() like "1.2.3"`);
}
