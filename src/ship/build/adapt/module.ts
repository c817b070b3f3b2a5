import { posix } from "node:path";
import { filesFolder, inDependency } from "../paths.ts";
import { globalUses, parentOf, readCode, replacing, textOf } from "../syntax/code.ts";
import { findLoads, madeRequires } from "../syntax/loads.ts";
import { followAll, type Location, ownPlaces } from "../syntax/locations.ts";
import { memberName } from "../syntax/values.ts";
import { adaptDependencyFiles } from "./dependency-files.ts";
import { type Findings, noFindings, relocating, type Setting } from "./findings.ts";
import { adaptProjectFiles } from "./project-files.ts";
import { adaptLoads } from "./requires.ts";

/** Works out what a module needs in order to work in a bundle. Without `bundlesRequires`, it adds no modules. */
export function adaptModule(file: string, text: string, setting: Setting, bundlesRequires: boolean): Findings {
  const found = noFindings();
  const isDependency = inDependency(setting.plan.root, file);
  const code = readCode(file, text);
  if (!code) {
    const text = isDependency
      ? "has code that the build cannot check"
      : "the build cannot check this file's syntax, so it ships no file or worker that it names; test the result";
    return { ...found, doubts: [{ file, text }], loadsAtRunTime: true };
  }

  const resolved = adaptLoads(code, findLoads(code), setting, found, bundlesRequires);
  const made = madeRequires(code);
  const locations = followAll(code, [...ownPlaces(code), ...resolved]).filter(
    ({ node }) => !made.has(parentOf(node)) && !found.requireEdits.some(({ start }) => start === node.start),
  );
  (isDependency ? adaptDependencyFiles : adaptProjectFiles)(code, locations, setting, found);
  // A `require.resolve` whose result is kept in a variable would still run, and throw.
  const isKept = ({ specifier = "" }: Location): boolean =>
    found.lookedFor.includes(specifier) || setting.assetPaths.has(posix.join(specifier));
  for (const call of resolved.filter((call) => !isKept(call))) found.edits.push(relocating(code, call, filesFolder));

  const mainTests = [
    ...code.metas.map(parentOf).filter((node) => memberName(node) === "main"),
    ...globalUses(code, "module")
      .map(parentOf)
      .filter((node) => /^(require\.main ===? module|module ===? require\.main)$/.test(textOf(code, node))),
  ];
  found.mainTests = mainTests.map((node) => replacing(code, node, ""));
  return found;
}
