// Runs in a binary before the program, if that looks for modules as it runs. Left alone, Bun looks for those in the
// working folder, where a stranger's node_modules may lie.
import { createRequire } from "node:module";
import { isAbsolute, join, sep } from "node:path";
import { isSoundCopy, type Payload, unpackedFolder } from "./unpack.ts";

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
  const isPacked = (path: string): boolean => payload?.names.includes(packageName.exec(path)?.[0] ?? "") ?? false;

  const resolve = ({ path, importer, kind }: Bun.OnResolveArgs): { path: string } | undefined => {
    if (importer === "bun:main") {
      const script = payload && takeScript(payload);
      folder ??= script?.folder;
      return script && { path: script.path };
    }
    if (isLocated.test(path)) return undefined;
    const isRequire = kind.startsWith("require");
    if (isEmbedded.test(importer) || !isLocated.test(importer)) {
      if (isPacked(path)) {
        const from = join(unpacked(), "index.js");
        return { path: isRequire ? createRequire(from).resolve(path) : Bun.resolveSync(path, unpacked()) };
      }
      if (isAsset(path, importer) || allowed.some((pattern) => new RegExp(pattern).test(path))) return undefined;
    } else if (!folder || !importer.startsWith(folder) || /^[.#]/.test(path) || isPacked(path)) {
      // An external package may load only the others. Bun would go on to the folders above the cache.
      return undefined;
    }
    const message = `Cannot find ${isRequire || path.startsWith(".") ? "module" : "package"} '${path}'`;
    throw Object.assign(new Error(message), { code: isRequire ? "MODULE_NOT_FOUND" : "ERR_MODULE_NOT_FOUND" });
  };
  Bun.plugin({ name: "cheer", setup: (build) => void build.onResolve({ filter: /./ }, resolve) });
}

/** Whether a relative import names a file in the binary. */
function isAsset(path: string, importer: string): boolean {
  const { statSync } = process.getBuiltinModule("node:fs");
  const file = join(importer, "..", path);
  const isFile = (ending: string): boolean => statSync(file + ending, { throwIfNoEntry: false })?.isFile() ?? false;
  return path.startsWith(".") && isEmbedded.test(file) && ["", ".js", ".ts"].some(isFile);
}

/**
 * A package starts one of its files with `process.execPath`, as `fork` does, and that is this binary. Gives the file
 * to run in place of the program, and the copy that it lies in: the child's variables may lead to no cache.
 */
function takeScript({ id }: Payload): { path: string; folder: string } | undefined {
  const at = process.argv.findIndex((word, index) => index > 1 && !word.startsWith("-"));
  if (!process.argv[at]?.includes(id)) return undefined;
  const path = join(process.argv[at]);
  const [store, inside] = path.split(`${sep}${id}${sep}`);
  const folder = `${store}${sep}${id}`;
  if (!inside || !isAbsolute(path) || !isSoundCopy(folder)) return undefined;
  process.argv.splice(1, at - 1);
  Object.assign(Bun, { main: path });
  return { path, folder };
}
