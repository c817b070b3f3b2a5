import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Voice } from "../ui/voice.ts";
import { makeChange } from "./change.ts";
import { startRepository } from "./git.ts";
import { outerRepository } from "./paths.ts";
import { type Recipe, renderProject } from "./render.ts";
import type { SpawnSettings } from "./toolchain.ts";

/** The steps after writing the files. */
export interface Steps extends SpawnSettings {
  git: boolean;
  install: boolean;
}

/** Returns the package manager's error output if the install fails. */
async function install(voice: Voice, run: () => Promise<string | undefined>): Promise<string | undefined> {
  let failure: string | undefined;
  try {
    await voice.task("Installing the dependencies", async () => {
      failure = await run();
      // The task shows as failed only if it throws.
      if (failure !== undefined) throw new Error(failure);
    });
  } catch (error) {
    if (failure === undefined) throw error;
  }
  return failure;
}

/**
 * Writes a project and sets it up. A failed install keeps the project and returns its error output. Any other
 * failure, or an abort, removes everything that was added.
 */
export async function scaffold(recipe: Recipe, steps: Steps, voice: Voice): Promise<string | undefined> {
  const { root, toolchain } = recipe;
  // Keep the files of an interrupted run that are still there: the user has edited some of them since.
  const files = (await renderProject(recipe, steps)).filter(
    ({ path }) => path.startsWith("..") || !existsSync(join(root, path)),
  );
  try {
    return await makeChange({ root, installRoot: toolchain.installRoot, files, isNew: true }, async (guard) => {
      steps.signal?.throwIfAborted();
      voice.success(`Wrote the ${recipe.template} template`);
      const repository = outerRepository(root);
      if (repository) {
        voice.info(`GitHub ignores this project's .github folder; move the workflow to the one in ${repository}`);
      }

      const failure = steps.install ? await install(voice, () => guard(toolchain.install)) : undefined;
      if (steps.install && failure === undefined) voice.success("Installed the dependencies");

      const gitFailure = steps.git && (await startRepository({ ...steps, cwd: root }));
      if (gitFailure) voice.warn(`${gitFailure}, so the project has no repository`);
      return failure;
    });
  } catch (error) {
    if (!steps.signal?.aborted) throw error;
    voice.info(error === steps.signal.reason ? "Stopped, and removed what was written" : (error as Error).message);
    throw error;
  }
}
