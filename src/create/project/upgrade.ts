import { existsSync } from "node:fs";
import { join } from "node:path";
import { CliError } from "../../index.ts";
import { requireProject } from "../../ship/build/manifest.ts";
import { isInstalled, makeChange, recover } from "./change.ts";
import { vendoredFramework, vendoredPath } from "./own-package.ts";
import { foldersUpFrom } from "./paths.ts";
import { findToolchain, installOrFail, type SpawnSettings } from "./toolchain.ts";
import { dependencyOn, editableText } from "./workspace.ts";

/** What an upgrade did. */
export interface Upgrade {
  /** The paths of the project's tarball before and after. */
  from: string;
  to: string;
  /** False if there was nothing to do. */
  installed: boolean;
}

/** Replaces the vendored framework of the project around `cwd` with the running one. A failure changes nothing. */
export async function upgrade(
  cwd: string,
  spawn: SpawnSettings,
  show: (install: () => Promise<void>) => Promise<void>,
): Promise<Upgrade> {
  // Recover before reading package.json, which a killed package manager may have left empty.
  const unremoved = await recover(foldersUpFrom(cwd).find((folder) => existsSync(join(folder, "package.json"))) ?? cwd);
  const { root, manifest } = requireProject(cwd);
  const spec = dependencyOn("create-cheer", manifest);
  if (spec === undefined) {
    throw new CliError(`the project in ${root} does not depend on create-cheer`, {
      hint: "To add it, run: create-cheer init",
    });
  }
  const from = vendoredPath(spec);
  if (from === undefined) {
    throw new CliError(`the project gets create-cheer from ${JSON.stringify(spec)}, not from a copy in vendor/`, {
      hint: "Change that dependency with your package manager.",
    });
  }
  const tarball = await vendoredFramework(spawn);
  const to = tarball.path;
  const toolchain = await findToolchain(root, spawn);
  const { installRoot } = toolchain;
  const hasTarball = existsSync(join(root, to));
  if (from === to && hasTarball && isInstalled(root, installRoot)) return { from, to, installed: false };

  toolchain.requireManager();
  // Only the spec changes, so the file keeps its layout.
  const content = editableText(join(root, "package.json")).replaceAll(JSON.stringify(spec), `"file:${to}"`);
  const files = [...(hasTarball ? [] : [tarball]), ...(from === to ? [] : [{ path: "package.json", content }])];
  const obsolete = [...new Set([...unremoved, from])].filter((path) => path !== to && vendoredPath(`file:${path}`));
  await show(() =>
    makeChange({ root, installRoot, files, obsolete, freshInstall: true }, (guard) =>
      installOrFail(() => guard(toolchain.install)),
    ),
  );
  return { from: obsolete[0] ?? from, to, installed: true };
}
