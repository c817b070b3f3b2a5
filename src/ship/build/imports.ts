// What the bundler's record of imports tells.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { attempt } from "../../platform/attempt.ts";
import type { Diagnostic } from "./in-bun/bundle.ts";
import { findProject } from "./manifest.ts";
import { cheerPackage, findPackage, isListed, manifestOf, namesIn, packageNamed, packageOf } from "./packages.ts";
import { inDependency, isFile } from "./paths.ts";
import type { Plan } from "./plan.ts";

/** The names of the modules that only Bun has. */
const bunModule = /^bun(:|$)/;

/** The files of which the output holds any part. Absolute. */
export function keptFiles({ root }: Plan, { outputs }: Bun.BuildMetafile): Set<string> {
  const inputs = Object.values(outputs).flatMap(({ inputs }) => Object.entries(inputs));
  const kept = inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([path]) => resolve(root, path));
  return new Set(kept.filter(isFile));
}

/** Whether a file is Cheer's, installed or linked. It is known to work bundled, on every runtime. */
export function isCheersOwn({ root }: Plan, file: string): boolean {
  if (inDependency(root, file)) return packageOf(file)?.name === cheerPackage;
  const project = attempt(() => findProject(dirname(file)));
  return project?.manifest.name === cheerPackage && project.root !== root;
}

export function isComputedImport({ message }: Diagnostic): boolean {
  return message.includes("will not be bundled");
}

/** Whether the program may work although an import in `file` names nothing, because that code need never run. */
export function mayBeMissing(plan: Plan, file: string, specifier: string): boolean {
  const name = packageNamed(specifier);
  if (name && findPackage(name, dirname(file))) return false;
  const importer = inDependency(plan.root, file) ? packageOf(file) : undefined;
  if (!importer) return !!name && isListed(plan.external, name) && name in (plan.manifest.optionalDependencies ?? {});
  if (importer.name === cheerPackage) return false;
  const { dependencies, optionalDependencies } = manifestOf(importer.folder);
  return !name || !namesIn(dependencies).includes(name) || namesIn(optionalDependencies).includes(name);
}

/**
 * A script's imports of Bun's own modules. Each is an error, except that a dependency's lazy import is only a warning,
 * since the dependency probably checks the runtime first.
 */
export function bunImports(plan: Plan, metafile: Bun.BuildMetafile): Diagnostic[] {
  // A dependency may have a file for Bun that the program never uses.
  const kept = new Set(Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)));
  const loaded = alwaysLoaded(plan, metafile);
  return Object.entries(metafile.inputs).flatMap(([path, { imports }]) => {
    const file = resolve(plan.root, path);
    const isOwn = !inDependency(plan.root, file);
    return imports
      .filter(({ external, path: specifier }) => external && bunModule.test(specifier))
      .flatMap(({ kind, path: specifier }) => {
        const position = positionOf(specifier, file);
        // The bundler does not count a file as kept if all that it keeps of it is a bare import.
        if (!isOwn && !kept.has(path) && !/\bimport\s*["']bun/.test(position?.lineText ?? "")) return [];
        const isFatal = isOwn || (kind === "import-statement" && loaded.has(path));
        const outcome = isFatal
          ? "so a script cannot import it"
          : "so the script fails on Node and Deno if this is reached";
        return {
          level: isFatal ? "error" : "warning",
          message: `${JSON.stringify(specifier)} exists only in Bun, ${outcome}`,
          position,
        };
      });
  });
}

/** The project's files, and every module that they reach without passing through an `import()` in a dependency. */
function alwaysLoaded({ root }: Plan, { inputs }: Bun.BuildMetafile): Set<string> {
  const isOwn = (path: string): boolean => !inDependency(root, resolve(root, path));
  const files = new Set(Object.keys(inputs).filter(isOwn));
  for (const file of files) {
    for (const { path, kind, entryPoint } of inputs[file]?.imports ?? []) {
      if (kind !== "dynamic-import" || isOwn(file)) files.add(entryPoint ?? path);
    }
  }
  return files;
}

/** The bundler does not say where an import is, so it is looked for in the text. */
function positionOf(specifier: string, file: string): Diagnostic["position"] {
  const lines = readFileSync(file, "utf8").split("\n");
  const columnIn = (text: string): number =>
    Math.max(...['"', "'", "`"].map((quote) => text.indexOf(quote + specifier + quote))) + 1;
  const mentions = lines
    .map((lineText, index) => ({ file, line: index + 1, column: columnIn(lineText), lineText }))
    .filter(({ column }) => column > 0);
  const isCode = (text: string): boolean => !/^\s*(\/\/|\/?\*|(import|export) type\b)/.test(text);
  const isImport = (text: string): boolean => /\b(from|import|require)\b/.test(text);
  return mentions.find(({ lineText }) => isCode(lineText) && isImport(lineText)) ?? mentions[0] ?? null;
}
