// Follows a command's definition back to its `command(name)`, through constants and imports.
import type { AnyNode, CallExpression, VariableDeclaration, VariableDeclarator } from "acorn";
import { nameOf } from "../../ship/build/syntax/parse.ts";
import { callsCheer, resolveImport, type Source, type SourceReader } from "./source.ts";

/** One call of a chain. The first is `command(name)`, whose method is "command". */
export interface Call {
  kind: "call";
  source: Source;
  node: CallExpression;
  method: string;
}

/** A place where the chain so far is used by its name, as `app` is in `app.subcommand(...)`. */
export interface Use {
  kind: "use";
  source: Source;
  node: AnyNode;
  binding: Binding;
}

/** A top-level constant or a default export. */
export interface Binding {
  source: Source;
  statement: AnyNode;
  /** Absent for `export default`. */
  local: string | undefined;
  /** The name that other files import it by, which may be "default". */
  exported: string | undefined;
  /** With a type annotation, `typeof` no longer gives the command's options. */
  isAnnotated: boolean;
}

export type Step = Call | Use;

/** Code that cannot be followed without running it. */
export interface Doubt {
  source: Source;
  node?: AnyNode | undefined;
  reason: string;
}

/** A command's definition in the order that it runs. With a `doubt`, the first steps are missing. */
export interface Chain {
  steps: Step[];
  doubt?: Doubt | undefined;
}

/** Ends a circle of imports or constants. */
const maxHops = 32;

export const callsOf = (steps: Step[], ...methods: string[]): Call[] =>
  steps.filter((step): step is Call => step.kind === "call" && methods.includes(step.method));

/** The chain that an expression evaluates to. */
export function traceExpression(read: SourceReader, source: Source, expression: AnyNode, hops = 0): Chain {
  const calls: Call[] = [];
  let node = withoutSatisfies(expression);
  while (node.type === "CallExpression") {
    if (callsCheer(source, node, "command")) {
      return { steps: [{ kind: "call", source, node, method: "command" }, ...calls.reverse()] };
    }
    const { callee } = node;
    if (callee.type !== "MemberExpression" || callee.computed) break;
    calls.push({ kind: "call", source, node, method: `${nameOf(callee.property)}` });
    node = withoutSatisfies(callee.object);
  }
  calls.reverse();
  if (node.type !== "Identifier") {
    return { steps: calls, doubt: { source, node, reason: "builds the command in a way that add cannot follow" } };
  }
  const { steps, doubt, binding } = traceName(read, source, node.name, hops);
  const use: Step[] = binding ? [{ kind: "use", source, node, binding }] : [];
  return { steps: [...steps, ...use, ...calls], doubt };
}

function withoutSatisfies(node: AnyNode): AnyNode {
  const isWrapper = (node.type as string) === "TSSatisfiesExpression";
  return isWrapper && "expression" in node ? withoutSatisfies(node.expression as AnyNode) : node;
}

/** A chain, and the constant or export that holds it. */
type BoundChain = Chain & { binding?: Binding };

const unknown = (doubt: Doubt): BoundChain => ({ steps: [], doubt });

/** The chain that a top-level name of `source` stands for. */
export function traceName(read: SourceReader, source: Source, local: string, hops = 0): BoundChain {
  if (hops > maxHops) return unknown({ source, reason: `defines ${local} in a circle` });
  const imported = source.imports.get(local);
  if (imported) return traceImport(read, source, imported.from, imported.name, hops + 1);
  const found = variablesOf(source).find(({ declarator }) => nameOf(declarator.id) === local);
  if (!found?.declarator.init || found.declaration.kind !== "const") {
    return unknown({ source, node: found?.declarator, reason: `does not define ${local} as a top-level const` });
  }
  const { statement, declarator } = found;
  const exported = statement.type === "ExportNamedDeclaration" ? local : exportedName(source, local);
  const binding = { source, statement, local, exported, isAnnotated: "typeAnnotation" in declarator.id };
  return { ...traceExpression(read, source, found.declarator.init, hops + 1), binding };
}

/** The chain that `importer` gets by importing `name` from `specifier`. */
export function traceImport(
  read: SourceReader,
  importer: Source,
  specifier: string,
  name: string,
  hops = 0,
): BoundChain {
  const file = resolveImport(importer, specifier);
  if (file === undefined || hops > maxHops) {
    return unknown({ source: importer, reason: `imports a command from ${specifier}, which add cannot follow` });
  }
  return traceExport(read, read(file), name, hops);
}

/** The chain that `source` exports under `name`. */
export function traceExport(read: SourceReader, source: Source, name: string, hops = 0): BoundChain {
  for (const statement of source.body) {
    if (statement.type === "ExportDefaultDeclaration" && name === "default") {
      const binding = { source, statement, local: undefined, exported: name, isAnnotated: false };
      return { ...traceExpression(read, source, statement.declaration, hops + 1), binding };
    }
    if (statement.type !== "ExportNamedDeclaration") continue;
    const listed = statement.specifiers.find(({ exported }) => nameOf(exported) === name);
    if (!listed) continue;
    const local = `${nameOf(listed.local)}`;
    return statement.source
      ? traceImport(read, source, `${statement.source.value}`, local, hops + 1)
      : traceName(read, source, local, hops + 1);
  }
  if (variablesOf(source).some(({ declarator }) => nameOf(declarator.id) === name)) {
    return traceName(read, source, name, hops + 1);
  }
  return unknown({ source, reason: source.problem ?? `has no export called ${name} that add can follow` });
}

interface Variable {
  statement: AnyNode;
  declaration: VariableDeclaration;
  declarator: VariableDeclarator;
}

function variablesOf({ body }: Source): Variable[] {
  return body.flatMap((statement) => {
    const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    if (declaration?.type !== "VariableDeclaration") return [];
    return declaration.declarations.map((declarator) => ({ statement, declaration, declarator }));
  });
}

/** The name under which `export { local }` offers a constant. */
function exportedName({ body }: Source, local: string): string | undefined {
  const listed = body
    .flatMap((statement) =>
      statement.type === "ExportNamedDeclaration" && !statement.source ? statement.specifiers : [],
    )
    .find((specifier) => nameOf(specifier.local) === local);
  return listed && nameOf(listed.exported);
}
