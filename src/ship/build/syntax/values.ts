// What can be told of an expression's value without running it.
import type { AnyNode, Identifier } from "acorn";
import { type Binding, bindingOf, type Call, type Code, isWrapper, parentOf, patternAround } from "./code.ts";
import { nameOf, stringOf } from "./parse.ts";

/** An export of a module. `name` is "*" for the module itself, or its default export. */
export interface Origin {
  from: string;
  name: string;
}

/** How many variables are followed, so that `a = b; b = a` ends. */
const maxSteps = 12;

/** Whether this use of a name gives it a value. */
export function isWritten(node: AnyNode): boolean {
  const pattern = patternAround(node);
  const parent = parentOf(pattern);
  return (
    parent.type === "UpdateExpression" || (/^(AssignmentE|For(In|Of))/.test(parent.type) && left(parent) === pattern)
  );
}

const left = (node: AnyNode): unknown => ("left" in node ? node.left : undefined);

/** The expression that a variable gets its value from, if it only ever gets one. */
export function onlyValue(binding: Binding): AnyNode | undefined {
  // One variable of a generated file can have a hundred thousand uses, and each may ask.
  binding.values ??= valuesOf(binding);
  return binding.values.length === 1 ? binding.values[0] : undefined;
}

function valuesOf({ declarations, references }: Binding): (AnyNode | undefined)[] {
  return [...declarations, ...references.filter(isWritten)].flatMap((node): (AnyNode | undefined)[] => {
    const parent = parentOf(node);
    if (parent.type === "VariableDeclarator") return parent.init ? [parent.init] : [];
    return [
      parent.type === "AssignmentExpression" && /^(\?\?|\|\|)?=$/.test(parent.operator) ? parent.right : undefined,
    ];
  });
}

/** The expression behind any variables and type assertions. */
export function unwrapped(code: Code, node: AnyNode, steps = maxSteps): AnyNode {
  const binding = node.type === "Identifier" ? bindingOf(code, node) : undefined;
  let inner = binding && onlyValue(binding);
  if (isWrapper(node)) inner = (node as { expression: AnyNode }).expression;
  if (node.type === "SequenceExpression") inner = node.expressions.at(-1);
  if (node.type === "AwaitExpression") inner = node.argument;
  return inner && steps > 0 ? unwrapped(code, inner, steps - 1) : node;
}

/** The start of a string that is known before the program runs, and whether that is all of it. */
export function knownText(code: Code, given: AnyNode, steps = maxSteps): { text: string; isWhole: boolean } {
  const node = unwrapped(code, given);
  const literal = stringOf(node);
  if (literal !== undefined) return { text: literal, isWhole: true };
  return steps > 0 ? joinKnown(code, partsOf(node) ?? [undefined], steps - 1) : { text: "", isWhole: false };
}

/** The pieces that a template or a `+` puts together. */
export function partsOf(node: AnyNode): (AnyNode | string)[] | undefined {
  if (node.type === "BinaryExpression" && node.operator === "+") return [node.left, node.right];
  if (node.type !== "TemplateLiteral" || parentOf(node).type === "TaggedTemplateExpression") return undefined;
  return node.quasis.flatMap(({ value }, at) => [value.cooked || [], node.expressions[at] ?? []].flat());
}

/** As `knownText`, for pieces that stand one after another. */
export function joinKnown(
  code: Code,
  parts: (AnyNode | string | undefined)[],
  steps = maxSteps,
): { text: string; isWhole: boolean } {
  let text = "";
  for (const part of parts) {
    const known = typeof part === "object" ? knownText(code, part, steps) : { text: part ?? "", isWhole: !!part };
    text += known.text;
    if (!known.isWhole) return { text, isWhole: false };
  }
  return { text, isWhole: true };
}

/** The name of the property that a node reads. */
export function memberName(node: AnyNode): string | undefined {
  if (node.type !== "MemberExpression") return undefined;
  return node.computed ? stringOf(node.property) : nameOf(node.property);
}

