// Cuts a release's tests down to those that need nothing from its repository but the public entry points.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { tsPlugin } from "@sveltejs/acorn-typescript";
import { Parser } from "acorn";

const parse = (text) =>
  Parser.extend(tsPlugin()).parse(text, { ecmaVersion: "latest", sourceType: "module", locations: true });

function* nodesOf(node) {
  if (typeof node?.type === "string") yield node;
  if (typeof node !== "object" || node === null) return;
  // The name of a property is no variable.
  for (const [key, child] of Object.entries(node))
    if (node.computed || !/^(key|property)$/.test(key)) yield* nodesOf(child);
}

const namesIn = (node) => [...nodesOf(node)].filter(({ type }) => type === "Identifier").map(({ name }) => name);

function declaredBy(statement) {
  const { id, declarations = [] } = statement.declaration ?? statement;
  return namesIn([id, ...declarations.map((one) => one.id)]);
}

/** The `describe` of `describe.each(rows)(name, body)`, and so on. */
function calledBy(call) {
  let node = call;
  while (node?.callee ?? node?.object) node = node.callee ?? node.object;
  return node?.name ?? "";
}

/** The statements inside a `describe` or a loop. */
function blockOf(statement) {
  const block = /^describe/.test(calledBy(statement.expression))
    ? statement.expression.arguments.at(-1).body
    : statement.body;
  return statement.type !== "FunctionDeclaration" && block?.type === "BlockStatement" ? block : undefined;
}

const isTest = (node) => node.type === "CallExpression" && /^(test|it$|cases$)/.test(calledBy(node));
const holdsTests = (statement) => [...nodesOf(statement)].some(isTest);

/**
 * Gives a function that rewrites a file under `root`/test, and the helpers that it imports, without each statement that
 * depends on anything else in the repository, or on a helper that `mayUse(importer, path)` refuses. `entries` are the paths
 * that stand for public entry points.
 */
export function pruner(root, entries, mayUse) {
  const done = new Map();
  const isOpen = (path) =>
    entries.includes(path) || (/^\/(test|node_modules)\//.test(path.slice(root.length)) && existsSync(path));

  function prune(file) {
    if (done.has(file)) return done.get(file);
    const text = readFileSync(file, "utf8");
    const { body } = parse(text, { ecmaVersion: "latest", sourceType: "module" });
    const edits = [];
    const lost = new Set();
    // A test may reach Cheer only through a program in a fixture.
    let usesCheer = /import\.meta\.dir, "[^"]*fixture/.test(text);

    for (const { source, specifiers, start, end } of body.filter(({ type }) => type === "ImportDeclaration")) {
      const path = join(dirname(file), source.value);
      if (/^create-cheer(?!\/package)/.test(source.value) || entries.includes(path)) usesCheer = true;
      if (!source.value.startsWith(".") || entries.includes(path)) continue;
      const helper = isOpen(path) && mayUse(file, path) ? prune(path) : { names: [] };
      usesCheer ||= helper.usesCheer;
      const kept = specifiers.filter(({ imported }) => helper.names.includes(imported?.name ?? "default"));
      if (kept.length === specifiers.length) continue;
      for (const one of specifiers) if (!kept.includes(one)) lost.add(one.local.name);
      const list = kept.map((one) => text.slice(one.start, one.end));
      edits.push({ start, end, text: list.length ? `import { ${list} } from ${source.raw};` : "" });
    }

    const leavesTests = (node) => {
      const path = node.type === "TemplateElement" ? node.value.raw : node.value;
      return typeof path === "string" && path.startsWith("../..") && !isOpen(join(dirname(file), path));
    };

    /** The statements of a block that must go. Without a step of its set-up, they all must. */
    function cuts(statements, outer) {
      const names = new Set(outer);
      const isPrivate = (node) => namesIn(node).some((name) => names.has(name)) || [...nodesOf(node)].some(leavesTests);
      for (let before = -1; before < names.size; ) {
        before = names.size;
        for (const statement of statements.filter(isPrivate)) for (const name of declaredBy(statement)) names.add(name);
      }
      const needy = statements.filter(isPrivate);
      if (needy.some((one) => !declaredBy(one).length && !holdsTests(one))) return statements;
      return needy.flatMap((statement) => {
        const block = blockOf(statement);
        if (!block) return [statement];
        const head = [...nodesOf(statement)].filter(({ start, end }) => end <= block.start || start >= block.end);
        return head.some(isPrivate) ? [statement] : cuts(block.body, names);
      });
    }

    const statements = body.filter(({ type }) => type !== "ImportDeclaration");
    const cut = cuts(statements, lost);
    let pruned = text;
    for (const edit of [...edits, ...cut].sort((a, b) => b.start - a.start)) {
      pruned = pruned.slice(0, edit.start) + (edit.text ?? "") + pruned.slice(edit.end);
    }
    writeFileSync(file, pruned);
    const exported = statements.filter((one) => one.type.startsWith("Export") && !cut.includes(one));
    const names = exported.flatMap((one) => (one.type === "ExportDefaultDeclaration" ? "default" : declaredBy(one)));
    const hasTests = holdsTests(parse(pruned, { ecmaVersion: "latest", sourceType: "module" }));
    done.set(file, { names, usesCheer, hasTests, isWhole: !cut.length });
    return done.get(file);
  }
  return prune;
}
