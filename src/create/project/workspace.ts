import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { evaluate, parse } from "@humanwhocodes/momoa";
import { load } from "js-yaml";
import { CliError } from "../../index.ts";
import { attempt } from "../../platform/attempt.ts";
import { slashedPath } from "../../ship/build/paths.ts";
import { encodingFault, savedText } from "../../ship/build/saved-text.ts";
import { foldersUpFrom } from "./paths.ts";

/** The fields of a package.json that say how it is installed and run. */
export interface PackageFields {
  name?: string;
  type?: string;
  private?: boolean;
  files?: unknown;
  bin?: unknown;
  imports?: unknown;
  cheer?: { name?: string };
  packageManager?: unknown;
  devEngines?: { packageManager?: { name?: string } | { name?: string }[] };
  workspaces?: unknown;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

/** A file's text however it was saved, or "" if it does not exist. */
export function textOf(file: string): string {
  return existsSync(file) ? savedText(readFileSync(file)) : "";
}

/** The text of a file that will be edited. It must be UTF-8, or writing it back would change other bytes. */
export function editableText(file: string): string {
  const bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
  const fault = encodingFault(bytes);
  if (!fault) return bytes.toString();
  throw new CliError(`cannot edit ${file}: it ${fault}`, { hint: "Save it as UTF-8, then run this again." });
}

/** The object in a JSON file, which may have comments. A file that is missing or broken has no fields. */
export function fieldsOf<Fields = PackageFields>(file: string): Partial<Fields> {
  const options = { mode: "jsonc", allowTrailingCommas: true } as const;
  return Object(attempt(() => evaluate(parse(textOf(file), options))));
}

/** The object in a YAML file. A file that is missing or broken has no fields. */
export function yamlFieldsOf(file: string): Record<string, unknown> {
  return Object(attempt(() => load(textOf(file))));
}

/** The spec of a package's dependency on `name`, which may be a dev or an optional one. */
export function dependencyOn(name: string, fields: PackageFields): string | undefined {
  return fields.dependencies?.[name] ?? fields.devDependencies?.[name] ?? fields.optionalDependencies?.[name];
}

/** The root of the workspace that has `root` as a member, or else `root`. */
export function workspaceRoot(root: string): string {
  const isTop = (folder: string): boolean => {
    const path = slashedPath(folder, root);
    const patterns = memberPatterns(folder);
    return (
      patterns.some((pattern) => matches(pattern, path)) &&
      !patterns.some((pattern) => pattern.startsWith("!") && matches(pattern.slice(1), path))
    );
  };
  return foldersUpFrom(root).slice(1).find(isTop) ?? root;
}

function memberPatterns(folder: string): string[] {
  const { workspaces } = fieldsOf(join(folder, "package.json"));
  const lists = [
    workspaces,
    Object(workspaces).packages,
    yamlFieldsOf(join(folder, "pnpm-workspace.yaml"))["packages"],
  ];
  return lists.flatMap((list) => (Array.isArray(list) ? list.map(String) : []));
}

/** Matches the few glob forms that workspaces use. Node 20.12 has no `path.matchesGlob`. */
function matches(pattern: string, path: string): boolean {
  const literal = (text: string): string => text.replace(/[^\w/]/g, "\\$&");
  const wildcards: Record<string, string> = { "**/": "(?:[^/]+/)*", "*": "[^/]*", "?": "[^/]" };
  const source = `${pattern.replace(/^\.\/|\/+$/g, "")}/`.replace(
    /\*\*\/|\{([^{}]*)\}|[^\w/]/g,
    (part, choices?: string) =>
      choices === undefined ? (wildcards[part] ?? literal(part)) : `(?:${choices.split(",").map(literal).join("|")})`,
  );
  return new RegExp(`^${source}$`).test(`${path}/`);
}