/** The module and the export that an expression stands for, by `import` or `require`. */
export function originOf(code: Code, given: AnyNode, steps = maxSteps): Origin | undefined {
  const node = unwrapped(code, given);
  if (steps === 0) return undefined;
  if (node.type === "Identifier") return originOfName(code, node, steps - 1);
  if (node.type === "MemberExpression") return exportOf(originOf(code, node.object, steps - 1), memberName(node));
  if (node.type === "ImportExpression") return wholeModule(node.source);
  if (node.type !== "CallExpression" || !node.arguments[0]) return undefined;
  const callee = nameOf(node.callee) ?? memberName(node.callee) ?? "";
  if (/require|^getBuiltinModule$/i.test(callee) && stringOf(node.arguments[0])) return wholeModule(node.arguments[0]);
  // Compilers wrap an import in a helper, as in `__toESM(require("path"))`.
  const wrapped = node.callee.type === "Identifier" ? originOf(code, node.arguments[0], steps - 1) : undefined;
  return wrapped?.name === "*" ? wrapped : undefined;
}

function wholeModule(specifier: AnyNode): Origin | undefined {
  const from = stringOf(specifier)?.replace(/^node:/, "");
  return from ? { from, name: "*" } : undefined;
}

function exportOf(origin: Origin | undefined, name: string | undefined): Origin | undefined {
  if (!origin || name === undefined) return undefined;
  return ["default", "posix", "promises"].includes(name) ? origin : { from: origin.from, name };
}

function originOfName(code: Code, node: Identifier, steps: number): Origin | undefined {
  const [declaration] = bindingOf(code, node)?.declarations ?? [];
  const parent = declaration && parentOf(declaration);
  const statement = parent && parentOf(parent);
  if (statement?.type === "ImportDeclaration") {
    return exportOf(
      wholeModule(statement.source),
      parent?.type === "ImportSpecifier" ? nameOf(parent.imported) : "default",
    );
  }
  if (parent?.type !== "Property" || !statement) return undefined;
  const declarator = parentOf(statement);
  if (declarator.type !== "VariableDeclarator" || !declarator.init) return undefined;
  return exportOf(originOf(code, declarator.init, steps), nameOf(parent.key));
}

/** The name of the function that is called: the one that it was exported under, if that is known. */
export function calledName(code: Code, { callee }: Call): string | undefined {
  const inner = callee.type === "SequenceExpression" ? (callee.expressions.at(-1) as AnyNode) : callee;
  const name = originOf(code, inner)?.name;
  return name && name !== "*" ? name : (nameOf(inner) ?? memberName(inner));
}

/** The call that `node` is an argument of. */
export function callAround(node: AnyNode): Call | undefined {
  const parent = parentOf(node);
  const isCall = parent.type === "CallExpression" || parent.type === "NewExpression";
  return isCall && parent.callee !== node ? parent : undefined;
}

/** The variable that `node` is the only value of, with the places that read it. */
export function readersOf(code: Code, node: AnyNode): Identifier[] | undefined {
  const parent = parentOf(node);
  const isAssigned = parent.type === "AssignmentExpression" && parentOf(parent).type === "ExpressionStatement";
  const target = parent.type === "VariableDeclarator" ? parent.id : isAssigned ? parent.left : undefined;
  const binding = target?.type === "Identifier" ? bindingOf(code, target) : undefined;
  if (!binding || onlyValue(binding) !== node) return undefined;
  // Other files read it too.
  const isExported =
    parentOf(parentOf(parent)).type === "ExportNamedDeclaration" ||
    binding.references.some((reference) => parentOf(reference).type === "ExportSpecifier");
  return isExported ? undefined : binding.references.filter((reference) => !isWritten(reference));
}

/** The arguments that a value is passed in, by itself or in an object or a list, through any variables. */
export function argumentsHolding(code: Code, node: AnyNode, steps = maxSteps): AnyNode[] {
  if (steps === 0) return [];
  if (callAround(node)) return [node];
  const parent = parentOf(node);
  const holdsIt =
    isWrapper(parent) ||
    /^(Property|(Object|Array|Conditional|Logical)Expression)$/.test(parent.type) ||
    (parent.type === "MemberExpression" && parent.object === node);
  const next = holdsIt ? [parent] : (readersOf(code, node) ?? []);
  return next.flatMap((other) => argumentsHolding(code, other, steps - 1));
}

/** The calls that a value is given to. */
export function receiversOf(code: Code, node: AnyNode): Call[] {
  return argumentsHolding(code, node).map((argument) => parentOf(argument) as Call);
}
