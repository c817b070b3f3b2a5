// Builds small projects, and runs them as their users would: far from the source, in an empty home.
import { mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildInSteps } from "../../../src/ship/build/build.ts";
import { inspectSource } from "../../../src/ship/build/inspect.ts";
import { planBuild } from "../../../src/ship/build/plan.ts";
import { buildScript } from "../../../src/ship/build/script.ts";
import { scriptRunners } from "../../support/runtimes.ts";
import { exec } from "../../support/sandbox.ts";

export const warningsOf = async ({ script = false, ...options }) =>
  (await inspectSource({ ...planBuild(options), script })).warnings;

/** The files of an installed package. */
export function installed(name, files, fields = {}, under = "") {
  const all = { "package.json": { name: name.split("/node_modules/").at(-1), version: "1.0.0", ...fields }, ...files };
  return Object.fromEntries(Object.entries(all).map(([path, text]) => [`${under}node_modules/${name}/${path}`, text]));
}

/** What runs a program that `buildAway` built, by name. */
export const forms = ["the binary", ...scriptRunners.map(([name]) => name)];

/**
 * Builds the project `app` in `cwd` in both forms, moves them to `away` and removes the project. With `keepsPackages`,
 * the script has the node_modules above it. Gives the events of the builds, and a function that runs one form.
 */
export async function buildAway(cwd, away, { keepsPackages, ...options } = {}) {
  const events = [];
  const onProgress = (event) => events.push(event);
  await buildInSteps({ cwd, ...options, outdir: join(away, "binary"), onProgress });
  await buildScript({ cwd, ...options, outdir: join(away, "npm"), onProgress });
  if (keepsPackages) renameSync(join(cwd, "node_modules"), join(away, "npm/node_modules"));
  // Where there is no node_modules at all, Bun would download what a script asks for.
  else mkdirSync(join(away, "npm/node_modules"));
  rmSync(cwd, { recursive: true });
  const run = (form, words, place, env) => {
    const runner = scriptRunners.find(([name]) => name === form)?.[1];
    const program = runner ? [...runner, join(away, "npm/script/app.js")] : [join(away, "binary/app")];
    return exec([...program, ...words], { cwd: place, env: { HOME: place, NO_COLOR: "1", ...env } });
  };
  return { events, run, warnings: events.flatMap(({ message }) => message ?? []) };
}

export const printed = (stdout) => ({ stdout: `${stdout}\n`, stderr: "", exitCode: 0 });

/** An entry whose first word picks one of these expressions, and prints its value. */
export const picking = (cases, imports = "") => `${imports}
  const cases = { ${cases.map(([name, code]) => `${JSON.stringify(name)}: async () => ${code}`).join(",\n")} };
  console.log(String(await cases[process.argv[2]]().catch((error) => error.code ?? error.message)));`;
