// Finds the paths that a module works out from its own place on disk, such as `join(__dirname, "data")`.
import { dirname, join, normalize, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { AnyNode } from "acorn";
import { attempt } from "../../../platform/attempt.ts";
import { type Call, type Code, globalUses, isWrapper, parentOf, textOf } from "./code.ts";
import {
  callAround,
  calledName,
  isWritten,
  joinKnown,
  knownText,
  memberName,
  originOf,
  partsOf,
  readersOf,
} from "./values.ts";

/** An expression whose value is a known place on disk. */
export interface Location {
  node: AnyNode;
  /** What the program gets: a path, a `file:` address as text, or a `URL`. */
  form: "path" | "href" | "URL";
  /** Absolute. It ends in a separator if the value does. */
  path: string;
  /** If the program goes on to add something that it computes: as much of that longer path as is known. */
  prefix?: string | undefined;
  /** The expression that gives that longer path. */
  around?: AnyNode | undefined;
  /** The name that was resolved to get here, as in `require.resolve(name)`. */
  specifier?: string | undefined;
}

type Step = Pick<Location, "form" | "path"> & { isWhole: boolean };

const pathModules = /^(path(\/posix|\/win32)?|pathe|upath)$/;
const maxSteps = 40;

/** The places where a module asks for its own file or folder. */
export function ownPlaces(code: Code): Location[] {
  const file = { form: "path", path: code.file } as const;
  const folder = { form: "path", path: dirname(code.file) } as const;
  const meta = { url: { ...file, form: "href" }, filename: file, path: file, dirname: folder, dir: folder } as const;
  return [
    ...globalUses(code, "__dirname").map((node) => ({ node, ...folder })),
    ...globalUses(code, "__filename").map((node) => ({ node, ...file })),
    ...code.metas.map(parentOf).flatMap((node) => {
      const name = memberName(node) ?? "";
      return Object.hasOwn(meta, name) ? { node, ...meta[name as keyof typeof meta] } : [];
    }),
  ].filter(({ node }) => !isWritten(node) && parentOf(node).type !== "UnaryExpression");
}

/** Follows locations outwards, and through variables, to the largest expressions that are still known. */
export function followAll(code: Code, places: Location[]): Location[] {
  const ends = places.flatMap((place) => follow(code, place));
  // Code for both kinds of module gets its folder in one of two ways: `isEsm ? import.meta.dirname : __dirname`.
  for (const one of ends) {
    const choice = parentOf(one.node);
    if (choice.type !== "ConditionalExpression" || choice.consequent !== one.node) continue;
    const other = ends.find(({ node }) => node === choice.alternate);
    if (other?.form !== one.form || resolve(other.path) !== resolve(one.path)) continue;
    return followAll(code, [...ends.filter((end) => end !== one && end !== other), { ...one, node: choice }]);
  }
  return ends;
}

function follow(code: Code, location: Location, steps = maxSteps): Location[] {
  if (steps === 0) return [location];
  const readers = readersOf(code, location.node);
  if (readers) return readers.flatMap((node) => follow(code, { ...location, node }, steps - 1));
  let node = parentOf(location.node);
  const step = attempt(() => stepOut(code, location, node));
  if (!step) return [location];
  if (!step.isWhole) return [{ ...location, prefix: step.path, around: node }];
  if (memberName(node) === "toString") node = parentOf(node);
  return follow(code, { ...location, node, form: step.form, path: step.path }, steps - 1);
}

/** The value of the expression around a location, if it is a location too. */
function stepOut(code: Code, location: Location, parent: AnyNode): Step | undefined {
  const { node, form, path } = location;
  const same = (form: Location["form"]): Step => ({ form, path, isWhole: true });
  // A module always has a place, so what the code would take in its stead is never used.
  const isFirstChoice =
    (parent.type === "LogicalExpression" && parent.operator !== "&&" && parent.left === node) ||
    (parent.type === "ConditionalExpression" &&
      parent.consequent === node &&
      textOf(code, parent.test) === "import.meta.url");
  if (isWrapper(parent) || isFirstChoice) return same(form);
  if (parent.type === "MemberExpression" && form === "URL") {
    const name = memberName(parent);
    const isCalled = parentOf(parent).type === "CallExpression" && !callAround(parent);
    if (name === "href" || (name === "toString" && isCalled)) return same("href");
    return name === "pathname" ? same("path") : undefined;
  }
  const [first, ...rest] = partsOf(parent) ?? [];
  if (first === node) {
    const { text, isWhole } = joinKnown(code, rest);
    return { form: form === "path" ? form : "href", path: normalize(path + text), isWhole };
  }
  const call = callAround(node);
  return call && stepThroughCall(code, location, call);
}

function stepThroughCall(code: Code, { node, form, path }: Location, call: Call): Step | undefined {
  const name = calledName(code, call);
  const [first, ...rest] = call.arguments as [AnyNode, ...AnyNode[]];
  if (name === "URL" && form !== "path") {
    const { text, isWhole } = first === node ? { text: "", isWhole: true } : knownText(code, first);
    const relative = text || (isWhole ? "" : ".");
    return { form: "URL", path: fileURLToPath(new URL(relative, pathToFileURL(path))), isWhole };
  }
  if (first !== node) return undefined;
  if (name === "fileURLToPath") return { form: "path", path, isWhole: true };
  if (name === "pathToFileURL") return { form: "URL", path, isWhole: true };
  if (name === "String") return { form: form === "URL" ? "href" : form, path, isWhole: true };

  const from = originOf(code, call.callee)?.from;
  if (!(from ? pathModules.test(from) : /path.*\./i.test(textOf(code, call.callee)))) return undefined;
  if (name === "dirname") return { form, path: dirname(path), isWhole: true };
  if (form !== "path" || (name !== "join" && name !== "resolve" && name !== "normalize")) return undefined;
  const known = rest.map((part) => knownText(code, part));
  const open = known.findIndex(({ isWhole }) => !isWhole);
  const parts = (open < 0 ? known : known.slice(0, open + 1)).map(({ text }) => text);
  return { form, path: (name === "resolve" ? resolve : join)(path, ...parts), isWhole: open < 0 };
}
