// A recipe in the making. Each run of the bundler shows more modules, and what they need may add others still.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Doubt } from "./adapt/doubt.ts";
import type { Findings, Setting } from "./adapt/findings.ts";
import { listAssets } from "./assets.ts";
import { installedRoots } from "./external/roots.ts";
import { Externals, isInstalledOn, type Tree } from "./external/tree.ts";
import { isCheersOwn, isComputedImport, keptFiles, mayBeMissing } from "./imports.ts";
import type { Diagnostic, Report } from "./in-bun/bundle.ts";
import { isAddon } from "./native.ts";
import { findPackage, isCode, isListed, manifestOf, namesIn, packageNamed, packageOf } from "./packages.ts";
import { inDependency, isFile, workerName, workerPrefix } from "./paths.ts";
import { type Plan, productOf } from "./plan.ts";
import type { Recipe } from "./recipe.ts";
import { edited } from "./syntax/edits.ts";
import { hostTarget } from "./targets.ts";

/** A module with none of these needs nothing, and is not parsed. */
const worthReading =
  /__(dir|file)name|import\.meta|[rR]equire\b(?!\s*\(\s*(["'])[^"'\n]*\2\s*\))|\b_+require\b|\bimport\s*\((?!\s*(["'])[^"'\n]*\3\s*[,)])|\bWorker\b|\bdlopen\b/;

/** The entries of several maps, in a fixed order. */
const gathered = (maps: Map<string, string>[]): Map<string, string> =>
  new Map(maps.flatMap((map) => [...map]).sort(([a], [b]) => (a < b ? -1 : 1)));

export class Draft {
  readonly #plan: Plan;
  readonly #externals: Externals;
  #tree: Tree = new Map();
  /** What was found in each module that has been looked at. */
  readonly #modules = new Map<string, { text: string; found: Findings } | undefined>();
  /** For each importer, its imports of modules that are not there. */
  readonly #missing = new Map<string, Set<string>>();
  /** The modules whose `require` calls the bundler is about to see, and those where that has failed. */
  #onTrial: string[] = [];
  readonly #unbundlable = new Set<string>();
  #metafile: Bun.BuildMetafile = { inputs: {}, outputs: {} };

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#externals = new Externals(plan);
    for (const root of installedRoots(plan)) this.#externals.roots.set(root.name, root);
    this.#layOut();
  }

  /** Takes in a run that failed. Gives whether another may do better. */
  async mend(errors: Diagnostic[]): Promise<boolean> {
    const fileOf = ({ position }: Diagnostic): string => resolve(this.#plan.root, position?.file ?? "");
    const absent = errors.filter(
      (error) => error.specifier && mayBeMissing(this.#plan, fileOf(error), error.specifier),
    );
    if (absent.filter((error) => this.#addMissing(fileOf(error), error.specifier as string)).length > 0) return true;

    // The bundler takes `require(join(__dirname, "a.json"))` for a name that cannot be known.
    const unread = errors
      .filter(isComputedImport)
      .map(fileOf)
      .filter((file) => !this.#modules.has(file));
    for (const file of new Set(unread)) await this.#read(file, this.#setting());
    if (unread.some((file) => this.#modules.get(file)?.found.requireEdits.length)) return true;

    const culprits = this.#onTrial.filter((file) => errors.some((error) => fileOf(error) === file));
    const givenUp = culprits.length > 0 ? culprits : this.#onTrial;
    this.#onTrial = this.#onTrial.filter((file) => !givenUp.includes(file));
    for (const file of givenUp) {
      this.#unbundlable.add(file);
      await this.#read(file, this.#setting());
    }
    return givenUp.length > 0;
  }

  /** Takes in a run that succeeded. Gives whether another would see more. */
  async extend({ metafile, missing }: Report): Promise<boolean> {
    const { root, entry, external } = this.#plan;
    this.#metafile = metafile as Bun.BuildMetafile;
    const setting = this.#setting();
    // These match a pattern, but are not among the project's own dependencies.
    const reached = [...setting.bundled].flatMap((file) => packageOf(file) ?? []);
    const more = reached.filter(({ name }) => isListed(external, name) && !this.#externals.roots.has(name));
    if (more.length > 0) {
      for (const each of more) this.#externals.roots.set(each.name, each);
      this.#layOut();
      this.#modules.clear();
      return true;
    }

    for (const { file, specifier } of missing) this.#addMissing(resolve(root, file), specifier);
    const workers = this.#workers().length;
    const asText = Object.values(this.#metafile.inputs).flatMap(({ imports }) =>
      imports.filter((each) => each.with?.["type"]).map(({ path }) => resolve(root, path)),
    );
    const unread = [...setting.bundled].filter(
      (file) => !this.#modules.has(file) && (isCode(file) || file === entry) && !asText.includes(file),
    );
    for (const file of unread) await this.#read(file, setting);
    this.#onTrial = unread.filter((file) => this.#modules.get(file)?.found.requireEdits.length);
    return this.#onTrial.length > 0 || this.#workers().length > workers;
  }

  get recipe(): Recipe {
    const { root, script, allowUnresolved } = this.#plan;
    const findings = this.#findings();
    const lists = (keeps: (specifier: string) => boolean): Record<string, string[]> =>
      Object.fromEntries([...this.#missing].map(([file, specifiers]) => [file, [...specifiers].filter(keeps)]));
    // A binary would look for it in the working folder. A script looks in the node_modules above itself.
    const isLookedFor = (specifier: string): boolean =>
      (script && packageNamed(specifier) !== undefined) || allowUnresolved.includes(specifier);
    const imports = Object.entries(this.#metafile.inputs).flatMap(([file, input]) =>
      input.imports.map((each) => ({ ...each, importer: resolve(root, file) })),
    );
    const kept = keptFiles(this.#plan, this.#metafile);
    // A module that only passes on another's exports leaves no code of its own.
    const isUsed = (file: string): boolean => kept.has(file) || !inDependency(root, file);
    const asked = imports.filter(({ external, importer }) => external && isUsed(importer)).map(({ path }) => path);
    const names = [...asked, ...findings.flatMap(({ lookedFor }) => lookedFor)].map(packageNamed);
    return {
      texts: this.#texts(),
      stubbed: lists((specifier) => !isLookedFor(specifier)),
      untouched: lists(isLookedFor),
      workers: this.#workers(),
      files: gathered(findings.map(({ files }) => files)),
      diskFiles: gathered(findings.map(({ diskFiles }) => diskFiles)),
      externals: this.#externals,
      tree: this.#tree,
      imported: new Set(names.filter((name) => name !== undefined).filter((name) => this.#tree.has(name))),
      addons: imports
        .filter(({ external, path, importer }) => !external && isAddon(path) && kept.has(importer))
        .map(({ path, importer, original = path }) => ({ file: resolve(root, path), importer, specifier: original }))
        .filter(({ file }) => isFile(file)),
      loadsAtRunTime: findings.some(({ loadsAtRunTime }) => loadsAtRunTime),
    };
  }

  /** All that may not work once it is bundled. */
  get doubts(): Doubt[] {
    const { root, manifest } = this.#plan;
    const optional = namesIn(manifest.optionalDependencies);
    const notFound = [...this.#missing]
      .filter(([file]) => !inDependency(root, file))
      .flatMap(([file, specifiers]) =>
        [...specifiers]
          .filter((specifier) => !optional.includes(specifier) || !isListed(this.#plan.external, specifier))
          .map((specifier) => ({
            file,
            text: `${JSON.stringify(specifier)} was not found, so the ${productOf(this.#plan)} will not hold it`,
          })),
      );
    return [...notFound, ...this.#findings().flatMap(({ doubts }) => doubts)];
  }

  #layOut(): void {
    const host = hostTarget();
    this.#tree = this.#externals.layOut((parent) => {
      const manifest = manifestOf(parent.folder);
      return this.#externals.dependenciesOf(parent).filter((each) => isInstalledOn(host, manifest, each));
    });
  }

  #addMissing(file: string, specifier: string): boolean {
    const known = this.#missing.get(file) ?? new Set();
    this.#missing.set(file, known);
    return known.size < known.add(specifier).size;
  }

  #setting(): Setting {
    const assets = listAssets(this.#plan.assets);
    const withFolders = (path: string): string[] =>
      path.split("/").map((_, end, all) => all.slice(0, end + 1).join("/"));
    return {
      plan: this.#plan,
      assetPaths: new Set(assets.flatMap(({ path }) => withFolders(path))),
      assets,
      bundled: keptFiles(this.#plan, this.#metafile),
      isExternal: (specifier, file) => {
        const each = this.#tree.get(packageNamed(specifier) ?? "");
        return each !== undefined && (findPackage(each.name, dirname(file)) ?? each).folder === each.folder;
      },
    };
  }

  async #read(file: string, setting: Setting): Promise<void> {
    this.#modules.set(file, undefined);
    const text = readFileSync(file, "utf8");
    if (!worthReading.test(text) || isCheersOwn(this.#plan, file)) return;
    // Most programs have no such module, and need not wait for the parser to load.
    const { adaptModule } = await import("./adapt/module.ts");
    this.#modules.set(file, { text, found: adaptModule(file, text, setting, !this.#unbundlable.has(file)) });
  }

  #findings(): Findings[] {
    return [...this.#modules.values()].flatMap((module) => module?.found ?? []);
  }

  #workers(): string[] {
    return [...new Set(this.#findings().flatMap(({ started }) => started.map(({ file }) => file)))].sort();
  }

  #texts(): Record<string, string> {
    const { root, entry } = this.#plan;
    const started = this.#findings().flatMap(({ started }) => started);
    // The bundler decides once which module is the entry, but for these it depends on how the process was started.
    const mainTestOf = (file: string): string | undefined => {
      const ways = started.filter((each) => each.file === file);
      const isChild = `globalThis.process.argv[1].endsWith(${JSON.stringify(workerName(root, file))})`;
      if (ways.some(({ isProcess }) => isProcess)) return file === entry ? "true" : isChild;
      return file === entry && ways.length > 0 ? `!globalThis.process.argv[1].includes("${workerPrefix}")` : undefined;
    };
    const texts: Record<string, string> = {};
    for (const [file, module] of this.#modules) {
      if (!module) continue;
      const { edits, requireEdits, mainTests } = module.found;
      const text = mainTests.length > 0 && mainTestOf(file);
      const all = [...edits, ...requireEdits, ...(text ? mainTests.map((edit) => ({ ...edit, text })) : [])];
      if (all.length > 0) texts[file] = edited(module.text, all);
    }
    return texts;
  }
}
