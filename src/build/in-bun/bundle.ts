import { isBuiltin, SourceMap } from "node:module";
import { extname, relative, resolve, sep } from "node:path";
import { SourceTextModule } from "node:vm";

/** One message from the bundler. */
export interface Diagnostic {
  level: string;
  message: string;
  position: { file: string; line: number; column: number; lineText: string } | null;
}

/** What to bundle, and what to report about the result. */
export interface Job {
  config: Bun.BuildConfig;
  /**
   * Regular expressions to search the output for, by name. The output is then syntax-checked too. Needs a source map.
   */
  patterns?: Record<string, string>;
  wantsOutputs?: boolean;
}

/** A match of a pattern, at the place in the source that it came from. */
export interface Match {
  pattern: string;
  /** The first group that took part in the match. */
  text: string | undefined;
  file: string;
  line: number;
}

/** What one run of the bundler gave. Paths are relative to its working folder. */
export interface Report {
  success: boolean;
  logs: Diagnostic[];
  metafile: Bun.BuildMetafile | undefined;
  matches: Match[];
  outputs: { path: string; kind: Bun.BuildArtifact["kind"]; base64: string }[];
  /** The version of Bun that ran, and the commit of its WebKit. */
  bun: { version: string; webkit: string | undefined };
}

export default async function bundle({ config, patterns, wantsOutputs }: Job): Promise<Report> {
  const { success, logs, metafile, outputs } = await buildWithRequires(config);
  const report: Report = {
    success,
    logs: logs.map(({ level, message, position }) => ({ level, message, position })),
    metafile,
    matches: [],
    outputs: [],
    bun: { version: Bun.version, webkit: process.versions["webkit"] },
  };
  for (const output of outputs) {
    const { path, kind } = output;
    if (patterns) {
      report.matches = report.matches.concat(await search(output, patterns));
      const mistake = await syntaxError(output);
      if (mistake) report.logs.push(mistake);
      report.success &&= !mistake;
    }
    if (wantsOutputs)
      report.outputs.push({ path, kind, base64: new Uint8Array(await output.arrayBuffer()).toBase64() });
  }
  return report;
}

/**
 * Builds, and also bundles what a module loads through its own `require`, as from `createRequire`. A module for which
 * that fails the build is retried unedited, and `inspectSource` warns of it.
 */
