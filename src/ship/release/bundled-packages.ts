// Finds the packages that a build took code from, and what each says of its licence.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { cheerPackage, manifestOf } from "../build/packages.ts";
import { inDependency, isInside } from "../build/paths.ts";

/** Someone else's code in a binary or a script. */
export interface BundledPackage {
  name: string;
  version: string | undefined;
  author?: string | undefined;
  /** What its package.json calls the licence. */
  licence: string | undefined;
  /** Where its source is. */
  source: string | undefined;
  /** Its licence and notice files. */
  texts: string[];
  /** The licence and notice files of code that the package has vendored, by their path in the package. */
  vendored?: Map<string, string>;
}

type Fields = Record<string, unknown>;

const licenceName = /^((\w+[-_.])?(un)?licen[cs]es?|copying|copyright|notices?|third[-_]?party\w*)([-_.].*)?$/i;
const codeName = /\.([cm]?[jt]sx?|json|map|node|wasm|s?css|vue|svelte|svg|png|jpe?g|gif|webp|pdf|py|sh|cc|cpp|[ch])$/i;
/** How `src/ship/pack/` marks a package that it builds into Cheer's own files, where no metafile sees it. */
const inlinedMark = /^\/\*! (js-yaml|picocolors) (\S+) (\S+)\n(.*?)\*\//gms;

/** The packages that `sources` belong to, and the licensed folders of the project at `root`, in order of name. */
export function bundledPackages(root: string, sources: string[]): BundledPackage[] {
  const byFolder = new Map<string, string[]>();
  for (const source of sources) {
    const folder = packageFolder(dirname(source), root) ?? root;
    if (!byFolder.has(folder)) byFolder.set(folder, []);
    byFolder.get(folder)?.push(source);
  }
  const found = [...byFolder].flatMap(([folder, files]): BundledPackage[] => {
    const manifest: Fields = { ...manifestOf(folder) };
    const vendored = vendoredTexts(folder, files);
    const own = { ...describe(folder, manifest), vendored };
    // A private package of the author's workspace is not a third party, but code that it has vendored is.
    const isPrivate = manifest["private"] === true && !inDependency(root, folder) && own.texts.length === 0;
    if (folder === root || isPrivate) {
      const unknown = { version: undefined, licence: undefined, source: undefined };
      return [...vendored].map(([path, text]) => ({ ...unknown, name: `${own.name}/${path}`, texts: [text] }));
    }
    return own.name === cheerPackage ? [own, ...files.flatMap(inlinedIn)] : [own];
  });
  // Merge copies of one version, since different files may have been bundled from each.
  const byName = new Map<string, BundledPackage>();
  for (const each of found) {
    const key = `${each.name} ${each.version}`;
    byName.set(key, { ...each, vendored: new Map([...(byName.get(key)?.vendored ?? []), ...(each.vendored ?? [])]) });
  }
  return [...byName].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, each]) => each);
}

/** The licence files on the way from each of `files` up to `top`, and those that a bundler has left beside one. */
function vendoredTexts(top: string, files: string[]): Map<string, string> {
  const inside = files.filter((file) => isInside(top, file));
  const folders = new Set<string>();
  for (const file of inside) {
    for (let folder = dirname(file); !isInside(folder, top); folder = dirname(folder)) folders.add(folder);
  }
  // Below a package's root, a folder called `notice` or `third_party` holds code, so only `licenses` is searched.
  const paths = [...folders]
    .flatMap((folder) => licencePaths(folder, /^licen[cs]es?$/i))
    .concat(inside.flatMap((file) => [`${file}.LICENSE.txt`, `${file}.LEGAL.txt`]))
    .filter((path) => !codeName.test(path));
  const texts = paths.sort().map((path) => [relative(top, path).replaceAll(sep, "/"), read(path)] as const);
  return new Map(texts.filter(([, text]) => text && !text.includes("\0")));
}

