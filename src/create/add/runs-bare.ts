import type { AnyNode } from "acorn";
import { nameOf } from "../../ship/build/syntax/parse.ts";
import type { Call } from "./chain.ts";
import { nodesIn, type Source } from "./source.ts";
import type { Contents } from "./tree.ts";

/** Whether a new command under these parents runs with no options given, and with no side effects from their hooks. */
export function runsBare(parents: Contents[]): boolean {
  return parents.every(({ calls, doubt }) => !doubt && calls.every(isHarmless));
}

function isHarmless({ source, node, method }: Call): boolean {
  const [first, spec] = node.arguments;
  if (method === "validate" || method === "group") return false;
  if (method === "persistentBeforeRun") return first !== undefined && isPlainHook(source, first);
  if (method !== "option" || !spec) return true;
  const isPlain = (it: AnyNode): boolean => it.type === "Property" && !/^(required|prompt)/.test(`${nameOf(it.key)}`);
  return spec.type === "ObjectExpression" && spec.properties.every(isPlain);
}

/** Whether a hook only works out values. One that throws, waits or calls the project's code may need a login. */
function isPlainHook(source: Source, hook: AnyNode): boolean {
  if (hook.type !== "ArrowFunctionExpression" || hook.async) return false;
  const nodes = nodesIn(source, hook);
  const own = nodes.flatMap((node) => (node.type === "VariableDeclarator" ? nameOf(node.id) : []));
  return nodes.every((node) => {
    if (node.type === "ThrowStatement" || node.type === "NewExpression") return false;
    if (node.type !== "CallExpression") return true;
    const { callee } = node;
    if (callee.type === "MemberExpression") return /^(write|debug|to[A-Z]\w+|trim)$/.test(`${nameOf(callee.property)}`);
    const name = `${nameOf(callee)}`;
    const imported = source.imports.get(name);
    return (
      own.includes(name) ||
      imported?.from === "node:path" ||
      (imported?.from === "create-cheer/kit" && imported.name === "logger")
    );
  });
}
