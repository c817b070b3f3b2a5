import { parse, resolve } from "node:path";
import { inlinePicocolors } from "./picocolors.ts";
import { inlineYamlParser } from "./yaml-parser.ts";

type Runtime = "bun" | "node";

/** The built file that holds a source file, if it is not the one being written. */
type OutputOf = (file: string) => string | undefined;

/** Files that are loaded together, and those that they load on need. All paths are absolute. */
interface Loaded {
  files: Set<string>;
  lazy: Set<string>;
}

/**
 * Writes `lib/<runtime>/`. `create.js` is the `create-cheer` program.
 * Left to itself, the bundler would cut the code into a piece for each set of lazy modules that share a part of it, and
 * each piece costs a start more than its code does. So what one kind of run needs is gathered first: `core.js` for
 * every run, `help.js` for help, `exchange.js` for a Tab and `common.js` for the kit.
 */
export async function writeJavaScript(runtime: Runtime, entries: string[]): Promise<void> {
  const index = resolve("src/index.ts");
  const core = await loadedWith(runtime, [index]);
  // `index.ts` re-exports only the public names of the core, so it stays a separate file.
  core.files.delete(index);
  await gather(runtime, "core", core.files, (file) => lazyOutput(core, file));
  const lazy = new Set(core.lazy);
  const outputs = new Map([...core.files].map((file) => [file, "./core.js"]));

  // Help and Tab each get a copy of the few functions that they import from other folders. Those hold no state.
  for (const entry of [resolve("src/core/help/help.ts"), resolve("src/core/completion/exchange.ts")]) {
    const { name, dir } = parse(entry);
    const loaded = await loadedWith(runtime, [entry], core.files);
    const files = [...loaded.files].filter((file) => file.startsWith(dir));
    await gather(runtime, name, files, (file) => outputs.get(file) ?? lazyOutput(loaded, file));
    for (const file of files) outputs.set(file, `./${name}.js`);
    for (const file of loaded.lazy) lazy.add(file);
    lazy.delete(entry);
  }

  // Only Bun gets `common.js`. Node may run the files unbundled, and would then load all of it for any use.
  if (runtime === "bun") {
    const common = await findCommon(core.files);
    await gather(runtime, "common", common, (file) => outputs.get(file));
    for (const file of common) outputs.set(file, "./common.js");
  }

  const plugins = [leaveOut(runtime, (file) => outputs.get(file))];
  if (runtime === "bun") plugins.push(inlineYamlParser);
  await write(runtime, { entrypoints: [...entries, ...lazy], splitting: true, plugins });
  // Apart from the library, so that what the two share does not cut the library into more files.
  const naming = { entry: "create.js", chunk: "create-[hash].js" };
  await write(runtime, { entrypoints: ["src/create/main.ts"], splitting: true, plugins, naming });
}

/** Writes `<name>.js`, which exports all that these files do. */
async function gather(runtime: Runtime, name: string, files: Iterable<string>, outputOf: OutputOf): Promise<void> {
  const barrel = resolve("lib", runtime, `${name}.ts`);
  const everything = [...files].map((file) => `export * from ${JSON.stringify(file)};`).join("\n");
  await write(runtime, {
    entrypoints: [barrel],
    files: { [barrel]: everything },
    plugins: [leaveOut(runtime, outputOf)],
  });
}

/** The name under which a file is written, if it is one that these load on need. */
function lazyOutput({ lazy }: Loaded, file: string): string | undefined {
  return lazy.has(file) ? `./${parse(file).name}.js` : undefined;
}

/** All that the kit's own files import, beyond the core. Lazy modules share most of it. */
async function findCommon(core: Set<string>): Promise<Set<string>> {
  const own = await importsOf("bun", resolve("src/features/kit/index.ts"));
  const shared = await Promise.all(own.files.map(async (file) => (await importsOf("bun", file)).files));
  return (await loadedWith("bun", shared.flat(), core)).files;
}

/** The file that one of the package's own imports names. */
function resolveOwn(runtime: Runtime, specifier: string, importer: string): string {
  if (specifier.startsWith(".")) return resolve(importer, "..", specifier);
  return resolve("src/platform", runtime, `${parse(specifier).name}.ts`);
}

const OWN_IMPORT = /^(\.|#platform\/)/;

const transpiler = new Bun.Transpiler({ loader: "ts" });

/** The package's own files that a file imports, at once and on need. */
async function importsOf(runtime: Runtime, file: string): Promise<Record<keyof Loaded, string[]>> {
  const found: Record<keyof Loaded, string[]> = { files: [], lazy: [] };
  for (const { path, kind } of transpiler.scan(await Bun.file(file).text()).imports) {
    if (OWN_IMPORT.test(path))
      found[kind === "dynamic-import" ? "lazy" : "files"].push(resolveOwn(runtime, path, file));
  }
  return found;
}

/** These files and all that they import, less those that are loaded `already`. */
async function loadedWith(runtime: Runtime, start: string[], already = new Set<string>()): Promise<Loaded> {
  const files = new Set(start).difference(already);
  const lazy = new Set<string>();
  for (const file of files) {
    const imports = await importsOf(runtime, file);
    for (const other of imports.files) if (!already.has(other)) files.add(other);
    for (const other of imports.lazy) lazy.add(other);
  }
  return { files, lazy: lazy.difference(files).difference(already) };
}

/** Keeps an import of a file as an import, under the name that `outputOf` gives it. */
function leaveOut(runtime: Runtime, outputOf: OutputOf): Bun.BunPlugin {
  return {
    name: "leave out",
    setup(build): void {
      build.onResolve({ filter: OWN_IMPORT }, ({ path, importer }) => {
        if (!importer) return undefined;
        const file = resolveOwn(runtime, path, importer);
        const output = outputOf(file);
        return output ? { path: output, external: true } : { path: file };
      });
    },
  };
}

async function write(runtime: Runtime, config: Bun.BuildConfig): Promise<void> {
  const { outputs } = await Bun.build({
    target: runtime,
    format: "esm",
    packages: "external",
    outdir: `lib/${runtime}`,
    naming: { entry: "[name].js", chunk: "[name]-[hash].js" },
    sourcemap: "linked",
    // Names and lines stay, since a stack in a binary or on Node points into these files.
    minify: { syntax: true },
    ...config,
    plugins: [...(config.plugins ?? []), inlinePicocolors],
  });
  for (const { path } of outputs.filter(({ kind }) => kind === "sourcemap")) {
    // The package holds the sources themselves. Bun refuses a map with no list of their texts at all.
    const map = await Bun.file(path).json();
    await Bun.write(path, JSON.stringify({ ...map, sourcesContent: map.sources.map(() => null) }));
  }
}
