import type { ObjectsPlatform } from "../interface.ts";

export const isPlainObject: ObjectsPlatform["isPlainObject"] = (value) =>
  [Object.prototype, null].includes(Object.getPrototypeOf(value));
