// Bun writes declarations but no maps for them, and without a map "go to definition" stops at the .d.ts file.
// Declarations keep the order of their source, so each name can be found by reading the two side by side.

const MODIFIERS =
  "export|declare|default|abstract|async|override|readonly|static|function\\*?|class|interface|type|const";
const DECLARED_NAME = new RegExp(`^( *)((?:(?:${MODIFIERS}) )*)([\\w$]+)(?=\\??[:(<;]| [={]| extends|$)`);

interface Name {
  readonly text: string;
  readonly line: number;
  readonly column: number;
  readonly isMember: boolean;
}

/** The names declared at the top of a file, and one step inside it. */
function namesIn(code: string, step: number): Name[] {
  return code.split("\n").flatMap((row, line) => {
    const [, indent = "", modifiers = "", text] = DECLARED_NAME.exec(row) ?? [];
    if (!text || indent.length !== (indent ? step : 0) || !(indent || modifiers)) return [];
    return { text, line, column: indent.length + modifiers.length, isMember: indent !== "" };
  });
}

/** The `mappings` of a source map that leads from each name in a declaration file to the same name in its source. */
export function declarationMap(declarations: string, source: string): string {
  const originals = namesIn(source, 2);
  const lines: string[] = [];
  let next = 0;
  let last = { line: 0, column: 0 };
  for (const name of namesIn(declarations, 4)) {
    const rest = originals.slice(next);
    // A member is looked for only as far as the next declaration at the top.
    const end = name.isMember ? rest.findIndex(({ isMember }) => !isMember) : -1;
    const found = rest.findIndex(({ text, isMember }) => text === name.text && isMember === name.isMember);
    const original = rest[found];
    if (!original || (end >= 0 && found > end)) continue;
    next += found + 1;
    const start = [name.column, 0, original.line - last.line, original.column - last.column];
    const length = name.text.length;
    lines[name.line] = [start, [length, 0, 0, length]].map((segment) => segment.map(vlq).join("")).join(",");
    last = { line: original.line, column: original.column + length };
  }
  return lines.join(";");
}

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** A number as source maps write it: the sign in the lowest bit, then five bits to a digit. */
function vlq(number: number): string {
  let digits = "";
  let rest = Math.abs(number) * 2 + (number < 0 ? 1 : 0);
  do {
    digits += BASE64[(rest & 31) | (rest > 31 ? 32 : 0)];
    rest >>= 5;
  } while (rest);
  return digits;
}
