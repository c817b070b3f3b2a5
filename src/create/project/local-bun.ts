import { join, relative } from "node:path";
import type { Entry } from "../../ship/release/archive/entry.ts";
import { setJson } from "./json-edit.ts";
import type { Toolchain } from "./toolchain.ts";
import { editableText, fieldsOf, yamlFieldsOf } from "./workspace.ts";

/** The fields in which package managers are told whose install scripts may run. */
interface Approvals {
  allowScripts: Record<string, boolean>;
  dependenciesMeta: Record<string, unknown>;
  pnpm: { onlyBuiltDependencies?: string[] };
}

/**
 * Adds Bun to a project as a dev dependency. Bun's install script puts its binary in place, so that is approved too, at
 * the root of a workspace. Returns the new text of `manifest`, and the other files that change.
 */
export function addLocalBun(root: string, manifest: string, toolchain: Toolchain): [string, Entry[]] {
  const { manager, major = 0, installRoot, bunVersion } = toolchain;
  const own = setJson(manifest, ["devDependencies", "bun"], bunVersion);
  const file = join(installRoot, "package.json");
  const approve = (path: string[], value: unknown): [string, Entry[]] =>
    installRoot === root
      ? [setJson(own, path, value), []]
      : [own, [{ path: relative(root, file), content: setJson(editableText(file) || "{}\n", path, value) }]];
  const { allowScripts, dependenciesMeta, pnpm } = fieldsOf<Approvals>(file);

  if (manager === "yarn") {
    return major > 1 && !dependenciesMeta?.["bun"] ? approve(["dependenciesMeta", "bun", "built"], true) : [own, []];
  }
  if (manager !== "pnpm")
    return allowScripts?.["bun"] === undefined ? approve(["allowScripts", "bun"], true) : [own, []];
  // Before version 10, pnpm runs every install script. A list with only Bun would block the others.
  if (major < 10) return [own, []];

  const settingsFile = join(installRoot, "pnpm-workspace.yaml");
  const { onlyBuiltDependencies: listed, allowBuilds } = yamlFieldsOf(settingsFile);
  const inManifest = pnpm?.onlyBuiltDependencies;
  if ([inManifest ?? listed].flat().includes("bun") || "bun" in Object(allowBuilds)) return [own, []];
  if (major === 10 && (inManifest || !(listed || allowBuilds))) {
    return approve(["pnpm", "onlyBuiltDependencies"], [...(inManifest ?? []), "bun"]);
  }
  const content = addToYaml(
    editableText(settingsFile),
    listed && major === 10 ? "onlyBuiltDependencies" : "allowBuilds",
  );
  return [own, [{ path: relative(root, settingsFile), content }]];
}

/** Adds Bun to the list or the table called `key`. It edits the text, so that the file keeps its comments. */
function addToYaml(text: string, key: "onlyBuiltDependencies" | "allowBuilds"): string {
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const [inBrackets, onLine] = key === "allowBuilds" ? ["bun: true", "bun: true"] : ["bun", "- bun"];
  const opening = `^["']?${key}["']?:(?:\\s|#.*)*`;
  const found = new RegExp(`${opening}([[{]?)`, "m").exec(text);
  if (!found) return `${text}${/(^|\n)$/.test(text) ? "" : newline}${key}:${newline}  ${onLine}${newline}`;
  const end = found.index + found[0].length;
  const indent = found[0].slice(found[0].lastIndexOf("\n") + 1);
  return `${text.slice(0, end)}${found[1] ? `${inBrackets}, ` : `${onLine}${newline}${indent}`}${text.slice(end)}`;
}
