// A parsed file, indexed so that one can go from a node to its parent, and from a name to its declaration.
import type { AnyNode, CallExpression, Identifier, ImportExpression, NewExpression, Program } from "acorn";
import type { Edit } from "./edits.ts";
import { parseAnyCode, stringOf } from "./parse.ts";

export type Call = CallExpression | NewExpression;

/** One file of code. */
export interface Code {
  /** Absolute. */
  file: string;
  text: string;
  calls: Call[];
  imports: ImportExpression[];
  /** Each `import.meta`. */
  metas: AnyNode[];
  strings: Set<string>;
  identifiers: Map<string, Identifier[]>;
  /** The bindings of the names that have been looked up so far. */
  bindings: Map<Identifier, Binding | undefined>;
}

/** A variable, parameter or import. */
export interface Binding {
  declarations: Identifier[];
  references: Identifier[];
  /** All that it is ever given, once that has been looked up. What cannot be told is `undefined`. */
  values?: (AnyNode | undefined)[];
}

type Linked = AnyNode & { parent: AnyNode };

/** The node that holds `node`. A program is its own parent. */
export const parentOf = (node: AnyNode): AnyNode => (node as Linked).parent;

/** Parses and indexes a file, or gives `undefined` if its syntax is not understood. */
export function readCode(file: string, text: string): Code | undefined {
  const program = parseAnyCode(file, text);
  if (!program) return undefined;
  const code: Code = {
    ...{ file, text, calls: [], imports: [], metas: [] },
    ...{ strings: new Set(), identifiers: new Map(), bindings: new Map() },
  };
  for (const node of linkedNodes(program)) {
    const text = stringOf(node);
    if (text !== undefined) code.strings.add(text);
    else if (node.type === "CallExpression" || node.type === "NewExpression") code.calls.push(node);
    else if (node.type === "ImportExpression") code.imports.push(node);
    else if (node.type === "MetaProperty" && node.meta.name === "import") code.metas.push(node);
    else if (node.type === "Identifier" && namesVariable(node)) {
      if (!code.identifiers.has(node.name)) code.identifiers.set(node.name, []);
      code.identifiers.get(node.name)?.push(node);
    }
  }
  return code;
}

/** Every node, with its parent set. It does not recurse, since generated code can nest very deeply. */
function* linkedNodes(program: Program): Generator<AnyNode> {
  const waiting = [Object.assign(program, { parent: program }) as AnyNode];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    yield node;
    const next: Linked[] = [];
    for (const key in node) {
      const value: unknown = key === "parent" ? undefined : node[key as keyof AnyNode];
      if (typeof value !== "object") continue;
      for (const child of (Array.isArray(value) ? value : [value]) as (Linked & { declare?: boolean })[]) {
        // In `import { a }`, the two names are one node. A `declare` leaves no code.
        if (typeof child?.type !== "string" || child.parent === node || child.declare) continue;
        child.parent = node;
        next.push(child);
      }
    }
    for (const child of next.reverse()) waiting.push(child);
  }
}

/** Whether a node only gives its operand a type, or stands for it in some other way. */
export const isWrapper = ({ type }: AnyNode): boolean =>
  /^(TS(As|Satisfies|NonNull)Expression|TSTypeAssertion|ChainExpression)$/.test(type);

function namesVariable(node: Identifier): boolean {
  const parent = parentOf(node);
  if (parent.type === "MemberExpression") return parent.computed || parent.object === node;
  if (parent.type === "ImportSpecifier" || parent.type === "ExportSpecifier") return parent.local === node;
  if ("key" in parent && parent.key === node) return ("computed" in parent && parent.computed) || parent.value === node;
  return isWrapper(parent) || !/^(TS|MetaProperty|Labeled|Break|Continue)/.test(parent.type);
}

