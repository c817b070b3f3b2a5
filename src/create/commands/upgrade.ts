import { requireProject } from "../../build/manifest.ts";
import { command } from "../../index.ts";
import { upgrade } from "../project/upgrade.ts";
import { withProgress } from "../ui/progress.ts";

export default command("upgrade")
  .about("Replace the project's copy of Cheer with this one")
  .afterHelp("Run it inside a project, from a newer create-cheer than the one that the project has installed.")
  .run(async (_, context) => {
    const { cwd, env, signal, print } = context;
    const project = requireProject(cwd);
    const { from, to } = await withProgress(context, (progress) =>
      upgrade(project, { env, signal }, () => progress.start("Installing this copy of Cheer")),
    );
    print(
      from === to
        ? `The project has this very copy of Cheer, ${to}. To get another, run that copy's upgrade here.`
        : `Replaced ${from} with ${to}`,
    );
  });
