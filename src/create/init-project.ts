import { printable } from "../core/text/escape.ts";
import { logger, progress } from "../features/kit/index.ts";
import { type Context, UsageError } from "../index.ts";
import { createProject, type NewArgs } from "./create-project.ts";
import { finishBeforeExit } from "./finish-before-exit.ts";
import { isInstalled, makeChange, recover } from "./project/change.ts";
import { ignoredFiles } from "./project/git.ts";
import { planInit } from "./project/init-plan.ts";
import { enclosingProject, frameworkSpec } from "./project/paths.ts";
import { findToolchain, installOrFail, refusePlugAndPlay } from "./project/toolchain.ts";
import { shellPath, shortestPath } from "./ui/text.ts";

/** What `create-cheer init` does. */
export async function initProject(args: Omit<NewArgs, "dir">, context: Context): Promise<void> {
  const { cwd, env, signal, print } = context;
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

  const log = logger(context);
  const init = async (): Promise<string[]> => {
    const spawn = { env, signal };
    await recover(root);
    const toolchain = await findToolchain(root, spawn);
    const { installRoot, manager } = toolchain;
    refusePlugAndPlay(toolchain, env);
    const framework = args.framework && frameworkSpec(args.framework, root, cwd, env);
    const plan = await planInit(root, framework, toolchain, spawn);
    const needsInstall = plan.addsDependency || !isInstalled(root, installRoot);
    const installs = args.install && needsInstall;
    for (const warning of plan.warnings) log.warn(warning);
    if (plan.files.length === 0 && !installs) return ["The project already has Cheer. Nothing was changed."];

    if (installs) toolchain.requireManager();
    for (const note of [toolchain.reason ?? [], plan.notes].flat()) log.info(note);
    for (const path of await ignoredFiles(plan.files, { ...spawn, cwd: root })) {
      log.warn(`git ignores ${path}, which the project needs; commit it with git add --force`);
    }
    await makeChange({ root, installRoot, files: plan.files }, async (guard) => {
      signal.throwIfAborted();
      if (!installs) return;
      await progress(context, "Installing the dependencies", () => installOrFail(() => guard(toolchain.install)));
    });

    const place = shortestPath(cwd, root);
    const done = [...plan.changes, ...(installs ? [`Installed the dependencies with ${manager}`] : [])];
    const next = [...(needsInstall && !installs ? ["bun install"] : []), ...plan.next].map(toolchain.adaptCommands);
    const steps = [...(place === "." ? [] : [`cd ${shellPath(place)}`]), ...next].map((step) => `  ${step}`);
    return [...(place === "." ? [] : [`In ${root}:`]), ...done, ...(next.length ? ["", "Next:", "", ...steps] : [])];
  };
  for (const line of await finishBeforeExit(context, init())) print(printable(line));
}