/** The entries of `folder` that are named like a licence, and the contents of those that match `holder`. */
function licencePaths(folder: string, holder: RegExp): string[] {
  return namesIn(folder)
    .filter((name) => licenceName.test(name))
    .flatMap((name) => {
      const path = join(folder, name);
      return [path, ...(holder.test(name) ? namesIn(path) : []).map((inner) => join(path, inner))];
    });
}

/**
 * The package that holds a folder. In `node_modules` the path decides, since a nested package.json may only set `type`.
 */
function packageFolder(start: string, root: string): string | undefined {
  const isInstalled = inDependency(root, start);
  for (let folder = start; !isInside(folder, root) && folder !== dirname(folder); folder = dirname(folder)) {
    const parent = dirname(folder);
    const holder = basename(parent).startsWith("@") ? dirname(parent) : parent;
    if (isInstalled ? basename(holder) === "node_modules" : textOf(manifestOf(folder).name)) return folder;
  }
  return undefined;
}

function describe(folder: string, manifest: Fields): BundledPackage {
  // Old packages give an object, or a list of them.
  const names = [manifest["license"] ?? manifest["licenses"]].flat().map((each) => textOf(each, "type"));
  const licence = names.filter(Boolean).join(" OR ") || undefined;
  const named = /^SEE LICEN[CS]E IN (.+)/i.exec(licence ?? "")?.[1];
  const paths = licencePaths(folder, licenceName)
    .concat(named ? join(folder, named) : [])
    .filter((path) => isInside(folder, path) && !codeName.test(relative(folder, path)));
  const texts = [...new Set(paths)].map(read).filter(Boolean);
  return {
    name: textOf(manifest["name"]) ?? basename(folder),
    version: textOf(manifest["version"]),
    author: textOf(manifest["author"], "name"),
    licence,
    source: addressOf(textOf(manifest["repository"], "url") ?? textOf(manifest["homepage"])),
    texts: texts.length > 0 ? texts : readmeLicence(folder),
  };
}

/** Some packages have their licence only as the last part of the README. */
function readmeLicence(folder: string): string[] {
  const readme = namesIn(folder).find((name) => /^readme(\.|$)/i.test(name));
  const [, section = ""] = (readme ? read(join(folder, readme)) : "").split(/^#* *licen[cs]e *#*\n(?:[-=]+\n)?/im);
  const [text = ""] = section.split(/^#+ /m);
  return /copyright/i.test(text) && /permi(ssion|tted)/i.test(text) ? [text.trim()] : [];
}

function inlinedIn(file: string): BundledPackage[] {
  return [...read(file).matchAll(inlinedMark)].map(([, name = "", version, licence, text = ""]) => ({
    name,
    version,
    licence,
    source: `https://npmjs.com/package/${name}`,
    texts: [text.trim()],
  }));
}

/** npm takes `owner/name` for a repository on GitHub. Credentials in an address must not be published. */
function addressOf(repository: string | undefined): string | undefined {
  return repository
    ?.replace(/^(?:github:)?([\w.-]+\/[\w.-]+)$/, "https://github.com/$1")
    .replace(/^git\+/, "")
    .replace(/^(https?:\/\/)[^/]*@/, "$1");
}

/** A field that is text, or an object with the text under `key`, as one line. */
function textOf(field: unknown, key = ""): string | undefined {
  const value = typeof field === "string" ? field : (field as Fields | undefined)?.[key];
  return (typeof value === "string" && value.replace(/[\s\p{Cc}]+/gu, " ").trim()) || undefined;
}

function namesIn(folder: string): string[] {
  return statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder).sort() : [];
}

/** A file's text with LF line ends, or nothing if it is no file. */
function read(path: string): string {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return "";
  return readFileSync(path, "utf8")
    .replace(/^\uFEFF?[\r\n]*/, "")
    .replaceAll("\r\n", "\n")
    .trimEnd();
}