async function buildWithRequires(config: Bun.BuildConfig): Promise<Bun.BuildOutput> {
  const unedited = new Set<string>();
  for (;;) {
    const changed = new Set<string>();
    const plugin = editPlugin(config, (path, text) => {
      // Do not edit a file that is imported as text. A plugin is not told which those are, so look in the importers.
      for (const [, specifier = ""] of text.matchAll(/["'](\.[^"'\n]+)["'](?:\s*|, \{\s*)with\b/g)) {
        unedited.add(resolve(path, "..", specifier));
      }
      const edited = unedited.has(path) ? text : exposeRequire(text, inDependency(path));
      if (edited !== text) changed.add(path);
      return edited;
    });
    const result = await Bun.build({ ...config, plugins: [plugin], throw: false });
    const failed = result.logs
      .filter(({ level }) => level === "error")
      .map(({ message, position }) => ({ message, file: resolve(position?.file ?? "") }))
      // A dependency's computed import ends up as a warning.
      .filter(({ message, file }) => !(message.includes("will not be bundled") && inDependency(file)))
      .map(({ file }) => file);
    if (failed.length === 0 || changed.size === 0) return result;
    const culprits = failed.filter((file) => changed.has(file));
    for (const file of culprits.length > 0 ? culprits : changed) unedited.add(file);
  }
}

function inDependency(file: string): boolean {
  return relative(".", file).split(sep).includes("node_modules");
}

function editPlugin(
  { target, entrypoints }: Bun.BuildConfig,
  edit: (path: string, text: string) => string,
): Bun.BunPlugin {
  const filter = new RegExp(`\\.[cm]?[jt]sx?$|^(${entrypoints.map((entry) => RegExp.escape(entry)).join("|")})$`);
  return {
    name: "edit sources",
    setup(build): void {
      build.onLoad({ filter, namespace: "file" }, async ({ path, loader }) => {
        if (extname(path) && !/^[jt]sx?$/.test(loader)) return undefined;
        const text = await Bun.file(path).text();
        // An entry that starts with `#!/usr/bin/env bun` would be bundled for Bun, whatever the target.
        const contents = edit(path, target === "node" && entrypoints.includes(path) ? text.replace(/^#!.*/, "") : text);
        // Bun runs a file with no extension as TSX.
        return contents === text ? undefined : { contents, loader: extname(path) ? loader : "tsx" };
      });
    },
  };
}

/** The declarations that hide the global `require` behind one that does the same. */
const ownRequire = [
  /(?<=^(?:const|let|var) )require(?=(?:: [\w.]+)? = (?:\/\*[^*]*\*\/ )?(?:[\w$]+\.)?_*createRequire\(import\.meta\.url\);?\s*$)/m,
  // The UMD wrapper that TypeScript writes.
  /(?<=\bfactory\(require, exports\);[\s\S]{0,5000}^\}\)\(function \()require(?=, exports\) \{)/m,
];

/**
 * The bundler follows only the global `require`, so rename a variable that shadows it. The new name has the same
 * length, which keeps the source maps correct.
 */
function exposeRequire(text: string, isDependency: boolean): string {
  if (!text.includes("createRequire(") && !text.includes("factory(require, exports)")) return text;
  const calls = [...text.matchAll(/(?<![\w$.])require\((?:["']([^"'\n]+)["']\))?/g)].map(([, name]) => name);
  if (calls.every((name) => name === undefined || isBuiltin(name))) return text;
  // In the project's own code, a computed name or a `bun:` module would become a build error if the bundler saw it.
  if (!isDependency && calls.some((name) => name === undefined || /^bun(:|$)/.test(name))) return text;
  const declaration = ownRequire.find((declaration) => declaration.test(text));
  // If the text still parses with `%` in its place, the declaration is inside a template string, so leave it.
  if (!declaration || parses(text.replace(declaration, "%"))) return text;
  return text.replace(declaration, "$$hidden");
}

function parses(text: string): boolean {
  return (["ts", "tsx"] as const).some((loader) => {
    try {
      new Bun.Transpiler({ loader }).scan(text);
      return true;
    } catch {
      return false;
    }
  });
}

/** Finds CommonJS that is invalid in strict mode. The bundler accepts it, but puts it into an ES module. */
async function syntaxError(output: Bun.BuildArtifact): Promise<Diagnostic | undefined> {
  if (!output.sourcemap || output.kind === "asset") return undefined;
  const text = await output.text();
  try {
    new SourceTextModule(text);
    return undefined;
  } catch (error) {
    const { message: reason, stack = "" } = error as Error;
    const message = `${reason.replace(/\.$/, "")} (all bundled code runs in strict mode)`;
    const index = Number(/<parse> \(.*:(\d+)\)/.exec(stack)?.[1] ?? 1) - 1;
    const payload = await output.sourcemap.json();
    const entry = new SourceMap(payload).findEntry(index, text.split("\n")[index]?.search(/\S/) ?? 0);
    if (!("originalSource" in entry)) return { level: "error", message, position: null };
    const { originalSource, originalLine, originalColumn } = entry;
    const lineText = payload.sourcesContent[payload.sources.indexOf(originalSource)]?.split("\n")[originalLine] ?? "";
    const position = { file: resolve(originalSource), line: originalLine + 1, column: originalColumn + 1, lineText };
    return { level: "error", message, position };
  }
}

async function search(output: Bun.BuildArtifact, patterns: Record<string, string>): Promise<Match[]> {
  if (!output.sourcemap || output.kind === "asset") return [];
  const lines = (await output.text()).split("\n");
  const payload = await output.sourcemap.json();
  const map = new SourceMap(payload);
  return Object.entries(patterns).flatMap(([pattern, source]) => {
    const expression = new RegExp(source, "g");
    return lines.flatMap((line, index) =>
      [...line.matchAll(expression)].flatMap((match): Match[] => {
        const entry = map.findEntry(index, match.index);
        // A line with no mapping of its own lies inside a string.
        if (!("originalSource" in entry) || entry.generatedLine !== index) return [];
        const text = match.slice(1).find((group) => group !== undefined);
        return [{ pattern, text, file: resolve(entry.originalSource), line: entry.originalLine + 1 }];
      }),
    );
  });
}
