import { dirname } from "node:path";
import type * as Completion from "../../../core/completion/index.ts";
import type * as Reference from "../../../features/reference/index.ts";
import type { DeclaredKeys, KeyCollector } from "../../../features/update/public-keys.ts";
import type * as Core from "../../../index.ts";
import type { Entry } from "../archive/entry.ts";

/** The module of the root command, the program's name, and the file name of each shell's script. */
export interface Request {
  file: string;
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

/** That, or what is wrong with the root command. */
export type Answer = Description | { failure: string };

export default async function document({ file, prog, scripts }: Request): Promise<Answer> {
  // The framework is resolved from the root's own file, so that it is the copy that made the command.
  const framework = <Module>(path: string): Promise<Module> =>
    import(Bun.resolveSync(`create-cheer${path}`, dirname(file)));
  const updateKeys: DeclaredKeys[] = [];
  (globalThis as KeyCollector).cheerUpdateKeys = updateKeys;
  try {
    const { check, tree } = await framework<typeof Core>("");
    const { completionScript } = await framework<typeof Completion>("/completion");
    const { configSchema, manPages, skill } = await framework<typeof Reference>("/reference");
    const { default: root } = await import(file);
    if (typeof root?.subcommand !== "function") return { failure: "its default export is not a command" };
    await check(root);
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
  } catch (error) {
    const { message, errors = [error] } = Object(error);
    return { failure: message ? errors.map(describe).join("\n") : String(error) };
  }
}

function describe({ message, position }: BuildMessage): string {
  return position ? `${position.file}:${position.line}:${position.column}: ${message}` : message;
}
