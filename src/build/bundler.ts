import { CliError } from "../command/errors.ts";
import { evaluate } from "./child.ts";
import { compileFlags } from "./flags.ts";
import type { Plan } from "./plan.ts";

/** One message from the bundler. */
export interface Diagnostic {
  level: string;
  message: string;
  position: { file: string; line: number; column: number; lineText: string } | null;
}

/** What one run of the bundler said. */
export interface Report {
  success: boolean;
  logs: Diagnostic[];
  /** Imports that were left to be found at run time, other than those built into Bun. */
  missing: { file: string; specifier: string }[];
}

const bundle = `
  const { success, logs, metafile } = await Bun.build({ ...input, throw: false });
  const { isBuiltin } = require("node:module");
  return {
    success,
    logs: logs.map(({ level, message, position }) => ({ level, message, position })),
    missing: Object.entries(metafile?.inputs ?? {}).flatMap(([file, { imports }]) =>
      imports
        .filter(({ external, kind, path }) => external && kind !== "import-statement" && !isBuiltin(path))
        .filter(({ path }) => !/^(bun$|bun:|node:)/.test(path) && !(path in metafile.outputs))
        .map(({ path }) => ({ file, specifier: path }))),
  };`;

/**
 * Runs `Bun.build` on the plan's entry, with `settings` over the usual flags. It runs in a process of its own because
 * its output depends on the working folder, and because only a process can be stopped halfway.
 */
export async function runBundler(plan: Plan, settings: object, signal: AbortSignal | undefined): Promise<Report> {
  // Bun would write these two in as paths of the machine that builds.
  const define = { __dirname: "import.meta.dir", __filename: "import.meta.path" };
  const config = { ...compileFlags, target: "bun", define, entrypoints: [plan.entry], ...settings };
  const { answer, stderr } = await evaluate<Report>(bundle, config, { cwd: plan.root, signal });
  if (answer) return answer;
  throw new CliError(`Bun's bundler stopped unexpectedly\n${stderr.trim()}`);
}
