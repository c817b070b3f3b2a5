import { createRequire } from "node:module";

interface Builtins {
  "node:fs": typeof import("node:fs");
  "node:tty": typeof import("node:tty");
  "node:util": typeof import("node:util");
}

/**
 * A built-in module, for code that most runs reach. An `import` would read every export, and that makes Node load
 * much that is never used: for `node:fs`, all of its streams and promises.
 */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  // Node has `getBuiltinModule` from 20.16.
  return (process.getBuiltinModule?.(name) ?? createRequire(process.execPath)(name)) as Builtins[Name];
}
