// Asks the compiler for every public name and its JSDoc.
import { join } from "node:path";
import { SyntaxKind } from "typescript/ast";
import { API, SymbolFlags } from "typescript/async";
import manifest from "../../package.json";

const checkout = join(import.meta.dir, "../..");

const entryPoints = Object.entries(manifest.exports)
  .filter(([, conditions]) => conditions.types)
  .map(([path, { types }]) => ({
    specifier: `${manifest.name}${path.slice(1)}`,
    file: join(checkout, types.replace("lib/types", "src").replace(".d.ts", ".ts")),
  }));

/** The JSDoc above a declaration, on one line and without its tags. */
function commentOf(node) {
  const holder = node.kind === SyntaxKind.VariableDeclaration ? node.parent.parent : node;
  const comment = holder.jsDoc?.at(-1);
  if (!comment) return "";
  return comment
    .getText()
    .replace(/^\/\*\*|\*\/$|^ *\* ?(?!\/)/gm, "")
    .replace(/^@\w.*/ms, "")
    .replace(/\{@link (\w+)\}/g, "`$1`")
    .replace(/\s+/g, " ")
    .trim();
}

/** `(a, b?, ...c)` for a function, a method or a class, and nothing for the rest. */
function parametersOf(node) {
  const callable = node.members?.find(({ kind }) => kind === SyntaxKind.Constructor) ?? node;
  const parameters = callable.parameters ?? callable.type?.parameters;
  if (!parameters || node.kind === SyntaxKind.GetAccessor) return "";
  const names = [...parameters].map(({ name, type, dotDotDotToken, questionToken, initializer }) => {
    // A destructured parameter has no name, so it goes by its type's.
    const word =
      name.kind === SyntaxKind.Identifier ? name.text : /Context/.test(type.getText()) ? "context" : "options";
    return `${dotDotDotToken ? "..." : ""}${word}${questionToken || initializer ? "?" : ""}`;
  });
  return `(${names.filter((name) => name !== "this").join(", ")})`;
}

/** One form for each overload. What the language's own library declares, such as an error's `stack`, has none. */
async function formsOf(symbol) {
  const own = symbol.declarations.filter(({ path }) => /[\\/]src[\\/]/.test(path) && !/\.d\.ts$/.test(path));
  const nodes = await Promise.all(own.map((handle) => handle.resolve()));
  const overloaded = nodes.length > 1;
  return nodes
    .filter((node) => !(overloaded && node.body) && !node.modifiers?.some(isOverride))
    .map((node) => ({ parameters: parametersOf(node), comment: commentOf(node), declaration: node }));
}

const isOverride = ({ kind }) => kind === SyntaxKind.OverrideKeyword;

async function describeExport(checker, exported) {
  const symbol = exported.flags & SymbolFlags.Alias ? await checker.getAliasedSymbol(exported) : exported;
  const described = {
    name: exported.name,
    isValue: Boolean(symbol.flags & SymbolFlags.Value),
    isClass: Boolean(symbol.flags & SymbolFlags.Class),
    forms: await formsOf(symbol),
    members: [],
    literals: [],
  };
  if (!(symbol.flags & SymbolFlags.Type)) return described;

  const type = await checker.getDeclaredTypeOfSymbol(symbol);
  if (type.isUnionType()) {
    const parts = await type.getTypes();
    if (!parts.every((part) => part.isStringLiteralType())) return described;
    // The compiler sorts them, and the order in which they are written may mean something.
    const source = described.forms[0].declaration.getText();
    described.literals = parts.map(({ value }) => `"${value}"`).sort((a, b) => source.indexOf(a) - source.indexOf(b));
    return described;
  }
  for (const member of await checker.getPropertiesOfType(type)) {
    // A key that starts with ~ exists only for the compiler, and one that starts with __@ is a symbol.
    if (/^(~|__@)/.test(member.name)) continue;
    const forms = await formsOf(member);
    if (forms.length) described.members.push({ name: member.name, forms });
  }
  return described;
}

/** Each entry point with its exports, and each export with its members. */
export async function publicNames() {
  const api = new API({ cwd: checkout });
  try {
    const snapshot = await api.createSnapshot({ openProjects: [join(checkout, "tsconfig.json")] });
    const [{ checker }] = snapshot.getProjects();
    const described = [];
    for (const { specifier, file } of entryPoints) {
      const symbols = await checker.getExportsOfModule(await checker.getSymbolOfSourceFile(file));
      const exports = await Promise.all(symbols.map((symbol) => describeExport(checker, symbol)));
      described.push({ specifier, exports });
    }
    return described;
  } finally {
    await api.close();
  }
}
