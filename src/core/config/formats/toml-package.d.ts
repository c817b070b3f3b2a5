// `toml` exports only its two steps joined, and the positions of values are known only between them.
// These files are not its public API, so package.json names one exact version.

declare module "toml/lib/parser.js" {
  /** A statement or a value. Lists and inline tables hold nodes in `value`, and an assignment holds one. */
  export interface Node {
    type: string;
    value: unknown;
    offset: number;
    /** The parts of an assignment's dotted key. */
    key?: string[];
  }
  const parser: { parse(text: string, options: { maxDepth: number }): Node[] };
  export default parser;
}

declare module "toml/lib/compiler.js" {
  import type { Node } from "toml/lib/parser.js";

  const compiler: { compile(nodes: Node[], text: string): unknown };
  export default compiler;
}
