import { printable } from "../core/text/escape.ts";
import { type Context, UsageError } from "../index.ts";
import { createProject, type NewArgs } from "./create-project.ts";
import { isInstalled, makeChange, recover } from "./project/change.ts";
import { ignoredFiles } from "./project/git.ts";
import { planInit } from "./project/init-plan.ts";
import { enclosingProject, frameworkSpec } from "./project/paths.ts";
import { findToolchain, installOrFail, refusePlugAndPlay } from "./project/toolchain.ts";
import { shellPath, shortestPath } from "./ui/text.ts";
import type { Summary } from "./ui/voice.ts";
import { withVoice } from "./ui/with-voice.ts";

/** What `create-cheer init` does. */
export async function initProject(args: Omit<NewArgs, "dir">, context: Context): Promise<void> {
  const { cwd, env, signal } = context;
  const root = enclosingProject(cwd, env);
  if (root === undefined) {
    context.stderr.write("There is no package.json here to add Cheer to, so init is the folder of a new project.\n");
    return createProject({ ...args, dir: "init" }, context);
  }
  const misplaced = ["template", "name"].find((name) => context.source(name) === "argv");
  if (misplaced) {
    throw new UsageError(`--${misplaced} is for a new project, not for init`, {
      kind: "unknown-option",
      hint: "For a new project in a folder called init, run:\ncreate-cheer new init",
    });
  }

  await withVoice(context, "Add Cheer to this project", async (voice): Promise<Summary> => {
    const spawn = { env, signal };
    await recover(root);
    const toolchain = await findToolchain(root, spawn);
    const { installRoot, manager } = toolchain;
    refusePlugAndPlay(toolchain, env);
    const framework = args.framework && frameworkSpec(args.framework, root, cwd, env);
    const plan = await planInit(root, framework, toolchain, spawn);
    const needsInstall = plan.addsDependency || !isInstalled(root, installRoot);
    const installs = args.install && needsInstall;
    for (const warning of plan.warnings) voice.warn(warning);
    if (plan.files.length === 0 && !installs) {
      const last = "The project already has Cheer. Nothing was changed.";
      if (plan.steps.length) voice.print([...plan.steps.map(printable), ""]);
      return { plain: [last], last };
    }

    if (installs) toolchain.requireManager();
    for (const note of [toolchain.reason ?? [], plan.notes].flat()) voice.info(note);
    for (const path of await ignoredFiles(plan.files, { ...spawn, cwd: root })) {
      voice.warn(`git ignores ${path}, which the project needs; commit it with git add --force`);
    }
    await makeChange({ root, installRoot, files: plan.files }, async (guard) => {
      signal.throwIfAborted();
      if (!installs) return;
      await voice.task("Installing the dependencies", () => installOrFail(() => guard(toolchain.install)));
    });

    if (plan.steps.length) voice.print([...plan.steps.map(printable), ""]);
    const place = shortestPath(cwd, root);
    const done = [...plan.changes, ...(installs ? [`Installed the dependencies with ${manager}`] : [])];
    const next = [...(needsInstall && !installs ? ["bun install"] : []), ...plan.next].map(toolchain.adaptCommands);
    const steps = next.length ? [...(place === "." ? [] : [`cd ${shellPath(place)}`]), ...next] : [];
    const listed = steps.length ? ["", "Next:", "", ...steps.map((step) => `  ${step}`)] : [];
    return {
      plain: [...(place === "." ? [] : [`In ${root}:`]), ...done, ...listed].map(printable),
      done: done.map(printable),
      next: steps.map(printable),
      last: place === "." ? "The project has Cheer" : `The project in ${printable(root)} has Cheer`,
    };
  });
}
