import { logger } from "../../features/kit/index.ts";
import { type Context, command } from "../../index.ts";
import { type Target, targets } from "../../ship/build/targets.ts";
import type { BuildStep } from "../../ship/build/types.ts";
import { shortestPath } from "../ui/text.ts";

/** A command with the argument and the options that `build` and `release` share. */
export const withBuildOptions = (name: string, defaultTarget: string) =>
  command(name)
    .argument("entry", { help: "The file that calls main(), if not src/main.ts", complete: "file" })
    .option("target", {
      multi: true,
      valueDelimiter: ",",
      choices: [...targets, "all"],
      help: `The platforms to build for, if not ${defaultTarget}`,
    })
    .option("outdir", { valueName: "dir", help: "The folder to write to, if not dist", complete: "directory" })
    .option("name", { help: "The program's name, if not the package's", complete: "none" })
    .option("asset", { multi: true, valueName: "path", help: "A file or folder to embed", complete: "file" })
    .option("external", {
      multi: true,
      valueDelimiter: ",",
      valueName: "name",
      help: "A package to ship as files, and not bundle",
      complete: "none",
    })
    .option("small", { type: "boolean", help: "Leave out the parts of Bun that are never called (experimental)" })
    .option("aot", {
      type: "boolean",
      help: "Compile this machine's binary to machine code, which is smaller still (experimental)",
    });

/** The targets that `--target` names. */
export function chosenTargets(words: readonly (Target | "all")[]): Target[] {
  return words.flatMap((word) => (word === "all" ? targets : [word]));
}

/** Tells of a step of a build. */
export function logBuildEvent(context: Context, event: BuildStep): void {
  const log = logger(context);
  if (event.type === "start") log.info(`Compiling for ${event.target}`);
  if (event.type === "include") log.info(`Including ${shortestPath(context.cwd, event.path)}`);
  if (event.type === "warning") log.warn(event.message);
}
