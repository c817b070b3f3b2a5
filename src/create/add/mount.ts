// Decides where in a parent's chain a new `.subcommand(...)` goes, and what the new command inherits.
import type { AnyNode } from "acorn";
import { type Edit, insertion } from "../../ship/build/syntax/edits.ts";
import { nameOf, stringOf } from "../../ship/build/syntax/parse.ts";
import { type Binding, type Call, type Chain, callsOf, type Doubt, type Step, traceName } from "./chain.ts";
import { type Inherited, type Mount, mountCall, mountLines } from "./command-file.ts";
import { camelCase } from "./layout.ts";
import { isTypeScript, nodesAround, type Source, type SourceReader, statementOf } from "./source.ts";
import { fits, type Style } from "./style.ts";
import type { Contents } from "./tree.ts";

/** How the new command gets its parent's types. */
export interface Inheritance {
  inherited?: Inherited;
  /** A constant that has to be exported for it. */
  toExport?: Binding;
  /** The last call of those that have to move into a constant of their own. */
  splitAfter?: Step;
}

/** The calls that give subcommands something to inherit. */
const sharing = ["option", "include", "persistentBeforeRun"];

const lastIndexOf = (steps: Step[], ...methods: string[]): number =>
  steps.findLastIndex((step) => step.kind === "call" && methods.includes(step.method));

/** The step that the new call follows, or why there is no safe one. */
export function mountPoint({ steps }: Chain, contents: Contents): Step | Doubt {
  const mounts = callsOf(steps, "subcommand");
  const [firstMount] = mounts;
  if (firstMount) {
    // Cheer's own commands stay at the end of the list.
    const builtIn = contents.children.filter(({ isBuiltIn }) => isBuiltIn).map(({ mount }) => mount);
    const lastOwn = mounts.findLast((mount) => !builtIn.includes(mount));
    const index = lastOwn ? steps.indexOf(lastOwn) : steps.indexOf(firstMount) - 1;
    return steps[Math.max(index, lastIndexOf(steps, ...sharing))] as Step;
  }

  // `validate` also runs for subcommands, and then gets none of its own command's arguments.
  const validators = contents.children.length > 0 ? [] : callsOf(contents.calls, "validate");
  const argumentsBefore = (call: Call): Call[] =>
    callsOf(contents.calls.slice(0, contents.calls.indexOf(call)), "argument", "externalSubcommands");
  const late = validators.filter((call) => argumentsBefore(call).length > 0);
  const unsafe = late.find((call) => mayRead(call, argumentsBefore(call)));
  const index = steps.indexOf(late[0] as Step);
  if (unsafe || (late[0] && (index < 0 || index < lastIndexOf(steps, "include", "persistentBeforeRun")))) {
    const { source, node } = unsafe ?? (late[0] as Call);
    const reason = "has a validate that may read the command's arguments, which are absent when a subcommand runs";
    return { source, node: node.arguments[0], reason };
  }
  if (late[0]) return steps[index - 1] as Step;

  // In `export default app`, the call goes after `app`, whose type then stays free of its subcommands.
  const lastCall = steps.findLastIndex(({ kind }) => kind === "call");
  const isExport = ({ source, node }: Step): boolean => statementOf(source, node).type === "ExportDefaultDeclaration";
  return steps.slice(lastCall).find(isExport) ?? (steps[lastCall] as Step);
}

/** False only for a function that picks its values by name, as in `({ from, to }) => ...`, and picks no argument. */
function mayRead(validate: Call, declarations: Call[]): boolean {
  const [check] = validate.node.arguments;
  if (check?.type !== "ArrowFunctionExpression") return true;
  const [parameter] = check.params;
  if (!parameter) return false;
  const names = declarations.map(({ node }) => stringOf(node.arguments[0]));
  if (parameter.type !== "ObjectPattern" || names.includes(undefined)) return true;
  return parameter.properties.some((it) => it.type !== "Property" || it.computed || names.includes(nameOf(it.key)));
}

/**
 * A command cannot inherit from the constant that mounts it, since that type would be circular. So it inherits from an
 * earlier constant that has all the options, and if there is none, the chain is split to make one.
 */
export function inheritance(read: SourceReader, { steps }: Chain, point: Step, words: string[]): Inheritance {
  const before = steps.slice(0, steps.indexOf(point) + 1);
  if (!isTypeScript(point.source.file)) return {};
  const lastSharing = lastIndexOf(before, ...sharing);
  const bindings = before
    .slice(Math.max(lastSharing, lastIndexOf(before, "inherits")) + 1)
    .flatMap((step) => (step.kind === "use" && !step.binding.isAnnotated ? step.binding : []))
    .filter(({ source }) => isTypeScript(source.file));
  const exported = bindings.find((binding) => binding.exported);
  if (exported) return inheritFrom(exported);
  if (lastSharing < 0) {
    const above = inheritedBinding(read, before);
    return above ? inheritFrom(above) : {};
  }
  if (bindings[0]) return inheritFrom(bindings[0]);

  const rest = before.slice(lastSharing);
  if (rest.some(({ kind }) => kind === "use") || !canSplit(point)) return {};
  const firstMount = callsOf(rest, "subcommand")[0];
  const splitAfter = firstMount ? (rest[rest.indexOf(firstMount) - 1] as Step) : point;
  const local = freeName(point.source, words);
  return { inherited: { file: point.source.file, exported: local, local }, splitAfter };
}

function inheritFrom(binding: Binding): Inheritance {
  const { source, local = "app", exported = local } = binding;
  const inherited = { file: source.file, exported, local: local === "command" ? "parent" : local };
  return binding.exported ? { inherited } : { inherited, toExport: binding };
}

