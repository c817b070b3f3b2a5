// The bundler follows only the global `require`. This shows it the calls of the functions that stand in for that.
import { createRequire, isBuiltin } from "node:module";
import { dirname, join, posix } from "node:path";
import type { AnyNode } from "acorn";
import { attempt } from "../../../platform/attempt.ts";
import { packageNamed } from "../packages.ts";
import { inDependency, slashedPath } from "../paths.ts";
import { bindingOf, type Code, globalUses, parentOf, replacing, textOf } from "../syntax/code.ts";
import type { Edit } from "../syntax/edits.ts";
import { callsGivenRequire, type Load, letsRequireGo, madeRequires } from "../syntax/loads.ts";
import { followAll, type Location, ownPlaces } from "../syntax/locations.ts";
import { nameOf } from "../syntax/parse.ts";
import { knownText, memberName, originOf, unwrapped } from "../syntax/values.ts";
import { loadsByName } from "./doubt.ts";
import { doubtAt, type Findings, notHeld, type Setting } from "./findings.ts";
import { isShippable } from "./shippable.ts";

const plainResolve = 'globalThis.process.getBuiltinModule("module").createRequire(globalThis.process.execPath).resolve';

/** Sorts out each load. Gives the locations that calls such as `require.resolve("./a.wasm")` stand for. */
export function adaptLoads(code: Code, loads: Load[], setting: Setting, found: Findings, bundles: boolean): Location[] {
  const { plan } = setting;
  const isDependency = inDependency(plan.root, code.file);
  const locations: Location[] = [];
  const exposed: AnyNode[] = [];
  const canExpose = bundles && !(code.identifiers.get("require") ?? []).some(isExported);
  const places = new Map(followAll(code, ownPlaces(code)).map((place) => [place.node, place]));
  const spelledOut: Edit[] = [];
  for (const load of loads) {
    const { call, callee, specifier, kind } = load;
    if (specifier !== undefined && (isBuiltin(specifier) || /^(bun$|bun:|node:)/.test(specifier))) continue;
    if (kind === "resolve" && callee && hasOptions(load)) {
      // It says itself where to look, so the binary's guard against the working folder must not see it.
      if (!plan.script) found.edits.push(replacing(code, callee, plainResolve));
      continue;
    }
    if (specifier === undefined) {
      const name =
        canExpose && kind !== "resolve" && load.through !== "parameter" && fixedName(code, load, places, setting);
      if (name) {
        spelledOut.push(replacing(code, load.argument, JSON.stringify(name)));
        if (callee) exposed.push(callee);
      } else {
        found.loadsAtRunTime = true;
        if (isDependency && !namesUsersFile(code, load.argument)) found.doubts.push(doubtAt(code, call, loadsByName));
      }
      continue;
    }

    const path = resolveFrom(code.file, specifier);
    const isExternal = setting.isExternal(specifier, code.file);
    if (load.through === "parameter" && !path) continue;
    if (kind === "resolve" && path && !isExternal) {
      const form = textOf(code, callee as AnyNode).startsWith("import") ? "href" : "path";
      locations.push({ node: call, form, path, specifier });
    } else if (kind === "require" && path && canExpose && isBundled(load, isDependency, setting)) {
      exposed.push(callee as AnyNode);
    } else {
      found.loadsAtRunTime = true;
      found.lookedFor.push(specifier);
      if (isExternal || setting.assetPaths.has(posix.join(specifier))) continue;
      if (!isDependency)
        found.doubts.push(doubtAt(code, call, notHeld(plan, specifier), path && packageNamed(specifier)));
      else if (path) found.doubts.push(doubtAt(code, call, `loads "${specifier}" in a way that cannot be bundled`));
    }
  }
  found.requireEdits = [...spelledOut, ...(exposed.length > 0 ? exposing(code, exposed) : [])];
  found.edits.push(...withoutAssignments(code));

  const opensAddon = code.text.includes("process.dlopen")
    ? code.calls.filter((call) => memberName(call.callee) === "dlopen")
    : [];
  const given = callsGivenRequire(code);
  found.loadsAtRunTime ||= given.length > 0 || letsRequireGo(code) || locations.length > 0;
  const [hidden] = [...given.filter((call) => originOf(code, call.callee)), ...opensAddon];
  if (isDependency && hidden) found.doubts.push(doubtAt(code, hidden, loadsByName));
  return locations;
}

