import type * as Completion from "../../../core/completion/index.ts";
import type * as Reference from "../../../features/reference/index.ts";
import type { DeclaredKeys, KeyCollector } from "../../../features/update/public-keys.ts";
import type * as Core from "../../../index.ts";
import type { LoadedProject } from "../../interface/in-bun/load-root.ts";
import type { Entry } from "../archive/entry.ts";

/** The program's name, and the file name of each shell's script. */
export interface Request {
  prog: string;
  scripts: [Completion.Shell, string][];
}

/** What a release learns from a program's commands. */
export interface Description {
  /** The completion scripts, man pages and `SKILL.md`. */
  manuals: Entry[];
  updateKeys: DeclaredKeys[];
  /** The JSON Schema of its config file, if it reads one. */
  schema: Entry | undefined;
}

export default async function document(
  { prog, scripts }: Request,
  { framework, loadRoot }: LoadedProject,
): Promise<Description> {
  const updateKeys: DeclaredKeys[] = [];
  (globalThis as KeyCollector).cheerUpdateKeys = updateKeys;
  const { tree } = await framework<typeof Core>("");
  const { completionScript } = await framework<typeof Completion>("/completion");
  const { configSchema, manPages, skill } = await framework<typeof Reference>("/reference");
  const root = await loadRoot();
  const files: Entry[] = [];
  for (const [shell, name] of scripts) {
    files.push({ path: `completions/${name}`, content: await completionScript(root, shell, { prog }) });
  }
  for (const [name, content] of Object.entries(await manPages(root, { prog }))) {
    files.push({ path: `man/${name}`, content });
  }
  // The project may have an older Cheer than the one that releases it.
  if (skill) files.push({ path: "SKILL.md", content: await skill(root, { prog }) });
  // The tree of an older Cheer has no `config`.
  const content = (await tree(root)).config && `${JSON.stringify(await configSchema(root), null, 2)}\n`;
  return { manuals: files, updateKeys, schema: content ? { path: `${prog}.schema.json`, content } : undefined };
}