/** The `app` of the chain's own `inherits<typeof app>()`. */
function inheritedBinding(read: SourceReader, steps: Step[]): Binding | undefined {
  const call = callsOf(steps, "inherits").at(-1);
  if (!call) return undefined;
  const { source, node } = call;
  const name = /^\s*<\s*typeof\s+([\p{ID_Continue}$]+)\s*>/u.exec(source.text.slice(node.callee.end, node.end))?.[1];
  return name === undefined ? undefined : traceName(read, source, name).binding;
}

/** Whether the calls up to `step` can run just before their statement and mean the same. */
function canSplit({ source, node }: Step): boolean {
  const isScope = (it: AnyNode): boolean =>
    "params" in it || it.type === "BlockStatement" || (it.type === "VariableDeclaration" && it.declarations.length > 1);
  return !nodesAround(source, node).some(isScope);
}

/** `app` for the root, as in the templates. The ending of `dbBase` also keeps a name from being a reserved word. */
function freeName({ nodes }: Source, words: string[]): string {
  const taken = new Set(nodes.map((node) => "name" in node && node.name));
  const base = camelCase([words.at(-1) ?? "app", "base"]).replace(/^(?!\p{L}).*/u, "base");
  let name = words.length === 0 && !taken.has("app") ? "app" : base;
  for (let count = 2; taken.has(name); count++) name = `${base}${count}`;
  return name;
}

/** The edits to `point`'s file that put `mount` after it. */
export function mountEdits(chain: Chain, point: Step, mount: Mount, from: Inheritance, style: Style): Edit[] {
  const { source, node } = point;
  const { text } = source;
  const { splitAfter, inherited } = from;
  const { newline, semicolon } = style;
  // The calls of one expression all start where it starts.
  const siblings = chain.steps.filter((step) => step.source === source && step.node.start === node.start);
  const kept = siblings.slice(splitAfter ? siblings.indexOf(splitAfter) : 0);
  const gaps = kept.slice(1).map((step, index) => gapBefore(step, kept[index] as Step));

  const edits: Edit[] = [];
  let head = lineUpTo(text, (kept[0] as Step).node.end);
  if (splitAfter && inherited) {
    const { start } = statementOf(source, node);
    const opening = text.slice(start, node.start) + inherited.local;
    head = lineUpTo(opening, opening.length);
    const { end } = splitAfter.node;
    const constant = `export const ${inherited.local} = ${text.slice(node.start, end)}${semicolon}`;
    edits.push({ start, end, text: constant + newline + newline + opening });
  }

  const gapText = ({ start, end }: Edit): string => text.slice(start, end);
  const wrapped = gaps.findLast((gap) => /[\r\n]/.test(gapText(gap)));
  const tail = text.slice((kept[0] as Step).node.end, (kept.at(-1) as Step).node.end);
  const summaryLines = wrapped ? [] : wrappedSummary(kept);
  const isOneLine = !/[\r\n]/.test(splitAfter ? tail : text.slice(node.start, (kept.at(-1) as Step).node.end));
  const indentOf = (line: string): string => /^[ \t]*/.exec(line)?.[0] ?? "";
  if (!wrapped && summaryLines.length === 0) {
    const before = isOneLine ? head + tail : lineUpTo(text, node.end);
    // Formatters break a chain of several calls at its dots, and a lone call at its summary.
    const lines = isOneLine && gaps.length > 0 ? [mountCall(mount, style)] : mountLines(mount, before, style);
    if (!isOneLine || fits(before + lines[0] + (lines.length > 1 ? "" : ";"), style)) {
      return [...edits, insertion(node.end, lines.join(newline + indentOf(before)))];
    }
  }

  const indent = wrapped ? indentOf(lineUpTo(text, wrapped.end)) : indentOf(head) + style.indent;
  const lineBreak = newline + indent;
  const call = mountLines(mount, indent, style).join(lineBreak);
  const breaks = wrapped ? [] : gaps.map((gap) => ({ ...gap, start: gap.end, text: lineBreak }));
  // A comment at the end of the line is about the call that is there, so it stays with it.
  const [rest = "", end = "", comment = ""] = /^(;?)([ \t]*\/\/.*)/.exec(text.slice(node.end)) ?? [];
  const added = { start: node.end, end: node.end + rest.length, text: comment + lineBreak + call + end };
  return [...edits, added, ...breaks, ...summaryLines.map((start) => insertion(start, style.indent))];
}

/** Where each line of the summary starts, in a lone call that is wrapped there. A second call indents them. */
function wrappedSummary(steps: Step[]): number[] {
  const [, only, next] = steps;
  const summary = only?.kind === "call" && only.method === "subcommand" && !next && only.node.arguments[2];
  if (!summary) return [];
  const { text } = only.source;
  const inside = text.slice(summary.start, summary.end);
  // An indent would change the value of a string that spans lines.
  if (/[\r\n]/.test(text.slice(only.node.start, summary.start)) || /`|\\[\r\n]/.test(inside)) return [];
  return [...inside.matchAll(/[\r\n](?=[^\r\n])/g)].map(({ index }) => summary.start + index + 1);
}

/** What lies between a call's dot and the step before it. */
function gapBefore({ source, node }: Step, previous: Step): Edit {
  const method =
    node.type === "CallExpression" && node.callee.type === "MemberExpression" ? node.callee.property : node;
  return { start: previous.node.end, end: source.text.lastIndexOf(".", method.start), text: "" };
}

function lineUpTo(text: string, end: number): string {
  return text.slice(Math.max(text.lastIndexOf("\n", end - 1), text.lastIndexOf("\r", end - 1)) + 1, end);
}
