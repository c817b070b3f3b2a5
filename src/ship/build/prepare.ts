// Fits a recipe to each target, so that no binary gets another platform's native code.
import { isFromFamily } from "./advice.ts";
import { isAot, withUncheckedEdits } from "./aot.ts";
import { packagesFor, type TargetPackages } from "./external/payload.ts";
import { inspectSource } from "./inspect.ts";
import { isNative, runsOn } from "./native.ts";
import { isListed, packageOf } from "./packages.ts";
import type { Plan } from "./plan.ts";
import type { Recipe } from "./recipe.ts";
import { hostTarget, type Target } from "./targets.ts";

/** All that goes into the binary for one target. */
export interface TargetBuild {
  target: Target;
  recipe: Recipe;
  /** The external packages, if there are any. */
  packages: TargetPackages | undefined;
}

export async function prepareTargets(
  plan: Plan,
  own: Recipe,
  targets: Target[],
  signal: AbortSignal | undefined,
): Promise<TargetBuild[]> {
  const host = hostTarget();
  // A bundled package whose addon has a package for each platform is external elsewhere, which fetches the right one.
  const loaders = own.addons
    .filter(isFromFamily)
    .flatMap(({ importer }) => packageOf(importer)?.name ?? [])
    .filter((name) => !isListed(plan.bundle, name));
  const foreign =
    loaders.length > 0 && targets.some((target) => target !== host)
      ? (await inspectSource({ ...plan, external: [...plan.external, ...loaders] }, signal)).recipe
      : own;

  const builds: TargetBuild[] = [];
  for (const target of targets) {
    const forHost = isAot(plan, target) ? withUncheckedEdits(own) : own;
    const recipe = target === host ? forHost : withoutOtherAddons(foreign, target);
    const packages = recipe.tree.size > 0 ? await packagesFor(recipe.externals, plan.root, target, signal) : undefined;
    builds.push({ target, recipe, packages });
  }
  return builds;
}

/** The recipe with a module that throws in place of each addon that `target` cannot load. */
function withoutOtherAddons(recipe: Recipe, target: Target): Recipe {
  const stubbed = { ...recipe.stubbed };
  for (const { file, importer, specifier } of recipe.addons) {
    if (isNative(file) && !runsOn(file, target)) stubbed[importer] = [...(stubbed[importer] ?? []), specifier];
  }
  return { ...recipe, stubbed };
}
