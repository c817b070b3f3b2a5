import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { checkout, installPackage } from "../test/support/package.ts";
import { writeFiles } from "../test/support/sandbox.ts";
import { removeLastingFolders } from "../test/support/shared.ts";
import type { Place } from "./execute.ts";

/** Under `bench/`, so that the generated apps find the peers. */
const workspace = join(import.meta.dir, "dist");
const apps = join(workspace, "apps");
const home = join(workspace, "home");

/** The command of the installed package. */
export const createCheer = join(workspace, "node_modules/.bin/create-cheer");

/** Where programs are measured: an empty folder that is also their home, so they find no config file. */
export const emptyPlace: Place = { cwd: home, env: { PATH: process.env["PATH"], HOME: home } };

/** Packs the checkout and installs the tarball with its dependencies, as users get it. */
export async function openWorkspace(): Promise<void> {
  removeWorkspace();
  for (const folder of [apps, home]) mkdirSync(folder, { recursive: true });
  const { compilerOptions } = await Bun.file(join(checkout, "templates/shared/tsconfig.json")).json();
  writeFiles(workspace, { "tsconfig.json": { compilerOptions } });
  await installPackage(workspace).finally(removeLastingFolders);
}

/** The folder for one app. */
export const appFolder = (label: string): string => join(apps, label.replace(/\W+/g, "-"));

export function removeApps(): void {
  for (const name of readdirSync(apps)) rmSync(join(apps, name), { recursive: true });
}

export function removeWorkspace(): void {
  rmSync(workspace, { recursive: true, force: true });
}
