import { join } from "node:path";
import { logger, progress } from "../../features/kit/index.ts";
import { UsageError } from "../../index.ts";
import { hostTarget } from "../../ship/build/targets.ts";
import { release } from "../../ship/release/release.ts";
import { finishBeforeExit } from "../finish-before-exit.ts";
import { readUpdateKey } from "../key-input.ts";
import { publishCommands } from "../ui/publish-commands.ts";
import { fileTable } from "../ui/text.ts";
import { chosenTargets, logBuildEvent, withBuildOptions } from "./build-inputs.ts";

export default withBuildOptions("release", "all")
  .about("Write archives, checksums, an install script and npm packages")
  .option("script", {
    type: "boolean",
    help: "Make the npm package JavaScript for Node, Bun and Deno, and build binaries only for a --target",
  })
  .option("baseUrl", {
    valueName: "url",
    help: "Where install.sh will find the archives, if not in the GitHub release of the package's repository",
    complete: "none",
  })
  .option("root", {
    valueName: "file",
    help: "The module that default-exports the root command, if not cli.ts beside the entry",
    complete: "file",
  })
  .option("sign", {
    valueName: "program",
    help: "Run PROGRAM FILE TARGET on each binary before it is packed",
    complete: "file",
  })
  .option("updateKey", {
    valueName: "file",
    help: "The secret key that signs the release for the program's update, if it is not in CHEER_UPDATE_KEY",
    complete: "file",
  })
  .option("allowBreaking", { type: "boolean", help: "Release even if create-cheer diff finds a breaking change" })
  .afterHelp("Nothing is published: the commands that would publish are printed.")
  .run(async (args, context) => {
    const { entry, target, outdir, asset, external, small, aot, name, script, baseUrl, root, sign } = args;
    const targets = chosenTargets(target.length > 0 || script ? target : ["all"]);
    if (targets.length === 0 && (aot || sign !== undefined)) {
      throw new UsageError(`${aot ? "--aot" : "--sign"} is for binaries, and with --script there are none`, {
        hint: "Name a --target to get binaries beside the script.",
      });
    }
    const { cwd, signal, print } = context;
    const log = logger(context);
    if (aot && !targets.includes(hostTarget())) {
      log.warn(`--aot compiles only for this machine, ${hostTarget()}, so these targets get --small`);
    }
    const updateKey = targets.length > 0 ? await readUpdateKey(args.updateKey, context) : undefined;
    if (targets.length === 0 && args.updateKey !== undefined) log.warn("with no binaries, --update-key signs nothing");
    const result = await progress(context, "Making the release", () =>
      finishBeforeExit(
        context,
        release({
          ...{
            entry,
            outdir,
            name,
            external,
            targets,
            small,
            aot,
            script,
            baseUrl,
            root,
            sign,
            updateKey,
            cwd,
            signal,
          },
          assets: asset,
          allowBreaking: args.allowBreaking,
          onProgress(event) {
            if (event.type === "check") log.info("Checking the commands");
            else if (event.type === "script") log.info("Bundling the script");
            else if (event.type === "try") log.info(`Starting the ${event.product}, away from the project`);
            else if (event.type === "sign") log.info(`Signing for ${event.target}`);
            else if (event.type === "pack") log.info(`Packing for ${event.target}`);
            else logBuildEvent(context, event);
          },
        }),
      ),
    );
    if (targets.length === 0) {
      if (small || baseUrl !== undefined)
        log.warn("--small and --base-url are for binaries; name a --target to get one");
    } else if (result.baseUrl === undefined) {
      log.warn("install.sh has no download address; its users must give one");
      log.info('Give release --base-url, or name a GitHub "repository" in package.json');
    }
    const files = result.files.map(({ path, size }) => ({ path: join(result.folder, path), size }));
    files.sort((a, b) => Number(a.path.endsWith(".tgz")) - Number(b.path.endsWith(".tgz")));
    for (const line of fileTable(cwd, files)) print(line);
    print("\nNothing was published. To publish:\n");
    for (const line of publishCommands(result, cwd)) print(`  ${line}`);
  });
