import type { Env } from "../../platform/host.ts";
import { OS } from "../../platform/process.ts";

const SEPARATOR = OS === "win32" ? "\\" : "/";

// `node:path` would do these two, but every run of an app with config files would pay for loading it.
export function isAbsolute(path: string): boolean {
  return path[0] === "/" || (SEPARATOR === "\\" && /^(\\|[a-z]:[\\/])/i.test(path));
}

export function join(folder: string, name: string): string {
  return folder[folder.length - 1] === SEPARATOR ? folder + name : folder + SEPARATOR + name;
}

/** Where a user's programs keep their config, going by the run's environment alone. */
export function configHome(env: Env, platform: string = OS): string | undefined {
  const { XDG_CONFIG_HOME, APPDATA, HOME } = env;
  // The XDG specification has a relative path ignored.
  if (XDG_CONFIG_HOME && isAbsolute(XDG_CONFIG_HOME)) return XDG_CONFIG_HOME;
  if (platform === "win32") return APPDATA || undefined;
  if (!HOME) return undefined;
  return platform === "darwin" ? join(HOME, "Library/Application Support") : join(HOME, ".config");
}
