import { type BuiltFile, build } from "../../build/index.ts";
import { withProgress } from "../ui/progress.ts";
import { fileTable } from "../ui/text.ts";
import { chosenTargets, compiling } from "./build-inputs.ts";

export default compiling("build", "this machine's")
  .about("Compile the project into standalone binaries")
  .option("name", { help: "The binary's name, if not the package's", complete: "none" })
  .example("create-cheer build", "Write dist/<name>, for this machine")
  .example("create-cheer build --target linux-arm64,windows-x64", "Write dist/<name>-<target> for each")
  .run(async ({ entry, target, outdir, asset, small, name }, context) => {
    const { cwd, signal, print } = context;
    const written: BuiltFile[] = [];
    try {
      await withProgress(context, (progress) =>
        build({
          ...{ entry, outdir, name, small, cwd, signal },
          targets: chosenTargets(target),
          assets: asset,
          onProgress(event) {
            if (event.type === "start") progress.start(`Compiling for ${event.target}`);
            if (event.type === "warning") progress.warn(event.message);
            if (event.type === "done") written.push(event.file);
          },
        }),
      );
    } finally {
      // When one target fails, the others are still there to be used.
      for (const line of fileTable(cwd, written)) print(line);
    }
  });
