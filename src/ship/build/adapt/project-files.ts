// The files that the project's own code names: which are shipped, which are workers, and which get a warning.
import { existsSync, realpathSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import type { AnyNode } from "acorn";
import { findPackage, isCode, packageNamed, packageOf, packageTexts } from "../packages.ts";
import { filesFolder, isFile, isInside, slashedPath, workerName } from "../paths.ts";
import { productOf } from "../plan.ts";
import { bindingOf, type Call, type Code, textOf } from "../syntax/code.ts";
import type { Location } from "../syntax/locations.ts";
import { propertyOf } from "../syntax/parse.ts";
import { argumentsHolding, calledName, knownText, originOf, receiversOf, unwrapped } from "../syntax/values.ts";
import { doubtAt, type Findings, namedBy, notHeld, relocating, type Setting, shippedPath } from "./findings.ts";
import { useDisk } from "./on-disk.ts";
import { isShippable } from "./shippable.ts";

const workerRemedy = 'name it in the same module, as in new Worker(new URL("./worker.ts", import.meta.url))';

export function adaptProjectFiles(code: Code, locations: Location[], setting: Setting, found: Findings): void {
  const settled = new Set<Call>();
  for (const location of locations) {
    const receivers = receiversOf(code, location.node);
    const isSettled = useAsset(code, location, setting, found) || start(code, location, receivers, setting, found);
    if (isSettled) for (const call of receivers) settled.add(call);
    else ship(code, location, setting, found);
  }
  const { plan } = setting;
  for (const call of code.calls) {
    const kind = starterKind(code, call);
    if (kind === "web" && plan.script) {
      found.doubts.push(doubtAt(code, call, "Node has no global Worker; import it from node:worker_threads"));
    } else if (kind && kind !== "process" && !settled.has(call) && !isGivenCode(code, call)) {
      const text = `a Worker's file is not bundled, so the ${productOf(plan)} cannot start it; ${workerRemedy}`;
      found.doubts.push(doubtAt(code, call, text));
    }
  }
}

/** Whether a location names a listed asset, which is in the program's folder already. */
function useAsset(code: Code, location: Location, setting: Setting, found: Findings): boolean {
  const near = (path: string): string => slashedPath(dirname(code.file), path);
  const asset = [location.prefix ?? location.path, namedBy(location)]
    .map(near)
    .find((path) => setting.assetPaths.has(path));
  if (asset === undefined) return false;
  // The whole asset, since a program finds the files beside one that it runs.
  const [top] = asset.split("/");
  const files = setting.assets.filter(({ path, kind }) => path.split("/")[0] === top && kind !== "empty folder");
  const path = near(location.path) + (location.path.endsWith(sep) ? "/" : "");
  useDisk(
    code,
    location,
    path,
    files.map(({ path, source }) => [path, source]),
    setting,
    found,
  );
  return true;
}

function starterKind(code: Code, call: Call): "web" | "thread" | "process" | undefined {
  const { from, name } = originOf(code, call.callee) ?? {};
  if (from === "child_process" && name === "fork") return "process";
  if (call.type !== "NewExpression" || calledName(code, call) !== "Worker") return undefined;
  if (from === "worker_threads") return "thread";
  return call.callee.type === "Identifier" && !bindingOf(code, call.callee) ? "web" : undefined;
}

/** Whether a call is like `spawn(process.execPath, [node, ...])`. */
function runsRuntimeOn(code: Code, call: Call, node: AnyNode): boolean {
  const [program, words] = call.arguments.map((argument) => unwrapped(code, argument));
  const [first] = words?.type === "ArrayExpression" ? words.elements : [];
  return (
    originOf(code, call.callee)?.from === "child_process" &&
    /^process\.(execPath|argv\[0\])$/.test(program ? textOf(code, program) : "") &&
    first === node
  );
}

/** Whether a Worker is given its code, and not a file. */
function isGivenCode(code: Code, { arguments: [first, options] }: Call): boolean {
  if (!first || propertyOf(options && unwrapped(code, options), "eval")) return true;
  const source = unwrapped(code, first);
  const isBlob = source.type === "CallExpression" && calledName(code, source) === "createObjectURL";
  return isBlob || knownText(code, source).text.startsWith("data:");
}

/** Whether a call is into a package that runs the modules it is given in threads, as a pool of workers does. */
function isPool(code: Code, call: Call): boolean {
  const name = packageNamed(originOf(code, call.callee)?.from ?? "");
  const pool = name && findPackage(name, dirname(code.file));
  for (const text of pool ? packageTexts(pool.folder) : []) if (text.includes("worker_threads")) return true;
  return false;
}

/** Makes an entry of a module that is run apart from the rest, if this is one. */
function start(code: Code, location: Location, receivers: Call[], { plan }: Setting, found: Findings): boolean {
  // As in an import, `./w.js` may stand for w.ts.
  const file = [location.path, location.path.replace(/js(x?)$/, "ts$1")].find((path) => isCode(path) && isFile(path));
  if (!file || location.prefix) return false;
  // Only the first argument names the module. A path among the others is data.
  const holders = argumentsHolding(code, location.node);
  const isSpawned = !plan.aot && receivers.some((call) => runsRuntimeOn(code, call, location.node));
  const kinds = receivers
    .filter((call) => holders.includes(call.arguments[0] as AnyNode))
    .flatMap((call) => starterKind(code, call) ?? [])
    .concat(isSpawned ? "process" : []);
  // The binary's resolver is what runs it.
  found.loadsAtRunTime ||= isSpawned;
  if (kinds.length === 0 && (file === code.file || !receivers.some((call) => isPool(code, call)))) return false;
  found.started.push({ file: realpathSync(file), isProcess: kinds.includes("process") });
  found.edits.push(relocating(code, location, workerName(plan.root, realpathSync(file))));
  return true;
}

function ship(code: Code, location: Location, setting: Setting, found: Findings): void {
  const { plan } = setting;
  const { node, prefix, specifier } = location;
  const path = namedBy(location);
  const warn = (text: string, wants?: string): void => void found.doubts.push(doubtAt(code, node, text, wants));
  const product = productOf(plan);
  const owner = specifier && packageNamed(specifier) ? packageOf(path) : undefined;
  // A path such as `../` only names a folder above, and is not something to read.
  if (!specifier && (isInside(path, code.file) || !existsSync(path))) return;

  if (!prefix && isFile(path) && (owner ? !isCode(path) : isShippable(plan.root, path))) {
    const shipped = owner ? shippedPath(owner, path) : `${filesFolder}/project/${slashedPath(plan.root, path)}`;
    found.files.set(shipped, path);
    if (!useDisk(code, location, shipped, [[shipped, path]], setting, found)) {
      found.edits.push(relocating(code, location, shipped));
    }
  } else if (specifier) {
    warn(notHeld(plan, specifier), packageNamed(specifier));
    found.lookedFor.push(specifier);
  } else {
    const assets = [...(plan.manifest.cheer?.assets ?? []), slashedPath(plan.root, path)].map((each) =>
      JSON.stringify(each),
    );
    const line = `put this in package.json: "cheer": { "assets": [${assets.join(", ")}] }`;
    const isBeside = dirname(path) === dirname(code.file);
    const remedy = isBeside
      ? `to ship it, ${line}`
      : 'to ship it, move it beside this file and list it in "cheer.assets"';
    warn(`the ${product} does not hold ${relative(plan.root, path)} at this path; ${remedy}`);
  }
}
