import { strict as assert } from "node:assert";
import { copyFileSync } from "node:fs";
import { type App, expectedLine } from "./apps.ts";
import { buildWith, bundle, compile } from "./build.ts";
import { execute } from "./execute.ts";
import type { FrameworkName } from "./frameworks.ts";
import { linesOf, type Variant, writeApp, writeEntry, writeFloor } from "./generate.ts";
import type { Program, Subject } from "./measure.ts";
import { appFolder, createCheer } from "./workspace.ts";

/** Makes a program of an entry. Cheer's own are built by the installed `create-cheer`. */
export type Form = (entry: string, isCheer: boolean) => Promise<Program>;

/** Where a file lies in memory shifts its time, so no single copy of a binary is trusted. */
export function copiesOf(binary: string): string[][] {
  const copies = [1, 2, 3, 4].map((number) => `${binary}${number}`);
  for (const copy of copies) copyFileSync(binary, copy);
  // Otherwise they would be written to disk while programs are timed.
  execute(["sync", binary, ...copies]);
  return copies.map((copy) => [copy]);
}

export const asBinary: Form = async (entry, isCheer) => ({
  copies: copiesOf(isCheer ? buildWith(createCheer, entry) : await compile(entry)),
  countable: true,
});

/** valgrind cannot run these. */
export const asAotBinary: Form = async (entry) => ({
  copies: copiesOf(buildWith(createCheer, entry, "--aot")),
  countable: false,
});

export const asSource: Form = async (entry) => ({ copies: [[process.execPath, entry]], countable: true });

/** These are not counted: Node's own start is some 500 M instructions, which takes cachegrind long. */
export function asScript(runner: string[]): Form {
  return async (entry, isCheer) => ({
    copies: [[...runner, isCheer ? buildWith(createCheer, entry, "--script") : await bundle(entry)]],
    countable: false,
  });
}

/** Builds a one-file program that uses Cheer, and gives the binary's path. */
export const cheerBinary = (label: string, source: string): string =>
  buildWith(createCheer, writeEntry(appFolder(label), source));

export async function floorOf(form: Form, label = "floor"): Promise<Subject> {
  const program = await form(writeFloor(appFolder(label)), false);
  return { ...program, label, argv: [], verify: (stdout) => assert.equal(stdout, "floor\n") };
}

/** One framework's app: a run of its target, and that command's help. */
export interface Uses {
  name: FrameworkName;
  run: Subject;
  help: Subject;
}

export async function usesOf(
  name: FrameworkName,
  app: App,
  form: Form,
  { label = name, ...variant }: Variant & { label?: string } = {},
): Promise<Uses> {
  const folder = appFolder(variant.lazy ? `${label} lazy` : label);
  const program = { label, ...(await form(writeApp(folder, name, app.root, variant), name === "cheer")) };
  const { run, help } = linesOf(name, app);
  const option = `--${app.target.options[0]?.name}`;
  return {
    name,
    run: { ...program, argv: run, verify: (stdout) => assert.equal(stdout, `${expectedLine(app.target)}\n`, label) },
    help: { ...program, argv: help, verify: (stdout) => assert.ok(stdout.includes(option), `${label}: ${stdout}`) },
  };
}

/** The same app in each of several frameworks. */
export async function usesOfEach(names: FrameworkName[], app: App, form: Form, variant?: Variant): Promise<Uses[]> {
  const uses: Uses[] = [];
  for (const name of names) uses.push(await usesOf(name, app, form, variant));
  return uses;
}
