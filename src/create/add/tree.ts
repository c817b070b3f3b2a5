// Reads a program's tree of commands from its source.
import type { AnyNode } from "acorn";
import { propertyOf, stringOf } from "../../ship/build/syntax/parse.ts";
import { type Call, type Chain, callsOf, type Doubt, traceExpression, traceImport } from "./chain.ts";
import { callsCheer, importedAs, nodesAround, nodesIn, type Source, type SourceReader } from "./source.ts";

/** A subcommand, as its parent mounts it. */
export interface Child {
  name: string;
  aliases: string[];
  mount: Call;
  chain: Chain;
  /** Whether it is one of Cheer's own, such as `completion`. */
  isBuiltIn: boolean;
}

/** What a command declares, with what the commands that it includes declare. */
export interface Contents {
  calls: Call[];
  children: Child[];
  /** Set if it may have more than these. */
  doubt: Doubt | undefined;
}

/** The command that a file passes to `main`, if it calls `main`. */
export function rootOf(read: SourceReader, entry: Source): Chain | undefined {
  const calls = entry.nodes.filter((node) => callsCheer(entry, node, "main"));
  const [call] = calls;
  const argument = call?.type === "CallExpression" ? call.arguments[0] : undefined;
  if (!argument) return undefined;
  const doubt = (reason: string): Chain => ({ steps: [], doubt: { source: entry, node: argument, reason } });
  if (calls.length > 1) return doubt("calls main more than once");
  const locals = localNames(entry, argument);
  const isLocal = nodesIn(entry, argument).some((node) => node.type === "Identifier" && locals.includes(node.name));
  return isLocal ? doubt("builds the command from a local variable") : traceExpression(read, entry, argument);
}

/** The variables and parameters that the blocks and functions around `inner` declare. */
function localNames(source: Source, inner: AnyNode): string[] {
  return nodesAround(source, inner)
    .filter(({ start }) => start < inner.start)
    .flatMap((node): AnyNode[] => {
      if ("params" in node) return node.params;
      const statements = node.type === "BlockStatement" ? node.body : [];
      return statements.flatMap((it) => (it.type === "VariableDeclaration" ? it.declarations.map(({ id }) => id) : []));
    })
    .flatMap((pattern) => nodesIn(source, pattern))
    .flatMap((node) => (node.type === "Identifier" ? node.name : []));
}

export function contentsOf(read: SourceReader, chain: Chain, included = new Set<AnyNode>()): Contents {
  const contents: Contents = { calls: [], children: [], doubt: chain.doubt };
  for (const step of chain.steps) {
    if (step.kind !== "call") continue;
    contents.calls.push(step);
    const { source, node, method } = step;
    const [first] = node.arguments;
    if (method === "subcommand") {
      const child = childOf(read, step);
      if (child) contents.children.push(child);
      else contents.doubt ??= { source, node: first, reason: "mounts a command whose name add cannot tell" };
    } else if (method === "include" && first && !cheerModule(source, first) && !included.has(node)) {
      const part = contentsOf(read, traceExpression(read, source, first), included.add(node));
      contents.calls.push(...part.calls);
      contents.children.push(...part.children);
      if (part.doubt) contents.doubt ??= { source, node: first, reason: "includes a command that add cannot read" };
    }
  }
  return contents;
}

/** "update" for a value that is imported from `create-cheer/update`, or made by a function from there. */
function cheerModule(source: Source, node: AnyNode): string | undefined {
  const from = importedAs(source, node.type === "CallExpression" ? node.callee : node)?.from;
  return from && /^create-cheer\/(.+)/.exec(from)?.[1];
}

function childOf(read: SourceReader, mount: Call): Child | undefined {
  const { source, node } = mount;
  const [first, load, summary] = node.arguments;
  if (!first) return undefined;
  const specifier = load && lazySpecifier(load);
  const chain: Chain = !load
    ? traceExpression(read, source, first)
    : specifier === undefined
      ? { steps: [], doubt: { source, node: load, reason: "loads the command in a way that add cannot follow" } }
      : traceImport(read, source, specifier, "default");
  const builtIn = load ? undefined : cheerModule(source, first);
  const name = builtIn ?? stringOf(load ? first : callsOf(chain.steps, "command")[0]?.node.arguments[0]);
  if (name === undefined) return undefined;
  const aliases = ["aliases", "hiddenAliases", "deprecatedAliases"]
    .flatMap((kind) => {
      const listed = propertyOf(summary, kind);
      const called = callsOf(chain.steps, kind).flatMap((call) => call.node.arguments);
      return [...(listed?.type === "ArrayExpression" ? listed.elements : []), ...called];
    })
    .flatMap((alias) => stringOf(alias) ?? []);
  return { name, aliases, mount, chain, isBuiltIn: builtIn !== undefined || /^create-cheer\//.test(specifier ?? "") };
}

/** The "./a.ts" of `() => import("./a.ts")`. */
function lazySpecifier(load: AnyNode): string | undefined {
  if (load.type !== "ArrowFunctionExpression" && load.type !== "FunctionExpression") return undefined;
  const [only] = load.body.type === "BlockStatement" ? load.body.body : [load.body];
  const returned = only?.type === "ReturnStatement" ? only.argument : only;
  const value = returned?.type === "AwaitExpression" ? returned.argument : returned;
  return value?.type === "ImportExpression" ? stringOf(value.source) : undefined;
}

/** A command that has a file of its own. */
export interface CommandFile {
  words: string[];
  file: string;
  isGroup: boolean;
}

/** Enough to show how a project names its files, without reading all of a large one. */
const maxExamples = 50;

/** Some of the commands under `parent` that have a file of their own, nearest first. */
export function commandFiles(read: SourceReader, parent: Chain, path: string[]): CommandFile[] {
  const files: CommandFile[] = [];
  const queue = [{ chain: parent, words: path }];
  for (const { chain, words } of queue) {
    for (const child of contentsOf(read, chain).children) {
      if (queue.length > maxExamples) return files;
      const { steps } = child.chain;
      const file = steps.findLast(({ source }) => source !== child.mount.source)?.source.file;
      const isGroup = callsOf(steps, "subcommand").length > 0;
      if (file) files.push({ words: [...words, child.name], file, isGroup });
      queue.push({ chain: child.chain, words: [...words, child.name] });
    }
  }
  return files;
}
