// The packages that `cheer.external` names.
import { CliError } from "../../../core/command/errors.ts";
import { cheerPackage, findPackage, isListed, namesIn, type Package } from "../packages.ts";
import type { Plan } from "../plan.ts";

/** The names that the patterns stand for, as far as the project's package.json tells. */
function externalNames({ external, manifest }: Plan): string[] {
  const all = external.includes("*") ? namesIn(manifest.dependencies) : [];
  return [
    ...new Set([
      ...external.filter((pattern) => !pattern.endsWith("*")),
      ...namesIn(manifest.dependencies, manifest.optionalDependencies).filter((name) => isListed(external, name)),
      ...all.filter((name) => name !== cheerPackage),
    ]),
  ].sort();
}

/** Those that are installed where the project can import them. */
export function installedRoots(plan: Plan): Package[] {
  return externalNames(plan).flatMap((name) => findPackage(name, plan.root) ?? []);
}

/** Throws if a package that is named was found nowhere, unless the project can do without it. */
export function refuseAbsent(plan: Plan, found: Package[]): void {
  const optional = namesIn(plan.manifest.optionalDependencies);
  const absent = externalNames(plan).filter(
    (name) => !optional.includes(name) && !found.some((each) => each.name === name),
  );
  if (absent.length === 0) return;
  throw new CliError(`${absent.join(", ")} ${absent.length > 1 ? "are" : "is"} external, but not installed`, {
    hint: "Check the name, or add it to the project's dependencies and install them.",
  });
}
