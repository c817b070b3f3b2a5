import { command } from "../../index.ts";
import { defaultTemplate, templateNames } from "../project/templates.ts";

/**
 * A command with the options of a new project. Outside a project, `init` and `add` create one in a folder of that name,
 * so they take these options too. They hide those that have no other use.
 */
export const withProjectOptions = (name: string, hidden: "none" | "most" | "all") =>
  command(name)
    .option("template", {
      hide: hidden !== "none",
      short: "t",
      choices: templateNames,
      help: `What to start from; asked for on a terminal, else ${defaultTemplate}`,
    })
    .option("name", { hide: hidden !== "none", help: "The package's name, if not the folder's", complete: "none" })
    .option("yes", { hide: hidden !== "none", type: "boolean", short: "y", help: "Ask nothing and take the defaults" })
    .option("install", { hide: hidden === "all", type: "boolean", default: true, help: "Install the dependencies" })
    .option("git", { hide: hidden !== "none", type: "boolean", default: true, help: "Start a git repository" })
    .option("framework", {
      hide: hidden === "all",
      valueName: "spec",
      help: "Depend on this version, tarball or git URL of Cheer instead of a copy in vendor/",
      validate: (spec) => (spec.trim() === "" ? "must not be empty" : undefined),
    });

/** A command with the argument and the options of `new`. */
export const newProject = (name: string) =>
  withProjectOptions(name, "none").argument("dir", {
    help: "The folder to create; it must be new or empty",
    complete: "directory",
  });
