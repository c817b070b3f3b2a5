import type { ObjectsPlatform } from "../interface.ts";

// A strict comparison looks at the class too. With `Object.getPrototypeOf`, an `--aot` binary would keep the interpreter.
export const isPlainObject: ObjectsPlatform["isPlainObject"] = (value) =>
  Bun.deepEquals(value, { ...value }, true) || Bun.deepEquals(value, Object.assign(Object.create(null), value), true);
