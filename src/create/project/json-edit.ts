import { type MemberNode, parse, type ValueNode } from "@humanwhocodes/momoa";

const keyOf = ({ name }: MemberNode): string => (name.type === "String" ? name.value : name.name);
const membersOf = (node: ValueNode): MemberNode[] => (node.type === "Object" ? node.members : []);

/**
 * Sets the value at a path of keys in JSON text, adding objects on the way as needed. No other character changes, and
 * what is added follows the text's own indent and line ends.
 */
export function setJson(text: string, path: string[], value: unknown): string {
  // The parser refuses a byte-order mark. A space in its place keeps the offsets right.
  const { body } = parse(text.replace(/^\uFEFF/, " "));
  const { node, missing } = descend(body, path);
  const nested = (keys: string[]): unknown => keys.reduceRight((inner, key) => ({ [key]: inner }), value);
  const splice = (from: number, to: number, added: string): string => text.slice(0, from) + added + text.slice(to);

  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const step = /\n([ \t]+)"/.exec(text)?.[1] ?? (membersOf(body).length > 0 ? "" : "  ");
  const indentOf = ({ loc }: ValueNode | MemberNode): string =>
    /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", loc.start.offset) + 1))?.[0] ?? "";
  const format = (value: unknown, indent: string): string =>
    JSON.stringify(value, null, step).replaceAll("\n", newline + indent);

  const [key, ...rest] = missing;
  const members = membersOf(node);
  const [first, last] = [members[0], members.at(-1)];
  if (key === undefined || !first || !last) {
    return splice(node.loc.start.offset, node.loc.end.offset, format(nested(missing), indentOf(node)));
  }

  const isInline = first.loc.start.line === node.loc.start.line;
  const gap = isInline ? step && " " : newline + indentOf(first);
  const colon = text.slice(first.name.loc.end.offset, first.value.loc.start.offset);
  const added = isInline ? JSON.stringify(nested(rest)) : format(nested(rest), indentOf(first));
  const member = `${JSON.stringify(key)}${colon}${added}`;
  // Package managers keep dependencies sorted.
  const isSorted = /dependencies$/i.test(path.at(-missing.length - 1) ?? "");
  const next = isSorted ? members.find((other) => keyOf(other) > key)?.loc.start.offset : undefined;
  const end = last.loc.end.offset;
  return next === undefined ? splice(end, end, `,${gap}${member}`) : splice(next, next, `${member},${gap}`);
}

/** The deepest value on the path, and the keys that are left. Of two members with one key, the last counts. */
function descend(node: ValueNode, path: string[]): { node: ValueNode; missing: string[] } {
  const member = membersOf(node).findLast((member) => keyOf(member) === path[0]);
  return member ? descend(member.value, path.slice(1)) : { node, missing: path };
}
