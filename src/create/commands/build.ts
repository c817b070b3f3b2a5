import { progress } from "../../features/kit/index.ts";
import { buildInSteps } from "../../ship/build/build.ts";
import { buildScript } from "../../ship/build/script.ts";
import type { BuildStep, BuiltFile } from "../../ship/build/types.ts";
import { finishBeforeExit } from "../finish-before-exit.ts";
import { fileTable } from "../ui/text.ts";
import { chosenTargets, logBuildEvent, withBuildOptions } from "./build-inputs.ts";

export default withBuildOptions("build", "this machine's")
  .about("Compile the project into standalone binaries")
  .option("script", {
    type: "boolean",
    conflictsWith: ["target", "small", "aot"],
    help: "Write JavaScript for Node, Bun and Deno in place of a binary",
  })
  .example("create-cheer build", "Write dist/<name>, for this machine")
  .example("create-cheer build --target linux-arm64,windows-x64", "Write dist/<name>-<target> for each")
  .example("create-cheer build --script", "Write dist/script/<name>.js")
  .run(async ({ entry, target, outdir, asset, external, small, aot, name, script }, context) => {
    const { cwd, signal, print } = context;
    const written: BuiltFile[] = [];
    const onProgress = (event: BuildStep): void => {
      if (event.type === "done") written.push(event.file);
      else logBuildEvent(context, event);
    };
    const options = { entry, outdir, name, external, cwd, signal, assets: asset, onProgress };
    if (script) {
      const { path, files } = await progress(context, "Bundling the script", () =>
        finishBeforeExit(context, buildScript(options)),
      );
      const size = files.reduce((sum, { content }) => sum + Buffer.byteLength(content), 0);
      for (const line of fileTable(cwd, [{ path, size }])) print(line);
      return;
    }
    try {
      await progress(context, "Building", () =>
        finishBeforeExit(context, buildInSteps({ ...options, small, aot, targets: chosenTargets(target) })),
      );
    } finally {
      // If one target fails, list the binaries that were built for the others.
      for (const line of fileTable(cwd, written)) print(line);
    }
  });
