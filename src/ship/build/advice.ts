// Words the doubts of a build. The project's own code gets a warning for each place, and a dependency gets only one.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { type Doubt, loadsByName } from "./adapt/doubt.ts";
import { isCheersOwn } from "./imports.ts";
import {
  cheerPackage,
  findPackage,
  isCode,
  isListed,
  manifestOf,
  namesIn,
  type Package,
  packageFiles,
  packageOf,
} from "./packages.ts";
import { inDependency, isFile, slashedPath } from "./paths.ts";
import { type Plan, productOf } from "./plan.ts";
import type { Recipe } from "./recipe.ts";
import { hostTarget } from "./targets.ts";

/** How the warning about a dependency goes on after its name. */
export const mayNotWork = " may not work once it is bundled: ";

/** The line of package.json that makes these packages external, with those that already are. */
export function externalLine({ manifest }: Plan, names: string[]): string {
  const all = new Set([...(manifest.cheer?.external ?? []), ...names.toSorted()]);
  return `"cheer": { "external": [${[...all].map((name) => JSON.stringify(name)).join(", ")}] }`;
}

export function adviceFor(plan: Plan, recipe: Recipe, metafile: Bun.BuildMetafile, found: Doubt[]): string[] {
  const { root } = plan;
  const placeOf = ({ file, line }: Doubt): string => `${slashedPath(root, file)}${line ? `:${line}` : ""}`;
  // An addon's loader tries every way there is to find it. One has worked, so the others do not matter.
  const loaders = new Set(recipe.addons.map(({ importer }) => packageOf(importer)?.folder));
  const doubts = [
    ...addonDoubts(plan, recipe),
    ...found.filter(({ file, text }) => text !== loadsByName || !loaders.has(packageOf(file)?.folder)),
  ];
  const own = new Map(doubts.filter(({ file }) => !inDependency(root, file)).map((each) => [placeOf(each), each]));

  const ownersOf = ownerFinder(plan, metafile);
  const byDependency = new Map<string, Doubt>();
  for (const doubt of doubts.filter(({ file }) => inDependency(root, file))) {
    if (isListed(plan.bundle, packageOf(doubt.file)?.name ?? "")) continue;
    for (const name of ownersOf(doubt.file)) {
      if (!isListed(plan.bundle, name) && !byDependency.has(name)) byDependency.set(name, doubt);
    }
  }

  const named = byDependency.size + recipe.tree.size > 0 ? namedOnly(plan, recipe, metafile) : [];
  // Every warning has the same line, so that one paste mends them all.
  const wanted = [...own.values(), ...named].flatMap(({ wants }) => wants ?? []);
  const line = `put this in package.json: ${externalLine(plan, [...byDependency.keys(), ...wanted])}`;
  return [
    ...[...own.values(), ...(byDependency.size > 0 ? [] : named)].map(
      (doubt) => `${placeOf(doubt)}: ${doubt.text}${doubt.wants ? `, or ${line}` : ""}`,
    ),
    ...[...byDependency].map(([name, doubt]) => {
      const inner = packageOf(doubt.file)?.name;
      const reason = `${inner === name ? "it" : `${inner}, which it uses,`} ${doubt.text}`;
      const checked = 'If you have checked that it works, list it in "cheer.bundle".';
      return `${name}${mayNotWork}${reason}. ${checked} To ship it as files, ${line}`;
    }),
  ];
}

/** Gives a function that names the project's own dependencies through which a file is reached. */
function ownerFinder(plan: Plan, { inputs }: Bun.BuildMetafile): (file: string) => string[] {
  const importers = new Map<string, string[]>();
  const direct = new Set<string | undefined>();
  for (const [input, { imports }] of Object.entries(inputs)) {
    const importer = resolve(plan.root, input);
    const isOwn = !inDependency(plan.root, importer) || isCheersOwn(plan, importer);
    for (const { path, entryPoint } of imports.filter(({ external, entryPoint }) => entryPoint || !external)) {
      const file = resolve(plan.root, entryPoint ?? path);
      if (!importers.has(file)) importers.set(file, []);
      importers.get(file)?.push(importer);
      if (isOwn) direct.add(packageOf(file)?.folder);
    }
  }
  return (start) => {
    const names = new Set<string>();
    const files = new Set([start]);
    for (const file of files) {
      const owner = packageOf(file);
      if (owner && direct.has(owner.folder)) names.add(owner.name);
      else for (const importer of importers.get(file) ?? []) files.add(importer);
    }
    return names.size > 0 ? [...names] : [packageOf(start)?.name ?? ""];
  };
}

/** The project's dependencies that its code names in a string and never imports, as it does a logger's plug-in. */
function namedOnly(plan: Plan, { tree }: Recipe, { inputs }: Bun.BuildMetafile): Doubt[] {
  const files = Object.keys(inputs).map((input) => resolve(plan.root, input));
  const bundled = new Set(files.map((file) => packageOf(file)?.name));
  const unused = namesIn(plan.manifest.dependencies).filter(
    (name) => name !== cheerPackage && !bundled.has(name) && !tree.has(name) && !isListed(plan.bundle, name),
  );
  const doubts = new Map<string, Doubt>();
  for (const file of unused.length > 0 ? files : []) {
    if (inDependency(plan.root, file) || !isCode(file) || !isFile(file) || isCheersOwn(plan, file)) continue;
    const strings = readFileSync(file, "utf8").matchAll(/(?<!\b(?:from|import|require)\s*\(?)(["'`])([\w@./-]+)\1/g);
    for (const [, , name = ""] of [...strings].filter(([, , name = ""]) => unused.includes(name))) {
      const text = `"${name}" is named but never imported, so the ${productOf(plan)} does not hold it; if nothing loads it by that name, list it in "cheer.bundle"`;
      doubts.set(name, { file, text, wants: name });
    }
  }
  return [...doubts.values()];
}

/** Whether an addon comes from one of the packages that its loader has for each platform. */
export function isFromFamily({ file, importer }: Recipe["addons"][number]): boolean {
  const [addon, loader] = [packageOf(file), packageOf(importer)];
  return !!addon && !!loader && addon.name in (manifestOf(loader.folder).optionalDependencies ?? {});
}

/** Whether an addon's package, or one that it depends on, has shared libraries. The addon finds them by their path. */
function hasLibraries({ folder }: Package): boolean {
  const { dependencies, optionalDependencies } = manifestOf(folder);
  const others = namesIn(dependencies, optionalDependencies).flatMap((name) => findPackage(name, folder)?.folder ?? []);
  return [folder, ...others].some((each) => packageFiles(each).some((path) => /\.(so(\.\d+)*|dylib|dll)$/.test(path)));
}

function addonDoubts({ root, script, targets, bundle }: Plan, { addons }: Recipe): Doubt[] {
  const leavesMachine = script || targets.some((target) => target !== hostTarget());
  return addons.flatMap((addon): Doubt[] => {
    const { file, importer } = addon;
    const holder = inDependency(root, file) ? packageOf(file) : undefined;
    if (!holder) {
      return leavesMachine ? [{ file, text: "a native addon loads only on the platform it was compiled for" }] : [];
    }
    if (hasLibraries(holder)) {
      return [{ file: importer, text: "has native libraries, which must be files on disk" }];
    }
    // A binary for another platform gets that platform's package.
    const isFetched = !script && isFromFamily(addon) && !isListed(bundle, packageOf(importer)?.name ?? "");
    return leavesMachine && !isFetched ? [{ file: importer, text: "has native code for this platform only" }] : [];
  });
}