/** The module that an expression always names, as `join(__dirname, "a.json")` does, if it is one to bundle. */
function fixedName(
  code: Code,
  { argument }: Load,
  places: Map<AnyNode, Location>,
  { plan, assetPaths }: Setting,
): string | undefined {
  const isDependency = inDependency(plan.root, code.file);
  const place = places.get(argument);
  const { text, isWhole } = knownText(code, argument);
  // A name is also put in a variable to keep it from the bundler, which `cheer.allowUnresolved` then allows.
  const isRelative = isWhole && text.startsWith(".") && !isDependency && plan.allowUnresolved.length === 0;
  const given = place && !place.prefix ? place.path : isRelative && text;
  const file = given && resolveFrom(code.file, given);
  if (!file || assetPaths.has(slashedPath(dirname(code.file), file))) return undefined;
  return isDependency || isShippable(plan.root, file) ? `./${slashedPath(dirname(code.file), file)}` : undefined;
}

const hasOptions = ({ call, callee }: Load): boolean =>
  call.type === "CallExpression" &&
  call.arguments.length > 1 &&
  callee?.type === "MemberExpression" &&
  callee.object.type !== "MetaProperty";

function resolveFrom(file: string, specifier: string): string | undefined {
  const resolve = (name: string): string | undefined => attempt(() => createRequire(file).resolve(name));
  // Node knows no TypeScript endings.
  return (
    resolve(specifier) ?? (specifier.startsWith(".") ? resolve(join(dirname(file), `${specifier}.ts`)) : undefined)
  );
}

function isBundled({ callee, specifier = "", through }: Load, isDependency: boolean, { assetPaths }: Setting): boolean {
  if (through === "parameter") return false;
  if (isDependency || nameOf(callee as AnyNode) === "require") return true;
  // An author gives it another name to keep a package out of the bundle.
  return specifier.startsWith(".") && !assetPaths.has(posix.join(specifier));
}

/** Whether a computed name is plainly the path of one of the user's files, which loads from a bundle as it is. */
function namesUsersFile(code: Code, argument: AnyNode): boolean {
  const node = unwrapped(code, argument);
  const [declaration] = (node.type === "Identifier" && bindingOf(code, node)?.declarations) || [];
  // As in `const { href } = pathToFileURL(path)`.
  const text = textOf(code, declaration && nameOf(node) === "href" ? parentOf(parentOf(parentOf(declaration))) : node);
  if (/__dirname|__filename|import\.meta/.test(text)) return false;
  return /^(file|data|node):/.test(knownText(code, node).text) || /pathToFileURL|^process\.env\b|\bcwd\b/.test(text);
}

const isExported = (node: AnyNode): boolean =>
  parentOf(node).type === "ExportSpecifier" || parentOf(parentOf(parentOf(node))).type === "ExportNamedDeclaration";

/** Edits that make these functions the global `require`, and rename each variable that would hide it. */
function exposing(code: Code, callees: AnyNode[]): Edit[] {
  const hiding = (code.identifiers.get("require") ?? []).filter(
    (node) => bindingOf(code, node) && !callees.includes(node),
  );
  const renamed = (node: AnyNode): Edit => {
    const parent = parentOf(node);
    const edit = replacing(
      code,
      node,
      parent.type === "ImportSpecifier" && parent.imported === node ? "require as $hidden" : "$hidden",
    );
    // The node of a declaration includes its type.
    return { ...edit, text: edit.text.trimEnd(), end: node.start + "require".length };
  };
  return [...hiding.map(renamed), ...callees.map((callee) => replacing(code, callee, "require"))];
}

/** Generated loaders have `require = createRequire(__filename)`, and in a bundle `require` is a constant. */
function withoutAssignments(code: Code): Edit[] {
  const made = madeRequires(code);
  return globalUses(code, "require")
    .map(parentOf)
    .filter((parent) => parent.type === "AssignmentExpression" && made.has(parent.right))
    .map((assignment) => replacing(code, assignment, "void 0"));
}
