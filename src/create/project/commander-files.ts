// The text of the two files of a wrapped commander program.
import type { AnyNode } from "acorn";
import { parentOf, textOf } from "../../ship/build/syntax/code.ts";
import { edited, insertion } from "../../ship/build/syntax/edits.ts";
import { isTypeScript } from "../add/source.ts";
import { braces, fileText, importLine, literal, type Style, specifierFor } from "../add/style.ts";
import { type ParseCall, startsItself } from "./commander-source.ts";

/** The two files, and how they are written. */
export interface Layout {
  site: ParseCall;
  rootFile: string;
  style: Style;
  isCommonJs: boolean;
  /** A program that has a `completion` command keeps its own. */
  mountsCompletion: boolean;
  hasActions: boolean;
}

export function importOf(name: string, local: string, from: string, { style, isCommonJs }: Layout): string {
  if (!isCommonJs) return `${importLine(name, local, from, style)};`;
  return `const ${name === "default" ? local : braces(name, style)} = require(${literal(from, style)});`;
}

/** The lines of a statement that starts with `lead` and makes the root command. */
export function wrapping(lead: string, program: string, { style, mountsCompletion }: Layout): string[] {
  if (!mountsCompletion) return [`${lead} fromCommander(${program});`];
  const quoted = (text: string): string => literal(text, style);
  return [
    `${lead} fromCommander(${program}).subcommand(${quoted("completion")}, () => import(${quoted("create-cheer/completion")}), {`,
    `\tabout: ${quoted("Print a shell completion script")}${style.trailingComma}`,
    "});",
  ];
}

export const exportLead = ({ isCommonJs }: Layout): string => (isCommonJs ? "module.exports =" : "export default");

/** The moved file: the same text, with an import added and the call replaced. */
export function rootText(layout: Layout): string {
  const { site, style, isCommonJs } = layout;
  const { code, call, receiver, statement, body } = site;
  const written = (lines: string[]): string => fileText(lines, style).slice(0, -style.newline.length);
  const program = textOf(code, receiver);
  const imports = [importOf("fromCommander", "fromCommander", "create-cheer/commander", layout)];
  // The author's own text goes in last, so that it is not restyled.
  let ending = written(wrapping(exportLead(layout), "\0", layout)).replace("\0", () => program);
  if (startsItself(site)) {
    imports.unshift(importOf("main", "main", "create-cheer", layout));
    const waits = statement.type === "TryStatement" && parentOf(call).type !== "AwaitExpression";
    const [before, after] = [code.text.slice(statement.start, call.start), code.text.slice(call.end, statement.end)];
    const start = `${before}${waits ? "await " : ""}main(cli)${after}`;
    const lines = [
      ...wrapping("const cli =", "\0", layout),
      isCommonJs ? `module.exports = Object.assign(cli, ${braces("start", style)});` : "export default cli;",
      "",
      `${isCommonJs ? "" : "export "}async function start()${isTypeScript(site.path) ? ": Promise<void>" : ""} {`,
      "\t\0",
      "}",
    ];
    // Indenting the lines of a template would change its text.
    const parts = [program, start.includes("`") ? start : start.replace(/\n(?=.)/g, `\n${style.indent}`)];
    ending = written(lines).replace(/\0/g, () => parts.shift() as string);
  }

  const isImport = (node: AnyNode): boolean =>
    node.type === "ImportDeclaration" || (isCommonJs && /^(const|let|var)\b[^(]*\brequire\(/.test(textOf(code, node)));
  const commander = body.find((node) => isImport(node) && textOf(code, node).includes("commander"));
  const anchor = commander ?? body.find(isImport);
  const lineEnd = anchor && anchor.end + code.text.slice(anchor.end).search(/\r?\n|$/);
  const isBefore =
    lineEnd !== undefined && lineEnd < statement.start && !code.text.slice(anchor?.end, lineEnd).match(/[^\s;]/);
  const added = isBefore ? [insertion(lineEnd, style.newline + written(imports))] : [];
  const replacement = isBefore ? ending : written([...imports, ""]) + style.newline + ending;
  const text = edited(code.text, [...added, { start: statement.start, end: statement.end, text: replacement }]);
  return text.replace(/^(\uFEFF?)#!.*(\r?\n)+/, "$1");
}

/** A file that starts the program, as it is now. */
export interface EntryFile {
  path: string;
  text: string;
}

/** The new text of the file that starts the program. That is the one which parsed the line, unless another is given. */
export function entryText(layout: Layout, callsStart: boolean, entry?: EntryFile): string {
  const { site, rootFile, style } = layout;
  const from = specifierFor((entry ?? site).path, rootFile, style);
  const lines = callsStart
    ? [importOf("start", "start", from, layout), "", "void start();"]
    : [
        importOf("main", "main", "create-cheer", layout),
        importOf("default", "cli", from, layout),
        "",
        "void main(cli);",
      ];
  const hashbang = /^\uFEFF?(#!.*)/.exec((entry ?? site.code).text)?.[1];
  return (hashbang ? hashbang + style.newline : "") + fileText(lines, style);
}