/** The outermost pattern around a name, or the name itself. */
export function patternAround(node: AnyNode): AnyNode {
  const parent = parentOf(node);
  const isInside =
    /^(ObjectPattern|ArrayPattern|RestElement)$/.test(parent.type) ||
    (parent.type === "AssignmentPattern" && parent.left === node) ||
    (parent.type === "Property" && parent.value === node && parentOf(parent).type === "ObjectPattern");
  return isInside ? patternAround(parent) : node;
}

const functionScope = /Function|^Program$|^StaticBlock$/;
const blockScope = /^(Program|BlockStatement|StaticBlock|SwitchStatement|For\w*Statement)$/;

function enclosing(node: AnyNode, scope: RegExp): AnyNode {
  let above = parentOf(node);
  while (!scope.test(above.type)) above = parentOf(above);
  return above;
}

/** The scope that a name is declared in, if this is its declaration. */
function scopeDeclared(node: Identifier): AnyNode | undefined {
  const pattern = patternAround(node);
  const holder = parentOf(pattern);
  if (holder.type === "VariableDeclarator" && holder.id === pattern) {
    return enclosing(holder, (parentOf(holder) as { kind?: string }).kind === "var" ? functionScope : blockScope);
  }
  if ("params" in holder && (holder.params as AnyNode[]).includes(pattern)) return holder;
  if (holder.type === "CatchClause" && holder.param === pattern) return holder;
  if (/^Import\w*Specifier$/.test(holder.type)) return enclosing(holder, blockScope);
  if (!("id" in holder) || holder.id !== node) return undefined;
  return holder.type.endsWith("Declaration") ? enclosing(holder, blockScope) : holder;
}

/** The declaration of `name` that is in force at `node`, among those of `scopes`. */
function inForce(scopes: Map<AnyNode, Binding>, node: AnyNode): Binding | undefined {
  for (let above = node; scopes.size > 0; above = parentOf(above)) {
    if (scopes.has(above) || above.type === "Program") return scopes.get(above);
  }
  return undefined;
}

function scopesOf(code: Code, name: string): Map<AnyNode, Binding> {
  const scopes = new Map<AnyNode, Binding>();
  for (const node of code.identifiers.get(name) ?? []) {
    const scope = scopeDeclared(node);
    if (!scope) continue;
    const binding = scopes.get(scope) ?? { declarations: [], references: [] };
    binding.declarations.push(node);
    scopes.set(scope, binding);
    code.bindings.set(node, binding);
  }
  return scopes;
}

/** What a name stands for, or `undefined` for a global. */
export function bindingOf(code: Code, node: Identifier): Binding | undefined {
  if (!code.bindings.has(node)) {
    const scopes = scopesOf(code, node.name);
    for (const other of code.identifiers.get(node.name) ?? []) {
      if (code.bindings.has(other)) continue;
      const binding = inForce(scopes, other);
      binding?.references.push(other);
      code.bindings.set(other, binding);
    }
    if (!code.bindings.has(node)) code.bindings.set(node, undefined);
  }
  return code.bindings.get(node);
}

/** The uses of the global of this name. */
export function globalUses(code: Code, name: string): Identifier[] {
  return (code.identifiers.get(name) ?? []).filter((node) => !bindingOf(code, node));
}

/** The line of a node, from 1. */
export function lineOf({ text }: Code, { start }: AnyNode): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < start; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** The text of a node. */
export const textOf = ({ text }: Code, { start, end }: AnyNode): string => text.slice(start, end);

/** An edit that puts `text` in the place of an expression. The lines after it keep their numbers. */
export function replacing(code: Code, node: AnyNode, text: string): Edit {
  const parent = parentOf(node);
  const isShorthand = node.type === "Identifier" && parent.type === "Property" && parent.shorthand;
  const lineEnds = textOf(code, node).replace(/[^\n]+/g, "");
  return { start: node.start, end: node.end, text: `${isShorthand ? `${node.name}: ` : ""}${text}${lineEnds}` };
}
