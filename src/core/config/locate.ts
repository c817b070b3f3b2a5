import type { Env } from "../../platform/host.ts";
import { OS } from "../../platform/process.ts";
import type { Definition } from "../command/definition.ts";

export const EXTENSIONS: readonly string[] = ["toml", "json", "jsonc", "yaml", "yml"];

/** The files `stem.extension`, of which only one may exist. A name such as `.apprc` is all extension. */
export interface FileName {
  readonly stem: string;
  readonly extensions: readonly string[];
}

/** Where an app's config files may be. */
export interface Places {
  /** The stem of the user's own file, from `configHome`. */
  readonly userFile: string;
  /** A project's files, from the working folder. The first found counts. */
  readonly files: readonly FileName[];
  /** The key of `package.json` that is tried after them. */
  readonly packageKey: string | undefined;
  readonly upward: boolean;
}

export function placesOf(root: Definition): Places {
  const { name = root.name, files: stems = [name], upward = false, rc, packageJson } = root.config ?? {};
  const files: FileName[] = [];
  for (const stem of stems) files.push({ stem, extensions: EXTENSIONS });
  if (rc) files.push(...rcFiles(name));
  const packageKey = packageJson === true ? name : packageJson || undefined;
  return { userFile: `${name}/config`, files, packageKey, upward };
}

function rcFiles(name: string): FileName[] {
  return [
    { stem: "", extensions: [`${name}rc`] },
    { stem: `.${name}rc`, extensions: EXTENSIONS },
    { stem: `.config/${name}`, extensions: EXTENSIONS },
  ];
}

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

/** `app.{toml,json}`, or the one name. */
export function patternOf({ stem, extensions }: FileName): string {
  return extensions.length > 1 ? `${stem}.{${extensions.join(",")}}` : `${stem}.${extensions[0]}`;
}
