import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { resolve } from "node:path";
import type { Diagnostic } from "./in-bun/bundle.ts";
import { inDependency } from "./paths.ts";
import type { Plan } from "./plan.ts";

/** The names of the modules that only Bun has. */
const bunModule = /^bun(:|$)/;

/** Imports that were left to be found at run time, other than those of built-in modules. */
export function missingImports({ inputs, outputs }: Bun.BuildMetafile): { file: string; specifier: string }[] {
  return Object.entries(inputs).flatMap(([file, { imports }]) =>
    imports
      .filter(({ external, kind, path }) => external && kind !== "import-statement" && !isBuiltin(path))
      .filter(({ path }) => !bunModule.test(path) && !path.startsWith("node:") && !(path in outputs))
      .map(({ path }) => ({ file, specifier: path })),
  );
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
