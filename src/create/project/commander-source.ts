// Finds where a project's commander program reads its line. The code is only parsed, never run.
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { AnyNode, CallExpression, MemberExpression, Program } from "acorn";
import { type Code, globalUses, parentOf, readCode, textOf } from "../../ship/build/syntax/code.ts";
import { memberName, unwrapped } from "../../ship/build/syntax/values.ts";

/** A call of `parse` or `parseAsync`. */
export interface ParseCall {
  /** From the project's root. */
  path: string;
  code: Code;
  call: CallExpression;
  /** What it is called on. */
  receiver: AnyNode;
  /** The file's top-level statements, and the one that holds the call. */
  body: Program["body"];
  statement: AnyNode;
  /** The innermost function around it. */
  inFunction: AnyNode | undefined;
  /** Whether it reads the process's own line, as `main` does. */
  readsOwnLine: boolean;
}

const maxBytes = 1 << 20;
const importsCommander = /["'](?:commander|@commander-js\/extra-typings)(?:\/esm\.mjs)?["']/;

/** A file's text, or "" if it is too large or not UTF-8, and so must not be edited. */
export function sourceText(root: string, path: string): string {
  const bytes = statSync(join(root, path)).size > maxBytes ? Buffer.of() : readFileSync(join(root, path));
  return bytes.equals(Buffer.from(bytes.toString())) ? bytes.toString() : "";
}

export function parseCallsIn(root: string, path: string): ParseCall[] {
  const text = sourceText(root, path);
  const code = /\.\s*parse(Async)?\s*\(/.test(text) ? readCode(join(root, path), text) : undefined;
  return (code?.calls ?? []).flatMap((call) => {
    const method = call.type === "CallExpression" && memberName(call.callee);
    if (!code || call.type !== "CallExpression" || (method !== "parse" && method !== "parseAsync")) return [];
    const receiver = (call.callee as MemberExpression).object;
    const words = call.arguments.map((argument) => textOf(code, argument)).join();
    const readsOwnLine = /^((process|Bun)\.argv)?$/.test(words);
    const isProgram = /^(this\.)?\w*(program|commander|cli)\b/i.test(textOf(code, receiver));
    const isLine = readsOwnLine || /\barg[sv]\b/i.test(words);
    if (!(isLine && (isProgram || importsCommander.test(text)))) return [];
    const around = ancestorsOf(call);
    const { body } = around.at(-1) as Program;
    const inFunction = around.find(({ type }) => /Function/.test(type));
    return { path, code, call, receiver, body, statement: around.at(-2) as AnyNode, inFunction, readsOwnLine };
  });
}

/** The nodes around one, innermost first. The last is the whole file. */
export function ancestorsOf(node: AnyNode): AnyNode[] {
  return node.type === "Program" ? [] : [parentOf(node), ...ancestorsOf(parentOf(node))];
}

/** The statements after the one which holds the call, in its function or at the top level, unless none does anything. */
export function statementsAfter({ call, inFunction, body }: ParseCall): AnyNode[] {
  const block = inFunction && "body" in inFunction ? (inFunction.body as AnyNode) : undefined;
  const all = !block ? body : block.type === "BlockStatement" ? block.body : [];
  const isInert = /^(FunctionDeclaration|EmptyStatement|ImportDeclaration|TS(Interface|TypeAlias)Declaration)$/;
  const after = all.filter(({ start, type }) => start >= call.end && !/^(Export|Return)/.test(type));
  return after.every(({ type }) => isInert.test(type)) ? [] : after;
}

/** The call's own statement, if the call is all that it does, apart from waiting for it. */
function bareStatement({ call }: ParseCall): AnyNode | undefined {
  const outer = ancestorsOf(call).find(({ type }) => type !== "AwaitExpression" && type !== "UnaryExpression");
  return outer?.type === "ExpressionStatement" ? outer : undefined;
}

/** Whether the top-level statement only makes the call and handles its outcome, with `.catch()` or `try`. */
export function onlyHandlesOutcome({ call, statement }: ParseCall): boolean {
  const around = ancestorsOf(call).slice(0, -1);
  const isLink = (node: AnyNode, inner: AnyNode): boolean => {
    if (node.type === "MemberExpression") return /^(then|catch|finally)$/.test(`${memberName(node)}`);
    if (node.type === "CallExpression") return node.callee === inner;
    if (node.type === "BlockStatement") return node.body.length === 1;
    if (node.type === "TryStatement") return node === statement && node.block === inner;
    return /^(AwaitExpression|UnaryExpression|ExpressionStatement)$/.test(node.type);
  };
  return around.every((node, index) => isLink(node, around[index - 1] ?? call));
}

/** The top-level code that looks at the line or at how the file was started, outside the call itself. */
export function earlyReads({ code, call, inFunction }: ParseCall): AnyNode[] {
  const runsAtLoad = (node: AnyNode): boolean =>
    ancestorsOf(node).find(({ type }) => /Function/.test(type)) === inFunction;
  return [...(code.identifiers.get("process") ?? []), ...globalUses(code, "require"), ...code.metas]
    .map(parentOf)
    .filter((node) => /^(process\.argv|require\.main|import\.meta\.main)$/.test(textOf(code, node)))
    .filter((node) => runsAtLoad(node) && !(node.start >= call.start && node.end <= call.end));
}

export const hasExports = ({ code, body }: ParseCall): boolean =>
  body.some(({ type }) => /Export/.test(type)) || /\b(module\.exports|exports\.\w)/.test(code.text);

/** Whether the statement has more than the call, which must then stay with the names that it uses. */
export const startsItself = (site: ParseCall): boolean => bareStatement(site) !== site.statement;

/** Whether a file imports a module by a path that the program's user gives, as for a config file. */
export function loadsUsersModules(root: string, path: string): boolean {
  const text = sourceText(root, path);
  const code = /\b(import|require)\s*\(\s*[^\s"']/.test(text) ? readCode(join(root, path), text) : undefined;
  if (!code) return false;
  const required = code.calls
    .filter(({ callee }) => textOf(code, callee) === "require")
    .map((call) => call.arguments[0]);
  return [...code.imports.map(({ source }) => source), ...required].some((name) => {
    const made = name ? textOf(code, unwrapped(code, name)) : "";
    return /\b(pathToFileURL|cwd|resolve)\(/.test(made) && !/__dirname|import\.meta|require\.resolve/.test(made);
  });
}
