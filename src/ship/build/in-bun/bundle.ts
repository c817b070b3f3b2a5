import { existsSync, readFileSync, realpathSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, extname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { SourceTextModule } from "node:vm";

/** One message from the bundler. */
export interface Diagnostic {
  level: string;
  message: string;
  position: { file: string; line: number; column: number; lineText: string } | null;
  /** The import that could not be resolved, if that is what it says. */
  specifier?: string | undefined;
}

/** What to bundle, and what to report about the result. */
export interface Job {
  config: Bun.BuildConfig;
  /** The text to bundle in place of a file's own. */
  texts: Record<string, string>;
  /** TypeScript modules that are not on disk, by the name that they are imported as. */
  modules?: Record<string, string> | undefined;
  /** For each importer, the imports that become a module which throws, and those that are left as they are. */
  stubbed: Record<string, string[]>;
  untouched: Record<string, string[]>;
  /** The folder of each external package. An import of another version of it is bundled. */
  externals: Record<string, string>;
  /** Cheer's own libraries are always bundled, so that help never needs an external package. */
  cheerFolder: string | undefined;
  /**
   * Regular expressions to search the output for, by name. The output is then syntax-checked too. Needs a source map.
   */
  patterns?: Record<string, string>;
  wantsOutputs?: boolean;
}

/** A match of a pattern, at the place in the source that it came from. */
export interface Match {
  pattern: string;
  file: string;
  line: number;
}

/** What one run of the bundler gave. Paths are relative to its working folder. */
export interface Report {
  success: boolean;
  logs: Diagnostic[];
  metafile: Bun.BuildMetafile | undefined;
  /** The imports of modules that are not there, which the bundler lets pass inside a `try` or with `.catch()`. */
  missing: { file: string; specifier: string }[];
  matches: Match[];
  outputs: { path: string; kind: Bun.BuildArtifact["kind"]; base64: string }[];
  /** The version of Bun that ran, and the commit of its WebKit. */
  bun: { version: string; webkit: string | undefined };
}

export default async function bundle(job: Job): Promise<Report> {
  const { config, patterns, wantsOutputs } = job;
  const { success, logs, metafile, outputs } = await build(job, config);
  const report: Report = {
    success,
    logs: logs.map((log) => {
      const { level, message, position, specifier } = log as ResolveMessage;
      return { level, message, position, specifier };
    }),
    metafile,
    missing: metafile ? missingImports(job, metafile) : [],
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

/** Builds. A computed import is an error in the project's code, but not in a dependency, which the author cannot change. */
async function build(job: Job, config: Bun.BuildConfig): Promise<Bun.BuildOutput> {
  const result = await Bun.build({ ...config, plugins: [resolvePlugin(job), editPlugin(job)], throw: false });
  const isTolerated = ({ message, position }: BuildMessage | ResolveMessage): boolean =>
    message.includes("will not be bundled") &&
    relative(".", position?.file ?? "")
      .split(sep)
      .includes("node_modules");
  const logs = result.logs.filter((log) => !isTolerated(log));
  if (logs.length === result.logs.length || logs.some(({ level }) => level === "error")) return { ...result, logs };
  const { allowUnresolved, ...lenient } = config;
  return build(job, lenient);
}

function missingImports({ externals }: Job, { inputs, outputs }: Bun.BuildMetafile): Report["missing"] {
  // Bun has modules of its own in place of some packages, such as `ws`.
  const isBuiltIn = (specifier: string): boolean => {
    try {
      return /^(bun$|bun:|node:)/.test(specifier) || !isAbsolute(Bun.resolveSync(specifier, sep));
    } catch {
      return false;
    }
  };
  return Object.entries(inputs).flatMap(([file, { imports }]) =>
    imports
      .filter(
        ({ external, kind, path }) => external && /^(require-call|dynamic-import)$/.test(kind) && !(path in outputs),
      )
      .filter(({ path }) => !Object.hasOwn(externals, packageName(path)) && !isBuiltIn(path) && !isAbsolute(path))
      .map(({ path }) => ({ file, specifier: path })),
  );
}

const packageName = (specifier: string): string => /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? "";

/** The real folder of the package that code in `folder` gets by this name. */
function installedAbove(name: string, folder: string): string | undefined {
  const installed = join(folder, "node_modules", name);
  if (existsSync(installed)) return realpathSync(installed);
  return folder === dirname(folder) ? undefined : installedAbove(name, dirname(folder));
}

/** The bundler would take a package's `module`, which may be meant for browsers. From source, its `main` runs. */
function mainOf(name: string, folder: string): { path: string } | undefined {
  try {
    const manifest = join(installedAbove(name, folder) ?? "", "package.json");
    const { main, module, exports } = isAbsolute(manifest) && JSON.parse(readFileSync(manifest, "utf8"));
    const path = main && module && main !== module && !exports ? Bun.resolveSync(name, folder) : "";
    return isAbsolute(path) ? { path } : undefined;
  } catch {
    return undefined;
  }
}

function resolvePlugin({ stubbed, untouched, externals, cheerFolder, modules = {} }: Job): Bun.BunPlugin {
  const isExternal = (path: string, importer: string): boolean => {
    const name = packageName(path);
    if (!Object.hasOwn(externals, name)) return false;
    if (cheerFolder && importer.startsWith(cheerFolder + sep) && name !== "create-cheer") return false;
    return (installedAbove(name, dirname(importer)) ?? externals[name]) === externals[name];
  };
  return {
    name: "resolve",
    setup(build): void {
      build.onResolve({ filter: /./ }, ({ path, importer, kind }) => {
        if (Object.hasOwn(modules, path)) return { path, namespace: "cheer" };
        // Bun would put in the path on this machine.
        if (kind === "require-resolve") return { path, external: true };
        if (stubbed[importer]?.includes(path)) {
          return { path: `${kind === "require-call" ? "" : "ERR_"}MODULE_NOT_FOUND ${path}`, namespace: "missing" };
        }
        if (untouched[importer]?.includes(path) || isExternal(path, importer)) return { path, external: true };
        return path === packageName(path) && !path.startsWith(".") ? mainOf(path, dirname(importer)) : undefined;
      });
      build.onLoad({ filter: /./, namespace: "cheer" }, ({ path }) => ({
        contents: modules[path] ?? "",
        loader: "ts",
      }));
      build.onLoad({ filter: /./, namespace: "missing" }, ({ path }) => {
        const [, code, name] = /^(\S+) (.*)/s.exec(path) ?? [];
        const what = code === "MODULE_NOT_FOUND" || name?.startsWith(".") ? "module" : "package";
        const [message, fields] = [`Cannot find ${what} '${name}'`, { code }].map((value) => JSON.stringify(value));
        // As CommonJS it seems to have whatever is imported from it, but only an ES module throws at each `require`.
        const exports = code === "MODULE_NOT_FOUND" ? "export {};" : "module.exports = {};";
        return { contents: `${exports} throw Object.assign(new Error(${message}), ${fields});`, loader: "js" };
      });
    },
  };
}

function editPlugin({ config: { target, entrypoints }, texts }: Job): Bun.BunPlugin {
  const [entry = ""] = entrypoints;
  const filter = new RegExp(`^(${[entry, ...Object.keys(texts)].map((path) => RegExp.escape(path)).join("|")})$`);
  return {
    name: "edit sources",
    setup(build): void {
      build.onLoad({ filter, namespace: "file" }, async ({ path, loader }) => {
        if (extname(path) && !/^[jt]sx?$/.test(loader)) return undefined;
        const text = texts[path] ?? (await Bun.file(path).text());
        // An entry that starts with `#!/usr/bin/env bun` would be bundled for Bun, whatever the target.
        const contents = target === "node" && path === entry ? text.replace(/^#!.*/, "") : text;
        // Bun runs a file with no extension as TSX.
        return path in texts || contents !== text ? { contents, loader: extname(path) ? loader : "tsx" } : undefined;
      });
    },
  };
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
        return [{ pattern, file: resolve(entry.originalSource), line: entry.originalLine + 1 }];
      }),
    );
  });
}
