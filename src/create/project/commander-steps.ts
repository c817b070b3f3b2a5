// The steps that `init` prints for a commander program that it cannot wrap by itself.
import type { AnyNode } from "acorn";
import { bindingOf, lineOf, parentOf, patternAround, textOf } from "../../ship/build/syntax/code.ts";
import { memberName } from "../../ship/build/syntax/values.ts";
import { fileText, literal } from "../add/style.ts";
import { type EntryFile, entryText, exportLead, importOf, type Layout, wrapping } from "./commander-files.ts";
import { ancestorsOf, earlyReads, hasExports, type ParseCall, statementsAfter } from "./commander-source.ts";

export const manual = "See node_modules/create-cheer/docs/commander.md";

/** The names that are declared after the call and used before it, which moving into an action would put out of reach. */
function usedEarlier({ code, call, inFunction, body }: ParseCall): string[] {
  const later = inFunction ? [] : body.filter(({ start }) => start >= call.end);
  const isDeclared = (node: AnyNode): boolean => {
    const parent = parentOf(patternAround(node));
    if (parent.type === "FunctionDeclaration") return parent.id === node && later.includes(parent);
    return (
      parent.type === "VariableDeclarator" &&
      parent.id === patternAround(node) &&
      later.includes(parentOf(parent) as never)
    );
  };
  return [...code.identifiers].flatMap(([name, uses]) => {
    const declaration = uses.find(isDeclared);
    return declaration && bindingOf(code, declaration)?.references.some(({ start }) => start < call.start) ? name : [];
  });
}

/** The variable that a chain such as `program.option(...)` starts from. */
function nameAtStart(node: AnyNode): string | undefined {
  if (node.type === "CallExpression" && node.callee.type === "MemberExpression") return nameAtStart(node.callee.object);
  return node.type === "Identifier" ? node.name : undefined;
}

/**
 * What the author has to do where `init` is not sure. Each step is a sentence, and then any code for it. `caller` is the
 * package's `bin`, if that calls a function of another file to parse the line.
 */
export function stepsFor(layout: Layout, rivals: ParseCall[], caller: EntryFile | undefined): string[] {
  const { site, rootFile, style } = layout;
  const { path, code, call, receiver, inFunction } = site;
  const shown = (lines: string[]): string[] =>
    fileText(lines, { ...style, indent: "  " })
      .trimEnd()
      .split(/\r?\n/);
  const endLine = (node: AnyNode): number => lineOf(code, { ...node, start: node.end });
  const named = nameAtStart(receiver);
  const program = named ?? "program";
  const callText = code.text.slice(receiver.end, call.end).trim().replace(/\s+/g, " ");
  const steps: string[][] = [
    [`Copy ${path} to ${rootFile}. The next steps edit the copy, and count its lines as they are now.`],
  ];

  const [first, ...rest] = statementsAfter(site);
  if (first) {
    const shared = usedEarlier(site);
    const opening = layout.hasActions ? `hook(${literal("postAction", style)}, ` : "action(";
    const [from, to] = [lineOf(code, first), endLine(rest.at(-1) ?? first)];
    const lines = from === to ? `line ${from}` : `lines ${from} to ${to}`;
    steps.push([
      `Move ${lines}, which ${from === to ? "runs" : "run"} after the parse, into ${layout.hasActions ? "a hook" : "an action"}:`,
      ...shown([`${program}.${opening}async () => {`, `\t// ${lines}`, "});"]),
    ]);
    if (shared.length) steps.push([`Declare ${shared.join(", ")} outside that function, for the code above it.`]);
  }
  if (caller) {
    steps.push([
      `Move all that ${caller.path} does after the parse, and any \`return\` that it relies on, into an action.`,
    ]);
  }
  const reads = [...new Set(earlyReads(site).map((node) => `${lineOf(code, node)} (${textOf(code, node)})`))];
  if (reads.length) {
    steps.push([
      `Move the test on line ${reads.join(", ")} to the new text of ${path}, since a release loads the copy.`,
    ]);
  }
  const place = `${receiver.type === "Identifier" ? program : ""}${callText} on line ${endLine(call)}`;
  const naming = named ? "" : ", and keep what it was called on as `program`";
  if (inFunction) {
    const where = `the function on line ${lineOf(code, inFunction)}`;
    steps.push([`Remove ${place}${naming}. Declare \`${program}\` at the top level, or have ${where} return it.`]);
    steps.push([
      "Have the code that declares the commands run when this file loads, in place of any call from elsewhere.",
    ]);
  } else steps.push([`Remove ${place}${naming}.`]);
  const lead = layout.isCommonJs && hasExports(site) ? "module.exports = Object.assign(" : undefined;
  const exporting = wrapping(lead ?? exportLead(layout), program, layout);
  if (lead) exporting.push((exporting.pop() as string).replace(/;$/, ", module.exports);"));
  steps.push([
    `Add to the end of ${rootFile}:`,
    ...shown([importOf("fromCommander", "fromCommander", "create-cheer/commander", layout), ...exporting]),
  ]);
  if (ancestorsOf(call).some((node) => node.type === "TryStatement" || memberName(node) === "catch")) {
    steps.push(["Handle the errors that were caught there with main(cli).catch(), in the last step."]);
  }
  if (hasExports(site)) steps.push([`Have the files that import ${path} for its exports import ${rootFile}.`]);
  const ownWords = site.readsOwnLine ? "" : "main reads process.argv, so any other words must be put there first. ";
  const lastText = entryText(layout, false, caller).trimEnd().split(/\r?\n/);
  steps.push([`${ownWords}Replace all of ${caller?.path ?? path} with:`, ...lastText]);

  const others = rivals.map((rival) => `${rival.path}:${lineOf(rival.code, rival.call)}`);
  return [
    "commander still reads the line. To wrap the program for completion and releases:",
    "",
    ...steps.flatMap(([text, ...lines], index) => [
      `${index + 1}. ${text}`,
      ...lines.map((line) => line && `     ${line}`),
    ]),
    "",
    ...(others.length ? [`A line is also parsed at ${others.join(", ")}.`] : []),
    manual,
  ];
}
