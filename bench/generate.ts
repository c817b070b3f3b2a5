import { join } from "node:path";
import { writeFiles } from "../test/support/sandbox.ts";
import { type App, type Node, optionWords } from "./apps.ts";
import { type FrameworkName, frameworks, moduleOf } from "./frameworks.ts";

/** Writes a project called `app` with one source file, and gives that file's path. */
export function writeEntry(folder: string, source: string): string {
  writeFiles(folder, { "package.json": { name: "app", type: "module" }, "main.ts": source });
  return join(folder, "main.ts");
}

/** Writes the floor, a program that prints one line with no framework, and gives its entry. */
export const writeFloor = (folder: string): string => writeEntry(folder, 'console.log("floor");');

export interface Variant {
  lazy?: boolean;
  /** What the entry does with `root`, if not the framework's `main`. */
  body?: string;
  say?: string;
}

/** Writes an app with a module for each command, and gives its entry. */
export function writeApp(folder: string, name: FrameworkName, root: Node, variant: Variant = {}): string {
  const framework = frameworks[name];
  const { lazy = false, body = framework.main, say } = variant;
  const write = (node: Node): void => {
    const value = node.children.length ? framework.group(node, lazy) : framework.leaf(node, say);
    const eager = node.children.filter((child) => !value.includes(moduleOf(child)));
    const imports = eager.map((child) => `import ${child.name} from "${moduleOf(child)}";`);
    writeFiles(folder, { [moduleOf(node)]: [framework.imports, ...imports, `export default ${value};`].join("\n") });
    for (const child of node.children) write(child);
  };
  write(root);
  return writeEntry(folder, `import root from "./root.ts";\n${body}\n`);
}

/** The arguments that run an app's target, and those that ask for its help. */
export function linesOf(name: FrameworkName, { target }: App): { run: string[]; help: string[] } {
  const path = frameworks[name].select?.(target.path) ?? target.path;
  return { run: [...path, ...optionWords(target)], help: [...path, "--help"] };
}
