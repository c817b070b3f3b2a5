import { progress } from "../../features/kit/index.ts";
import { command } from "../../index.ts";
import { finishBeforeExit } from "../finish-before-exit.ts";
import { upgrade } from "../project/upgrade.ts";

export default command("upgrade")
  .about("Replace the project's copy of Cheer with this one")
  .afterHelp("Run it inside a project, from a newer create-cheer than the one that the project has installed.")
  .run(async (_, context) => {
    const { cwd, env, signal, print } = context;
    const { from, to, installed } = await finishBeforeExit(
      context,
      upgrade(cwd, { env, signal }, (install) => progress(context, "Installing this copy of Cheer", install)),
    );
    if (from !== to) print(`Replaced ${from} with ${to}`);
    else if (installed) print(`Installed ${to}`);
    else print(`The project has this very copy of Cheer, ${to}. To get another, run that copy's upgrade here.`);
  });
