// Finds the ways in which a module loads others that the bundler does not follow.
import type { AnyNode, Identifier } from "acorn";
import { type Binding, bindingOf, type Call, type Code, globalUses, parentOf, textOf } from "./code.ts";
import { followAll, ownPlaces } from "./locations.ts";
import { nameOf, stringOf } from "./parse.ts";
import { callAround, calledName, memberName, onlyValue, originOf, readersOf, unwrapped } from "./values.ts";

/** A call that loads a module, or asks where one is. */
export interface Load {
  call: AnyNode;
  /** The function, unless this is an `import()`. */
  callee: AnyNode | undefined;
  argument: AnyNode;
  /** The module's name, if it is written in the call. */
  specifier: string | undefined;
  kind: "import" | "require" | "resolve";
  /**
   * What the `require` is: the global one, one that the module made to do the same, or a parameter that may be
   * anything.
   */
  through: "global" | "stand-in" | "parameter";
}

/** The `createRequire` calls that are given the module's own place. */
export function madeRequires(code: Code): Set<AnyNode> {
  const calls = followAll(code, ownPlaces(code)).flatMap(
    ({ node, path }) => (path === code.file && callAround(node)) || [],
  );
  return new Set(calls.filter((call) => /createRequire/.test(calledName(code, call) ?? "")));
}

/** Whether a `require` that the module made is used in any way but by calling it. */
export function letsRequireGo(code: Code): boolean {
  return [...madeRequires(code)].some((call) => !(readersOf(code, call) ?? [call]).every(isCalled));
}

/** Every load in a module, but for the plain ones that the bundler follows. */
export function findLoads(code: Code): Load[] {
  const kindOf = requireKinds(code);
  const loads = code.imports.map(
    (call): Load => ({ ...loadOf(call, call.source), callee: undefined, kind: "import", through: "global" }),
  );
  for (const call of code.calls) {
    const { callee } = call;
    const [argument] = call.arguments;
    if (!argument) continue;
    const holder = callee.type === "MemberExpression" && memberName(callee) === "resolve" ? callee.object : undefined;
    const through = holder?.type === "MetaProperty" ? "global" : kindOf(holder ?? callee);
    if (through) loads.push({ ...loadOf(call, argument), callee, kind: holder ? "resolve" : "require", through });
  }
  return loads.filter(({ specifier, kind, through }) => !specifier || kind === "resolve" || through !== "global");
}

function loadOf(call: AnyNode, argument: AnyNode): Pick<Load, "call" | "argument" | "specifier"> {
  return { call, argument, specifier: stringOf(argument) };
}

/** The calls that are handed the global `require` as a value. */
export function callsGivenRequire(code: Code): Call[] {
  return globalUses(code, "require").flatMap((node) => callAround(node) ?? []);
}

/** Gives a function that tells whether an expression is a `require`, and of which kind. */
function requireKinds(code: Code): (node: AnyNode) => Load["through"] | undefined {
  const made = madeRequires(code);
  const values = [...made, ...globalUses(code, "require")].filter((node) => !isCalled(node));
  const isPassedOn = callsGivenRequire(code).length > 0;
  const known = new Map<Binding, Load["through"] | undefined>();

  const kindOfName = (node: Identifier, binding: Binding): Load["through"] | undefined => {
    const value = onlyValue(binding);
    const inner = value && unwrapped(code, value);
    if (inner && (made.has(inner) || isGlobalRequire(code, inner))) return "stand-in";
    if (!/require/i.test(node.name) && inner?.type !== "ConditionalExpression") return undefined;
    // Bundlers write `var __require = typeof require !== "undefined" ? require : ...`, and share it between files.
    if (value) return values.some(({ start }) => value.start <= start && start < value.end) ? "stand-in" : undefined;
    if (/^_*require\W?\d*$/.test(node.name) && originOf(code, node)?.from.startsWith(".")) return "stand-in";
    if (node.name !== "require" || !isPassedOn) return undefined;
    return isUmdParameter(code, binding) ? "stand-in" : "parameter";
  };

  return (node) => {
    if (made.has(node) || shortText(code, node) === "import.meta.require") return "stand-in";
    if (shortText(code, node) === "module.require") return "global";
    if (node.type !== "Identifier") return undefined;
    const binding = bindingOf(code, node);
    if (!binding) return node.name === "require" ? "global" : undefined;
    if (!known.has(binding)) known.set(binding, kindOfName(node, binding));
    return known.get(binding);
  };
}

const shortText = (code: Code, node: AnyNode): string => (node.end - node.start < 30 ? textOf(code, node) : "");

function isCalled(node: AnyNode): boolean {
  const parent = parentOf(node);
  return /^(Member|Unary)Expression$/.test(parent.type) || (parent.type === "CallExpression" && parent.callee === node);
}

function isGlobalRequire(code: Code, node: AnyNode): boolean {
  if (node.type === "Identifier") return node.name === "require" && !bindingOf(code, node);
  return /^eval\(["']require["']\)$/.test(shortText(code, node));
}

/** Whether this is the first parameter of the factory in the UMD wrapper that TypeScript writes. */
function isUmdParameter(code: Code, { declarations: [declaration] }: Binding): boolean {
  const factory = declaration && parentOf(declaration);
  return (
    factory?.type === "FunctionExpression" &&
    factory.params.map(nameOf).join() === "require,exports" &&
    callAround(factory) !== undefined &&
    code.text.includes("factory(require, exports)")
  );
}
