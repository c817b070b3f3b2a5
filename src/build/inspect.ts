import { relative, resolve } from "node:path";
import { CliError } from "../command/errors.ts";
import { runBundler } from "./bundler.ts";
import { findDifferences, markers, patterns } from "./differences.ts";
import { bunImports, missingImports } from "./imports.ts";
import type { Diagnostic, Report } from "./in-bun/bundle.ts";
import { addonLoaders, addonWarnings, mergeByPackage, packageOf } from "./packages.ts";
import { inDependency } from "./paths.ts";
import type { Plan } from "./plan.ts";

const mcpSdk = "@modelcontextprotocol/server";
const maxShown = 20;
const maxQuotedLine = 200;
const inMemory = {
  compile: false,
  bytecode: false,
  minify: false,
  sourcemap: "external",
  inputSourcemaps: false,
  metafile: true,
  define: markers,
};

/**
 * Bundles in memory to find what is wrong with the source, once for all targets. Gives the warnings.
 * An import that is computed at run time is an error in the project's code, but only a warning in a dependency's,
 * which the author cannot change and the program may never reach.
 */
export async function inspectSource(plan: Plan, signal: AbortSignal | undefined): Promise<string[]> {
  const bundle = (settings: object): Promise<Report> =>
    runBundler(plan, { config: { ...inMemory, ...settings }, patterns }, signal);
  const strict = await bundle({ allowUnresolved: plan.allowUnresolved });
  const tolerated = strict.logs.filter(
    (log) => isComputedImport(log) && log.position && inDependency(plan.root, log.position.file),
  );
  let errors = errorsOf(strict.logs).filter((log) => !tolerated.includes(log));
  let report = strict;
  if (errors.length === 0 && !strict.success) {
    report = await bundle({});
    errors = errorsOf(report.logs);
  }
  if (!report.success || !report.metafile) throw compileError(plan, errors);
  const bunOnly = plan.script ? bunImports(plan, report.metafile) : [];
  if (errorsOf(bunOnly).length > 0) {
    const hint = "Use a module that Node has too, or ship binaries: leave out --script.";
    throw new CliError(compileError(plan, errorsOf(bunOnly)).message, { hint });
  }
  const product = plan.script ? "script" : "binary";
  // An addon's loader tries a file for every platform, so the ones that are missing need no warning.
  const loaders = addonLoaders(report.metafile);
  const matters = (file = ""): boolean => !loaders.has(packageOf(file) ?? "");
  const logs = [...tolerated.filter(({ position }) => matters(position?.file)), ...report.logs, ...bunOnly];
  return mergeByPackage([
    ...plan.warnings,
    ...addonWarnings(plan, report.metafile),
    ...logs.map((log) => describeLog(plan, log)),
    ...missingImports(report.metafile)
      .filter(({ file }) => matters(file))
      .map(
        ({ file, specifier }) =>
          `${file}: ${JSON.stringify(specifier)} was not found, so the ${product} will not hold it`,
      ),
    ...findDifferences(plan, report),
  ]);
}

/** The messages that stop a build. */
export function errorsOf(logs: Diagnostic[]): Diagnostic[] {
  return logs.filter((log) => log.level === "error");
}

/** An error that shows each mistake with its file, line and source text. */
export function compileError(plan: Plan, errors: Diagnostic[]): CliError {
  if (errors.some(({ message }) => message.includes(`resolve: "${mcpSdk}`))) {
    const message = `cannot compile ${plan.name}: it mounts create-cheer/mcp, which needs the package ${mcpSdk}`;
    return new CliError(message, { hint: `Add it to the project's dependencies, as with: bun add ${mcpSdk}` });
  }
  const shown = errors.slice(0, maxShown).map((log) => `${describeLog(plan, log)}${sourceLine(log)}`);
  if (errors.length > maxShown) shown.push(`and ${errors.length - maxShown} more`);
  const hint =
    "A build holds only modules that are named in full, as in import('./a.ts'). To load one from the user's disk " +
    'on purpose, add its pattern to "cheer.allowUnresolved" in package.json ("" for a plain variable).';
  return new CliError(
    `cannot compile ${plan.name}\n${shown.join("\n")}`,
    errors.some(isComputedImport) ? { hint } : {},
  );
}

function isComputedImport({ message }: Diagnostic): boolean {
  return message.includes("will not be bundled");
}

/** A message from the bundler, after its file and line. */
export function describeLog({ root }: Plan, { position, message }: Diagnostic): string {
  if (!position) return message;
  return `${relative(root, resolve(root, position.file))}:${position.line}:${position.column}: ${message}`;
}

function sourceLine({ position }: Diagnostic): string {
  const text = position?.lineText.trim();
  return text && text.length <= maxQuotedLine ? `\n    ${text}` : "";
}
