import { readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { AnyNode, ImportDeclaration, Program } from "acorn";
import { isFile } from "../../ship/build/paths.ts";
import { encodingFault, savedText } from "../../ship/build/saved-text.ts";
import { nameOf, parseModule, stringOf } from "../../ship/build/syntax/parse.ts";
import { type Alias, expandAlias } from "./aliases.ts";

/** A file of the project's code. It is only ever parsed, never run. */
export interface Source {
  /** Absolute. */
  file: string;
  text: string;
  /** The top-level statements. There are none if the file could not be parsed. */
  body: Program["body"];
  /** Every node, a statement at a time, and in each the outer ones first. */
  nodes: AnyNode[];
  /** What each imported name stands for. */
  imports: Map<string, Import>;
  /** The specifier of each import, static or dynamic. */
  specifiers: string[];
  /** Why the file must not be edited, if it must not. */
  problem?: string;
  /** The project's path aliases, which the file's imports may use. */
  aliases: Alias[];
}

/** Where an imported name comes from. `name` is "default", "*" or the name of an export. */
export interface Import {
  from: string;
  name: string;
}

/** Reads a file, each one only once. */
export type SourceReader = (file: string) => Source;

export const sourceExtension = /\.[cm]?[jt]sx?$/;
export const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);

const maxBytes = 1 << 20;

/** What a file's text alone gives. */
type Parsed = Omit<Source, "aliases">;

export function sourceReader(aliases: Alias[]): SourceReader {
  const known = new Map<string, Source>();
  return (file) => {
    const source = known.get(file) ?? { ...readSource(file), aliases };
    known.set(file, source);
    return source;
  };
}

function readSource(file: string): Parsed {
  let bytes: Buffer;
  try {
    if (statSync(file).size > maxBytes) return unread(file, "", "is larger than 1 MiB");
    bytes = readFileSync(file);
  } catch (error) {
    return unread(file, "", `cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
  const problem = encodingFault(bytes);
  return problem ? { ...parseSource(file, savedText(bytes)), problem } : parseSource(file, bytes.toString());
}

export function parseSource(file: string, text: string): Parsed {
  try {
    return indexed(file, text, parseModule(file, text).body);
  } catch (error) {
    return unread(file, text, `cannot be parsed: ${(error as Error).message}`);
  }
}

const unread = (file: string, text: string, problem: string): Parsed => ({ ...indexed(file, text, []), problem });

/** The one walk of a file's syntax tree. */
function indexed(file: string, text: string, body: Program["body"]): Parsed {
  const nodes = body.flatMap((statement) => {
    const found: AnyNode[] = [statement];
    for (const node of found) {
      for (const child of Object.values(node).flat()) if (typeof child?.type === "string") found.push(child);
    }
    return found;
  });
  const imports = new Map(body.filter((node) => node.type === "ImportDeclaration").flatMap(importedNames));
  const specifiers = nodes
    .filter((node) => node.type === "ImportDeclaration" || node.type === "ImportExpression")
    .flatMap(({ source }) => stringOf(source) ?? []);
  return { file, text, body, nodes, imports, specifiers };
}

function importedNames({ source, specifiers }: ImportDeclaration): [string, Import][] {
  return specifiers.map((specifier) => {
    const whole = specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
    const name = specifier.type === "ImportSpecifier" ? nameOf(specifier.imported) : whole;
    return [specifier.local.name, { from: `${source.value}`, name: `${name}` }];
  });
}

const holds = (outer: AnyNode, inner: AnyNode): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** `outer` and every node under it. */
export const nodesIn = ({ nodes }: Source, outer: AnyNode): AnyNode[] => nodes.filter((node) => holds(outer, node));

/** `inner` and every node above it. */
export const nodesAround = ({ nodes }: Source, inner: AnyNode): AnyNode[] => nodes.filter((node) => holds(node, inner));

/** The import that an expression stands for: `main`, or `cheer.main` after `import * as cheer`. */
export function importedAs(source: Source, node: AnyNode): Import | undefined {
  if (node.type === "Identifier") return source.imports.get(node.name);
  if (node.type !== "MemberExpression" || node.computed || node.object.type !== "Identifier") return undefined;
  const namespace = source.imports.get(node.object.name);
  return namespace?.name === "*" ? { from: namespace.from, name: `${nameOf(node.property)}` } : undefined;
}

/** Whether `node` calls the function of that name from Cheer. */
export function callsCheer(source: Source, node: AnyNode, name: string): boolean {
  const callee = node.type === "CallExpression" ? importedAs(source, node.callee) : undefined;
  return callee?.from === "create-cheer" && callee.name === name;
}

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** The file that an import names, by a relative path or a path alias. Packages are not followed. */
export function resolveImport(importer: Source, specifier: string): string | undefined {
  const paths = isRelative(specifier)
    ? [resolve(dirname(importer.file), specifier)]
    : importer.aliases.flatMap((alias) => expandAlias(alias, specifier) ?? []);
  return paths.flatMap((path) => filesFor(importer, path)).find((file) => sourceExtension.test(file) && isFile(file));
}

/** The files that `path` may stand for in an import. */
function filesFor(importer: Source, path: string): string[] {
  const extensions = [".ts", ".tsx", ".mts", ".js", ".jsx", ".mjs"];
  // TypeScript lets `./a.js` stand for a.ts, and prefers that to a compiled a.js beside it.
  const typed = isTypeScript(importer.file) ? [path.replace(/js(x?)$/, "ts$1"), path.replace(/\.js$/, ".tsx")] : [];
  const bare = [path, join(path, "index")].flatMap((stem) => extensions.map((extension) => stem + extension));
  return [...typed, path, ...bare];
}

/** The top-level statement that holds `node`. */
export function statementOf({ body }: Source, node: AnyNode): AnyNode {
  return body.find((statement) => holds(statement, node)) ?? node;
}
