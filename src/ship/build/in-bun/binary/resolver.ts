// Runs in a binary before the program, if that looks for modules as it runs. Left alone, Bun looks for those in the
// working folder, where a stranger's node_modules may lie.
import { fs, isSoundCopy, type Payload, paths, unpackedFolder } from "./unpack.ts";

/** What the build tells the resolver. */
export interface Settings {
  /** Regular expressions for the imports that `cheer.allowUnresolved` leaves to Bun. */
  allowed: string[];
  /** The external packages, if there are any. */
  payload: Payload | undefined;
}

const isLocated = /^([/\\]|(file|data|blob|node|bun|https?|[a-z]):)/i;
const isEmbedded = /^(file:\/*)?(\/?\$bunfs|B:[/\\]~BUN)[/\\]/;
const packageName = /^(@[^/]+\/)?[^/]+/;

export function installResolver({ allowed, payload }: Settings): void {
  // Programs pass these on to the children they start.
  const preload = process.execArgv.findIndex((word) => word.includes("cheer-start"));
  if (preload >= 0) process.execArgv.splice(preload, 1);

  let folder: string | undefined;
  const unpacked = (): string => {
    folder ??= unpackedFolder(payload as Payload);
    return folder;
  };
  // The build's edits call this for a file of the project that must be on a real disk.
  const unpackFile = (path: string): string => paths().join(unpacked(), "node_modules", ".files", path);
  Object.defineProperty(globalThis, "$cheerUnpack", { value: unpackFile });
  const isPacked = (path: string): boolean => payload?.names.includes(packageName.exec(path)?.[0] ?? "") ?? false;

  const resolve = ({ path, importer, kind }: Bun.OnResolveArgs): Bun.OnResolveResult | undefined => {
    if (importer === "bun:main") {
      const script = takeScript(payload);
      folder ??= script?.folder;
      return script && { path: script.path };
    }
    // Bun takes every file in a binary for JavaScript.
    const json = path.endsWith(".json") && kind !== "require-resolve" && embeddedFile(path, importer);
    if (json) return { path: json, namespace: "cheer-json" };
    if (isLocated.test(path)) return undefined;
    const isRequire = kind.startsWith("require");
    if (isEmbedded.test(importer) || !isLocated.test(importer)) {
      if (isPacked(path)) {
        const from = paths().join(unpacked(), "index.js");
        return {
          path: isRequire
            ? process.getBuiltinModule("node:module").createRequire(from).resolve(path)
            : Bun.resolveSync(path, unpacked()),
        };
      }
      if (embeddedFile(path, importer) || allowed.some((pattern) => new RegExp(pattern).test(path))) return undefined;
    } else if (!folder || !importer.startsWith(folder) || /^[.#]/.test(path) || isPacked(path)) {
      // An external package may load only the others. Bun would go on to the folders above the cache.
      return undefined;
    }
    const message = `Cannot find ${isRequire || path.startsWith(".") ? "module" : "package"} '${path}'`;
    throw Object.assign(new Error(message), { code: isRequire ? "MODULE_NOT_FOUND" : "ERR_MODULE_NOT_FOUND" });
  };
  Bun.plugin({
    name: "cheer",
    setup(build): void {
      build.onResolve({ filter: /./ }, resolve);
      build.onLoad({ filter: /./, namespace: "cheer-json" }, ({ path }) => {
        return { contents: fs().readFileSync(path, "utf8"), loader: "json" };
      });
    },
  });
}

/** The file in the binary that an import names, if there is one. */
function embeddedFile(path: string, importer: string): string | undefined {
  const file = path.startsWith(".") ? paths().join(importer, "..", path) : path;
  if (!isEmbedded.test(file) || !paths().isAbsolute(file)) return undefined;
  return [file, `${file}.js`, `${file}.ts`].find((each) => fs().statSync(each, { throwIfNoEntry: false })?.isFile());
}

/**
 * Code starts one of its files with `process.execPath`, and that is this binary. Gives the file to run in place of the
 * program, and the unpacked copy that it lies in: the child's variables may lead to no cache.
 */
function takeScript(payload: Payload | undefined): { path: string; folder: string | undefined } | undefined {
  const at = process.argv.findIndex((word, index) => index > 1 && !word.startsWith("-"));
  const path = process.argv[at] ?? "";
  let folder: string | undefined;
  if (!isEmbedded.test(path) || !path.includes("cheer-worker-")) {
    if (!payload || !path.includes(payload.id) || !paths().isAbsolute(path)) return undefined;
    const { sep } = paths();
    const [store, inside] = paths().join(path).split(`${sep}${payload.id}${sep}`);
    folder = `${store}${sep}${payload.id}`;
    if (!inside || !isSoundCopy(folder)) return undefined;
  }
  process.argv.splice(1, at - 1);
  Object.assign(Bun, { main: path });
  return { path, folder };
}
