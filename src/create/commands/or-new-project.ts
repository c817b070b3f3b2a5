// `create-cheer WORD` has always created a project in the folder WORD. It must still do so when WORD becomes a command.
import { type Context, UsageError } from "../../index.ts";
import type { NewArgs } from "../create-project.ts";
import { enclosingProject } from "../project/paths.ts";

const forNewProject = ["template", "name", "install", "git", "framework"];

/**
 * Wraps the handler of a command that `withProjectOptions(name, "all")` made. Outside a project, and with none of the
 * command's own inputs, it creates a project in a folder of that name. `purpose` ends "There is no project here to".
 */
export function orNewProject<Args extends Omit<NewArgs, "dir">, Result>(
  purpose: string,
  handler: (args: Args, context: Context) => Promise<Result>,
): (args: Args, context: Context) => Promise<Result | undefined> {
  return async (args, context) => {
    const [name = ""] = context.path;
    const typed = Object.keys(args).filter((key) => key !== "yes" && context.source(key) === "argv");
    const isBare = !context.json && typed.every((key) => forNewProject.includes(key));
    if (isBare && enclosingProject(context.cwd, context.env) === undefined) {
      context.stderr.write(`There is no project here to ${purpose}, so ${name} is the folder of a new project.\n`);
      await (await import("../create-project.ts")).createProject({ ...args, dir: name }, context);
      return undefined;
    }
    const misplaced = typed.find((key) => forNewProject.includes(key));
    if (!misplaced) return handler(args, context);
    throw new UsageError(`--${misplaced} is for a new project, not for ${name}`, { kind: "unknown-option" });
  };
}

/** How to get the folder when the command takes the word. */
export function folderHint(name: string): string {
  return `For a new project in a folder called ${name}, run: create-cheer new ${name}`;
}
