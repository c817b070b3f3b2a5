import { programName } from "../../ship/build/manifest.ts";
import type { Entry } from "../../ship/release/archive/entry.ts";
import { setJson } from "./json-edit.ts";
import { addLocalBun } from "./local-bun.ts";
import { defaultName, variablePrefix } from "./names.ts";
import { ownFiles, vendoredFramework } from "./own-package.ts";
import type { TemplateName } from "./templates.ts";
import type { SpawnSettings, Toolchain } from "./toolchain.ts";

/** What a new project is made from. */
export interface Recipe {
  /** The folder that it goes in. */
  root: string;
  template: TemplateName;
  name: string;
  /** A dependency spec for the framework. Default: a copy of this one. */
  framework: string | undefined;
  toolchain: Toolchain;
}

/** `npm pack` and Bun would drop or apply these files, so the templates store them under other names. */
const realNames: Record<string, string> = {
  _gitignore: ".gitignore",
  _github: ".github",
  "_bunfig.toml": "bunfig.toml",
};

/** Every file of a new project: those that all templates share, the template's own, and the framework. */
export async function renderProject(recipe: Recipe, spawn: SpawnSettings): Promise<Entry[]> {
  const { template, name, framework, toolchain } = recipe;
  const vendored = framework === undefined ? [await vendoredFramework(spawn)] : [];
  const spec = framework ?? `file:${vendored[0]?.path}`;
  const own = templateFiles(template, programName(name));
  const shared = templateFiles("shared", programName(name));
  const files = [...shared.filter(({ path }) => !own.some((file) => file.path === path)), ...own];
  return [
    ...vendored,
    ...files.flatMap(({ path, content }) => {
      if (path === "package.json") return manifests(content, recipe, spec);
      if (path === "README.md") return { path, content: toolchain.adaptCommands(content) };
      return { path, content: content.replace(/(?<=bun-version: )\S+/g, toolchain.bunVersion) };
    }),
  ];
}

/** The files of a folder under templates/, for a program of that name. */
export function templateFiles(folder: string, program: string): { path: string; content: string }[] {
  return ownFiles(`templates/${folder}`).map((entry) => {
    const parts = entry.path.split("/").slice(2);
    const path = parts.map((part) => realNames[part] ?? part).join("/");
    return { path, content: rename(entry.content, program) };
  });
}

/** Puts the program's name in a template. A valid name needs no escaping in TypeScript, JSON, TOML or a shell. */
function rename(text: string, program: string): string {
  const names = { [defaultName]: program, [variablePrefix(defaultName)]: variablePrefix(program) };
  return text.replace(new RegExp(Object.keys(names).join("|"), "g"), (found) => names[found] ?? found);
}

/** The project's package.json, and any file of its workspace that must change with it. */
function manifests(template: string, { root, name, toolchain }: Recipe, spec: string): Entry[] {
  const text = setJson(setJson(template, ["name"], name), ["dependencies", "create-cheer"], spec);
  const [content, others] = toolchain.hasBun ? [text, []] : addLocalBun(root, text, toolchain);
  return [...others, { path: "package.json", content }];
}
