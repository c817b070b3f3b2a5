// The file system, for the parts of the core that load on need and can afford `node:fs`. `#platform/files` is cheaper.
export { lstatSync, realpathSync, statSync } from "node:fs";
export { dirname, resolve } from "node:path";

/** The user that the process acts as. Windows has no such number. */
export function userId(): number | undefined {
  return process.platform === "win32" ? undefined : process.geteuid?.();
}
