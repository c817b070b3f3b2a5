// Runs a task that needs the project's root command, and words whatever goes wrong.
import { dirname } from "node:path";
import type * as Core from "../../../index.ts";

/** What such a task gets beside its input. */
export interface LoadedProject {
  /** Imports an entry point, such as `/reference`, from the copy of Cheer that made the command. */
  framework<Module>(path: string): Promise<Module>;
  /** Imports the root command, and checks it. */
  loadRoot(): Promise<Core.RootCommand>;
}

/** The module of the root command, and the task with its input. */
export interface Request {
  file: string;
  source: string;
  input: unknown;
}

/** What the task gave, or what is wrong with the root command. */
export type Answer<Result> = { result: Result } | { failure: string };

export default async function withRoot({ file, source, input }: Request): Promise<Answer<unknown>> {
  const project: LoadedProject = {
    framework: (path) => import(Bun.resolveSync(`create-cheer${path}`, dirname(file))),
    async loadRoot() {
      const { check } = await project.framework<typeof Core>("");
      const { default: root } = await import(file);
      if (typeof root?.subcommand !== "function") throw new Error("its default export is not a command");
      await check(root);
      return root;
    },
  };
  const { default: task } = await import(URL.createObjectURL(new File([source], "root-task.ts")));
  try {
    return { result: await task(input, project) };
  } catch (error) {
    const { message, errors = [error] } = Object(error);
    return { failure: message ? errors.map(describe).join("\n") : String(error) };
  }
}

function describe({ message, position }: BuildMessage): string {
  return position ? `${position.file}:${position.line}:${position.column}: ${message}` : message;
}
