import { rootLevel } from "../../core/command/create-level.ts";
import { CliError, DefinitionError } from "../../core/command/errors.ts";
import type { Surroundings } from "../../core/command/spec.ts";
import { configHome, isAbsolute, join } from "../../core/config/locate.ts";
import type { Env } from "../../platform/host.ts";
import { OS } from "../../platform/process.ts";

/** An app's own folders. They may not exist yet. */
export interface Folders {
  /** For the user's settings. `config()` reads its file from here. */
  readonly config: string;
  /** For the user's own data, which the app could not recreate. */
  readonly data: string;
  /** For files that the app can recreate, such as downloads. The user may delete them at any time. */
  readonly cache: string;
  /** For history, logs and the like. */
  readonly state: string;
}

/** The default place of each kind, relative to the home folder. */
const XDG = { data: ".local/share", cache: ".cache", state: ".local/state" };
const MACOS = { data: "Library/Application Support", cache: "Library/Caches", state: "Library/Application Support" };

/** The path of one of the app's folders, or `undefined` if the environment lacks the variables for it. */
function locate(kind: keyof Folders, name: string, env: Env, platform: string): string | undefined {
  if (kind === "config") {
    const home = configHome(env, platform);
    return home && join(home, name);
  }
  const { HOME, LOCALAPPDATA, [`XDG_${kind.toUpperCase()}_HOME`]: chosen } = env;
  // The XDG specification says to ignore a relative path.
  if (chosen && isAbsolute(chosen)) return join(chosen, name);
  if (platform === "win32") return LOCALAPPDATA && join(join(LOCALAPPDATA, name), kind);
  return HOME && join(join(HOME, (platform === "darwin" ? MACOS : XDG)[kind]), name);
}

export function appFolder(kind: keyof Folders, name: string, env: Env, platform: string = OS): string {
  const folder = locate(kind, name, env, platform);
  if (folder) return folder;
  const variable = platform !== "win32" ? "HOME" : kind === "config" ? "APPDATA" : "LOCALAPPDATA";
  throw new CliError(`cannot tell where the ${kind} folder is: ${variable} is not set`, {
    hint: `set ${variable}, or set XDG_${kind.toUpperCase()}_HOME to an absolute path`,
  });
}

/**
 * The app's folders, from the XDG variables of the run's environment or else the platform's defaults. It creates
 * nothing. Reading one throws a `CliError` if the variable that it needs, such as `HOME`, is not set. It also takes
 * the `{ env, cwd }` that a completer or a function `default` gets.
 */
export function folders({ root, env }: Surroundings): Folders {
  if (!root)
    throw new DefinitionError("folders needs the root command: pass on what Cheer gave you, or add `root` to it");
  const name = rootLevel(root).root.config?.name ?? root.name;
  return {
    get config(): string {
      return appFolder("config", name, env);
    },
    get data(): string {
      return appFolder("data", name, env);
    },
    get cache(): string {
      return appFolder("cache", name, env);
    },
    get state(): string {
      return appFolder("state", name, env);
    },
  };
}
