// A bundled package that asks where it is gets a folder of its own, laid out like the real one, with the files that it
// names. What cannot be told from its code is a doubt.
import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { attempt } from "../../../platform/attempt.ts";
import { isNative } from "../native.ts";
import { isCode, type Package, packageFiles, packageOf } from "../packages.ts";
import { isFile, isInside } from "../paths.ts";
import { type Code, parentOf } from "../syntax/code.ts";
import type { Location } from "../syntax/locations.ts";
import { callAround, calledName, receiversOf } from "../syntax/values.ts";
import { doubtAt, type Findings, namedBy, needsDisk, relocating, type Setting, shippedPath } from "./findings.ts";

const runsOwnFiles = "runs files of its own, which a bundle does not keep";
const startsSomething = /\bWorker\(|\bfork\(|\bprocess\w*\.execPath\b/;
/** What nearly every package has, and none reads. */
const paperwork =
  /(^|\/)(\.|(tests?|__tests__|docs?|examples?|bench\w*)\/|(readme|[^/]*licen[cs]e|change|history|notice|authors|package|tsconfig|jsr|bower)[^/]*$)|\.(md|map|flow|\d|c|cc|cpp|h|hpp|gypi?|rs|d\.[cm]?ts|tsbuildinfo)$/i;

export function adaptDependencyFiles(code: Code, locations: Location[], setting: Setting, found: Findings): void {
  const own = packageOf(code.file) as Package;
  // The author has put its files in the program's folder, where it looks as long as it is not moved.
  const hasAssets = setting.assets.some(({ source }) => isInside(own.folder, source));
  const open: Location[] = [];
  for (const location of locations) {
    const holder = packageOf(location.path);
    if (holder && !isOnlyLookedAt(code, location) && !shipNamed(code, location, setting, found)) open.push(location);
  }
  if (open[0]) shipByStrings(code, open, setting, found);

  const [first] = locations;
  const isStreamed = [...found.files.keys()].some((path) => !/\.(wasm|json)$/.test(path)) && needsDisk.test(code.text);
  if (first && isStreamed && !setting.plan.script) {
    found.doubts.push(doubtAt(code, first.node, "opens files of its own in a way that needs a real disk"));
  }
  if (hasAssets) found.files.clear();

  // With no files of its own it stays in the program's folder, but must not take itself for the entry there.
  const isCompared = ({ node }: Location): boolean => /^[!=]==?$/.test(`${Object(parentOf(node)).operator}`);
  for (const location of found.files.size > 0 ? locations : locations.filter(isCompared)) {
    const holder = packageOf(location.path);
    const ending = location.path.endsWith(sep) ? "/" : "";
    if (holder) found.edits.push(relocating(code, location, shippedPath(holder, location.path) + ending));
  }
}

/** Whether the path is only compared, tested or taken apart. */
function isOnlyLookedAt(code: Code, { node }: Pick<Location, "node">): boolean {
  const parent = parentOf(node);
  const call = callAround(node);
  if (call) return /^(basename|extname|includes|indexOf|startsWith|endsWith)$/.test(calledName(code, call) ?? "");
  if ("test" in parent && parent.test === node) return true;
  if (parent.type === "LogicalExpression" && parent.operator === "&&") {
    return parent.left === node || isOnlyLookedAt(code, { node: parent });
  }
  return (
    /^(UnaryExpression|ExpressionStatement)$/.test(parent.type) ||
    (parent.type === "BinaryExpression" && parent.operator !== "+")
  );
}

/** Ships the file or folder that a location names. Gives false if it names none, but is only a place to start from. */
function shipNamed(code: Code, location: Location, { plan }: Setting, found: Findings): boolean {
  const { node } = location;
  const path = namedBy(location);
  const holder = packageOf(path);
  if (!holder || isInside(path, code.file) || isInside(path, holder.folder)) return false;
  const stats = attempt(() => statSync(path));
  const doubt = (text: string): void => void found.doubts.push(doubtAt(code, node, text));
  // It is missing from source too, unless it is a module that is named without its ending.
  if (!stats && [".js", ".cjs", ".json", ".node"].some((ending) => existsSync(path + ending))) doubt(runsOwnFiles);
  if (!stats) return true;

  const files = stats.isFile() ? [path] : packageFiles(path).map((file) => join(path, file));
  const isRead = receiversOf(code, node).some((call) => calledName(code, call)?.startsWith("readFile"));
  const isProgram = (file: string): boolean =>
    /(^[^.]*|\.(sh|ps1|cmd|bat|py|vbs|applescript|jar))$/.test(basename(file));
  if (files.some(isNative)) doubt("has native code, which must be a file on disk");
  else if (!isRead && files.some(isCode)) doubt(runsOwnFiles);
  else if (!isRead && !plan.script && stats.isFile() && isProgram(path)) doubt(runsOwnFiles);
  for (const file of files.filter((file) => !isNative(file))) found.files.set(shippedPath(holder, file), file);
  return true;
}

/** For paths that are put together in ways too winding to follow: ships each file that any string in the module names. */
function shipByStrings(code: Code, open: Location[], { bundled }: Setting, found: Findings): void {
  const own = packageOf(code.file) as Package;
  const [{ node, specifier }] = open as [Location];
  const doubt = (text: string): void => void found.doubts.push(doubtAt(code, node, text));
  const folders = new Set(open.map(({ path }) => (isFile(path) ? dirname(path) : path)));
  const named = [...code.strings]
    .filter((text) => /^[\w./@+ -]{1,200}\.\w+$/.test(text) && !isCode(text))
    .flatMap((text) => [...folders].map((folder) => join(folder, text)))
    .filter((file) => isInside(own.folder, file) && basename(file) !== "package.json" && isFile(file));
  // A package often searches upwards for its package.json, to tell its version.
  const manifest = /package\W?(json|up)|pkg/i.test(code.text) ? [join(own.folder, "package.json")] : [];
  for (const file of [...named, ...manifest]) {
    if (isFile(file) && !isNative(file)) found.files.set(shippedPath(own, file), file);
  }

  const isData = (path: string): boolean =>
    !isCode(path) && !paperwork.test(path) && !bundled.has(join(own.folder, path));
  const other = open.find(({ path }) => !isInside(own.folder, path));
  if (other) found.doubts.push(doubtAt(code, other.node, "looks for files in another package's folder"));
  else if (named.some(isNative)) doubt("has native code, which must be a file on disk");
  else if (named.length > 0) return;
  else if (specifier || startsSomething.test(code.text)) doubt(runsOwnFiles);
  else if (packageFiles(own.folder).some(isData)) doubt("looks for files in its own folder");
}
