import { version } from "../../package.json";
import { printable, quote } from "../core/text/escape.ts";
import { misspellings } from "../core/text/suggest.ts";
import { UsageError } from "../index.ts";
import { newProject } from "./commands/new-inputs.ts";
import { takeKeyVariable } from "./key-variable.ts";

/**
 * A folder name that looks like a misspelling of one of these is refused. Do not add newer commands, such as `init`:
 * `create-cheer unit` has always created a project, and must still do so. Those use `orNewProject`.
 */
const commands = ["new", "build", "release", "upgrade", "completion", "help"];

// `bun create cheer DIR` runs `create-cheer DIR`, so the root takes the same input as `new`.
export default newProject("create-cheer")
  .about("Create, build and release command-line programs made with Cheer")
  .version(version)
  .example("create-cheer my-app", "Create a project in the folder my-app")
  .example("create-cheer build --target all", "In a project, compile it for every platform")
  .persistentBeforeRun((args, { path: [subcommand], source }) => {
    takeKeyVariable();
    const forNew = [
      "template",
      "yes",
      "install",
      "git",
      "framework",
      ...(subcommand === "build" || subcommand === "release" ? [] : ["name"]),
    ];
    const misplaced = forNew.find((name) => source(name) === "argv");
    if (misplaced && subcommand !== undefined && subcommand !== "new" && commands.includes(subcommand)) {
      throw new UsageError(`--${misplaced} is for a new project, not for ${subcommand}`, { kind: "unknown-option" });
    }
    return args;
  })
  .subcommand("new", () => import("./commands/new.ts"), { about: "Create a project" })
  .subcommand("init", () => import("./commands/init.ts"), { about: "Add Cheer to an existing project" })
  .subcommand("add", () => import("./commands/add.ts"), { about: "Write a command and its test, and mount it" })
  .subcommand("build", () => import("./commands/build.ts"), { about: "Compile the project into standalone binaries" })
  .subcommand("diff", () => import("./commands/diff.ts"), {
    about: "Find the changes that would break a user's script",
  })
  .subcommand("release", () => import("./commands/release.ts"), {
    about: "Write archives, checksums, an install script and npm packages",
  })
  .subcommand("keygen", () => import("./commands/keygen.ts"), { about: "Make a key that signs updates" })
  .subcommand("upgrade", () => import("./commands/upgrade.ts"), {
    about: "Replace the project's copy of Cheer with this one",
  })
  .subcommand("completion", () => import("../core/completion/index.ts"))
  .run(async (args, context) => {
    const meant = mistypedCommand(args.dir ?? "");
    if (meant) {
      throw new UsageError(`unknown command ${quote(args.dir)}`, {
        kind: "unknown-command",
        hint: `Did you mean '${meant}'? For a project of that name, run:\ncreate-cheer new ${printable(args.dir ?? "")}`,
      });
    }
    const { createProject } = await import("./create-project.ts");
    await createProject(args, context);
  });

/** The command that `word` misspells, if any. A path, or a longer word such as `builder`, is taken as a folder. */
function mistypedCommand(word: string): string | undefined {
  if (/[\\/]/.test(word)) return undefined;
  return misspellings(word, commands).find((name) => Math.abs(name.length - word.length) <= 1);
}
