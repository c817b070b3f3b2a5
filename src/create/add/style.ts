import { dirname, relative } from "node:path";
import { withSlashes } from "../project/paths.ts";
import { type Alias, applyAlias, expandAlias } from "./aliases.ts";
import { isRelative, isTypeScript, resolveImport, type Source, sourceExtension } from "./source.ts";

/** How a project writes its code. */
export interface Style {
  quote: string;
  /** ";" or "". */
  semicolon: string;
  indent: string;
  newline: string;
  /** What stands inside the braces of `{ a }`: " " or "". */
  padding: string;
  /** What follows the last key of an object that has a line for each: "," or "". */
  trailingComma: string;
  /** The length that lines may reach. */
  width: number;
  /** How an import names a.ts: as "./a.ts", as "./a.js" or as "./a". */
  imports: "source" | "compiled" | "bare";
  /** The path alias that imports go through, where it covers the file. */
  alias: Alias | undefined;
}

/** Takes each choice from the first of `sources` that shows it. `width` is the formatter's, if there is one. */
export function styleOf(sources: Source[], width?: number): Style {
  const first = <T>(find: (source: Source) => T | undefined): T | undefined => {
    for (const source of sources) {
      const found = find(source);
      if (found !== undefined) return found;
    }
    return undefined;
  };
  const longest = sources.flatMap(({ text }) => text.split(/[\r\n]/)).reduce((a, b) => Math.max(a, b.length), 0);
  return {
    quote: first(quoteIn) ?? '"',
    semicolon: first(semicolonIn) ?? ";",
    indent: first(indentIn) ?? "  ",
    newline: first(({ text }) => /\r\n?|\n/.exec(text)?.[0]) ?? "\n",
    padding: first(paddingIn) ?? " ",
    trailingComma: first(trailingCommaIn) ?? ",",
    width: width ?? [80, 100].find((usual) => longest <= usual) ?? 120,
    imports: first(importsIn) ?? "compiled",
    alias: first(aliasIn)?.alias,
  };
}

function quoteIn({ text, nodes }: Source): string | undefined {
  const literal = nodes.find((node) => node.type === "Literal" && typeof node.value === "string");
  return literal && text[literal.start];
}

function semicolonIn({ text, body }: Source): string | undefined {
  const statement = body.find(({ type }) => type === "ImportDeclaration" || type === "VariableDeclaration");
  if (!statement) return undefined;
  return text[statement.end - 1] === ";" ? ";" : "";
}

/** The indent of the first indented line of code. Lines in comments and templates do not count. */
function indentIn({ text, nodes }: Source): string | undefined {
  const starts = nodes.flatMap((node) => (node.type === "TemplateElement" ? [] : node.start));
  for (const start of starts.sort((a, b) => a - b)) {
    const indent = /[\r\n]([ \t]+)\.?$/.exec(text.slice(Math.max(0, start - 10), start))?.[1];
    if (indent) return indent;
  }
  return undefined;
}

function paddingIn({ text, nodes }: Source): string | undefined {
  const named = nodes.find(({ type }) => type === "ImportSpecifier");
  if (!named) return undefined;
  return text[named.start - 1] === "{" ? "" : " ";
}

function trailingCommaIn({ text, nodes }: Source): string | undefined {
  for (const node of nodes) {
    const last = node.type === "ObjectExpression" ? node.properties.at(-1) : undefined;
    const rest = last ? text.slice(last.end, node.end) : "";
    if (/[\r\n]/.test(rest)) return rest.startsWith(",") ? "," : "";
  }
  return undefined;
}

/** The alias of a file's last import from its own project, which in a parent is usually a subcommand. */
function aliasIn(source: Source): { alias: Alias | undefined } | undefined {
  const last = source.specifiers.findLast((specifier) => resolveImport(source, specifier));
  if (last === undefined) return undefined;
  const alias = isRelative(last)
    ? undefined
    : source.aliases.find((alias) => resolveImport({ ...source, aliases: [alias] }, last));
  return { alias: alias?.target.includes("*") ? alias : undefined };
}

function importsIn(source: Source): Style["imports"] | undefined {
  for (const specifier of source.specifiers) {
    const file = resolveImport(source, specifier);
    // Such an alias supplies the extension, so it does not show how to write one.
    const isImplied = source.aliases.some((alias) => !alias.target.endsWith("*") && expandAlias(alias, specifier));
    if (!file || isImplied) continue;
    if (!sourceExtension.test(specifier)) return "bare";
    if (isTypeScript(file)) return isTypeScript(specifier) ? "source" : "compiled";
  }
  return undefined;
}

/** `text` as a string literal. */
export function literal(text: string, { quote }: Style): string {
  // As formatters do, it takes the other quote if that saves an escape.
  const other = quote === '"' ? "'" : '"';
  const mark = text.includes(quote) && !text.includes(other) ? other : quote;
  const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll(mark, `\\${mark}`);
  return mark + escaped + mark;
}

/** Whether a line is short enough. Formatters count a tab as two columns. */
export const fits = (line: string, { width }: Style): boolean => line.replaceAll("\t", "  ").length <= width;

export const braces = (inside: string, { padding }: Style): string => `{${padding}${inside}${padding}}`;

/** The specifier with which the file `importer` imports `file`. */
export function specifierFor(importer: string, file: string, { imports, alias }: Style): string {
  const aliased = alias && applyAlias(alias, file);
  if (aliased && !alias.target.endsWith("*")) return aliased;
  const path = aliased ?? withSlashes(relative(dirname(importer), file)).replace(/^(?!\.\.\/)/, "./");
  if (imports === "source") return path;
  // TypeScript finds no .mts file without its extension.
  if (imports === "bare" && /\.[jt]sx?$/.test(path)) return path.replace(/(\/index)?\.\w+$/, "");
  return path.replace(/\.([cm]?)tsx?$/, ".$1js");
}

/** An import statement, without its semicolon. `name` is "default" or the name of an export. */
export function importLine(name: string, local: string, from: string, style: Style, keyword = "import"): string {
  const named = braces(name === local ? name : `${name} as ${local}`, style);
  return `${keyword} ${name === "default" ? local : named} from ${literal(from, style)}`;
}

/** The text of a file. Each leading tab of a line stands for one indent, and a `;` at its end for the project's own. */
export function fileText(lines: string[], { indent, semicolon, newline }: Style): string {
  const styled = lines.map((line) =>
    line.replace(/^\t+/, (tabs) => indent.repeat(tabs.length)).replace(/;$/, semicolon),
  );
  return styled.join(newline) + newline;
}
