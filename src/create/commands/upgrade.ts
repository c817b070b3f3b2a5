import { command } from "../../index.ts";
import { upgrade } from "../project/upgrade.ts";
import { withVoice } from "../ui/with-voice.ts";

export default command("upgrade")
  .about("Replace the project's copy of Cheer with this one")
  .afterHelp("Run it inside a project, from a newer create-cheer than the one that the project has installed.")
  .run((_, context) =>
    withVoice(context, "Upgrade this project", async (voice) => {
      const { cwd, env, signal } = context;
      const { from, to, installed } = await upgrade(cwd, { env, signal }, (install) =>
        voice.task("Installing this copy of Cheer", install),
      );
      if (from === to && !installed) {
        const last = `The project has this very copy of Cheer, ${to}. To get another, run that copy's upgrade here.`;
        return { plain: [last], last };
      }
      const done = [from === to ? `Installed ${to}` : `Replaced ${from} with ${to}`];
      return { plain: done, done, last: "The project has this copy of Cheer" };
    }),
  );
