// Parsing of JavaScript and TypeScript, which is only ever read, never run.
import { tsPlugin } from "@sveltejs/acorn-typescript";
import { type AnyNode, Parser, type Program, type TokenType, tokTypes } from "acorn";
import { attempt } from "../../../platform/attempt.ts";

const parsers = {
  plain: Parser.extend(tsPlugin(), constTypeParameters),
  jsx: Parser.extend(tsPlugin({ jsx: true }), constTypeParameters),
};

interface TypeScriptParser {
  eat(type: TokenType): boolean;
  tsParseTypeParameter(parseModifiers: unknown): AnyNode;
}

/** The TypeScript plug-in refuses `<const T>` in a function type, and on the methods of an interface. */
function constTypeParameters(base: typeof Parser): typeof Parser {
  const Base = base as unknown as new () => TypeScriptParser;
  return class extends Base {
    override tsParseTypeParameter(parseModifiers: unknown): AnyNode {
      this.eat(tokTypes._const);
      return super.tsParseTypeParameter(parseModifiers);
    }
  } as unknown as typeof Parser;
}

/** A #! line may follow a byte-order mark. A comment of the same length keeps the offsets right. */
const withoutMark = (text: string): string => text.replace(/^\uFEFF#!/, " //");

/** Parses an ES module, which may be TypeScript. Throws at a syntax error. */
export function parseModule(file: string, text: string): Program {
  const parser = file.endsWith("x") ? parsers.jsx : parsers.plain;
  return parser.parse(withoutMark(text), { ecmaVersion: "latest", sourceType: "module", locations: true });
}

/** Parses whatever the bundler takes for code: also CommonJS, and JSX in a `.js` file. */
export function parseAnyCode(file: string, text: string): Program | undefined {
  // Without the plug-in, acorn is several times as fast.
  const asJavaScript = (sourceType: "module" | "commonjs"): Program | undefined =>
    attempt(() => Parser.parse(withoutMark(text), { ecmaVersion: "latest", sourceType }));
  return (
    (/\.[cm]?js$/.test(file) ? (asJavaScript("module") ?? asJavaScript("commonjs")) : undefined) ??
    attempt(() => parseModule(file, text)) ??
    attempt(() => parseModule(`${file}x`, text))
  );
}

/** The value of a string literal, or of a template with no `${}`. */
export function stringOf(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  if (node?.type !== "TemplateLiteral" || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

/** The name of a key, an import or an export, which may be written in quotes. */
export function nameOf(node: AnyNode): string | undefined {
  return node.type === "Identifier" ? node.name : stringOf(node);
}

/** The value of `key` in an object literal. */
export function propertyOf(node: AnyNode | undefined, key: string): AnyNode | undefined {
  if (node?.type !== "ObjectExpression") return undefined;
  const properties = node.properties.filter((property) => property.type === "Property");
  return properties.findLast((property) => !property.computed && nameOf(property.key) === key)?.value;
}
