import { readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { CliError } from "../../core/command/errors.ts";
import { attempt } from "../../platform/attempt.ts";
import { adviceFor, externalLine, mayNotWork } from "./advice.ts";
import { runBundler } from "./bundler.ts";
import { mayReadConfig } from "./config-use.ts";
import { findDifferences, markers, patterns } from "./differences.ts";
import { Draft } from "./draft.ts";
import { findExecutables } from "./executables.ts";
import { refuseAbsent } from "./external/roots.ts";
import { bunImports, isComputedImport } from "./imports.ts";
import type { Diagnostic, Report } from "./in-bun/bundle.ts";
import { cheerPackage, findPackage, isListed, packageOf } from "./packages.ts";
import { inDependency, isInside } from "./paths.ts";
import type { Plan } from "./plan.ts";
import type { Recipe } from "./recipe.ts";
import type { BuildRequest } from "./types.ts";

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

/** What a program needs to be built, and what may not work once it is. */
export interface Inspection {
  recipe: Recipe;
  warnings: string[];
}

/** Bundles in memory until it is known how the program must be built, once for all targets. Throws at a mistake. */
export async function inspectSource(plan: Plan, signal: AbortSignal | undefined): Promise<Inspection> {
  const draft = new Draft(plan);
  const config = { ...inMemory, allowUnresolved: plan.allowUnresolved };
  let report: Report;
  do report = await runBundler(plan, draft.recipe, { config, patterns }, signal);
  while (await (report.success ? draft.extend(report) : draft.mend(errorsOf(report.logs))));
  const { metafile, logs, matches } = report;
  if (!report.success || !metafile) throw compileError(plan, errorsOf(logs));
  const { recipe, doubts } = draft;
  refuseAbsent(plan, [...recipe.externals.roots.values()]);

  const bunOnly = plan.script ? bunImports(plan, metafile) : [];
  if (errorsOf(bunOnly).length > 0) {
    const hint = "Use a module that Node has too, or ship binaries: leave out --script.";
    throw new CliError(compileError(plan, errorsOf(bunOnly)).message, { hint });
  }
  const advice = adviceFor(plan, recipe, metafile, [...doubts, ...(await findExecutables(plan, recipe, metafile))]);
  // The author cannot act on the bundler's remarks about a dependency's style.
  const ownLogs = logs.filter((log) => !dependencyAt(plan, log));
  const onlyOnBun = new Map(bunOnly.toReversed().map((log) => [dependencyAt(plan, log) ?? "", log]));
  const isNews = (name: string): boolean =>
    !isListed(plan.bundle, name) && !advice.some((message) => message.startsWith(name + mayNotWork));
  return {
    recipe: { ...recipe, omitsConfig: !mayReadConfig(plan, recipe, metafile) },
    warnings: [
      ...plan.warnings,
      ...[...ownLogs, ...[...onlyOnBun].filter(([name]) => isNews(name)).map(([, log]) => log)].map((log) =>
        describeLog(plan, log),
      ),
      ...advice,
      ...(plan.script ? unreachable(plan, recipe) : []),
      ...findDifferences(plan, matches),
    ],
  };
}

/** Passes on the warnings, and names each of the project's files that is shipped without being listed. */
export function reportInspection(plan: Plan, inspection: Inspection, onProgress: BuildRequest["onProgress"]): void {
  const { recipe, warnings } = inspection;
  for (const message of warnings) onProgress?.({ type: "warning", message });
  for (const path of [...recipe.workers, ...recipe.files.values()]) {
    if (isInside(plan.root, path) && !inDependency(plan.root, path)) onProgress?.({ type: "include", path });
  }
}

/** Warns of each package that a script imports, but that a strict package manager keeps out of the project's reach. */
function unreachable({ root }: Plan, { imported, tree }: Recipe): string[] {
  return [...imported]
    .filter((name) => findPackage(name, root)?.folder !== tree.get(name)?.folder)
    .map((name) => `${name} is shared with an external package, so add it to the dependencies to run the script here`);
}

/** The name of the dependency that a message of the bundler is about. */
function dependencyAt({ root }: Plan, { position }: Diagnostic): string | undefined {
  const file = resolve(root, position?.file ?? "");
  return inDependency(root, file) ? packageOf(file)?.name : undefined;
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
    "A build holds only modules that are named in the call, as in import('./a.ts'). To load one from the user's disk " +
    'on purpose, add its pattern to "cheer.allowUnresolved" in package.json ("" for a plain variable).';
  const message = `cannot compile ${plan.name}\n${shown.join("\n")}`;
  if (errors.some(isComputedImport)) return new CliError(message, { hint });
  if (errors.some((log) => log.specifier && !dependencyAt(plan, log)) && hasOnlyReferences(plan.root)) {
    const hint = 'Bun does not follow "references" in tsconfig.json. If this is an alias, copy "paths" into that file.';
    return new CliError(message, { hint });
  }
  const names = errors.flatMap((log) => dependencyAt(plan, log) ?? []).filter((name) => name !== cheerPackage);
  if (names.length === 0) return new CliError(message);
  const line = externalLine(plan, names);
  return new CliError(message, { hint: `If it runs from source, ship it as files. Put this in package.json: ${line}` });
}

/** Whether tsconfig.json leaves its settings to other files, as in a project that Vite made. */
function hasOnlyReferences(root: string): boolean {
  const text = attempt(() => readFileSync(join(root, "tsconfig.json"), "utf8")) ?? "";
  return text.includes('"references"') && !text.includes('"paths"');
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
