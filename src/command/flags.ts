import { createInput, type Input, kebabCase } from "./input.ts";
import type { Level } from "./level.ts";

export const HELP: Input = createInput("built-in", "help", { type: "boolean", short: "h", help: "Print help" });

export const VERSION: Input = createInput("built-in", "version", {
  type: "boolean",
  short: "V",
  help: "Print version",
});

export const JSON_OUTPUT: Input = createInput("built-in", "json", {
  type: "boolean",
  help: "Print the result as JSON",
});

export const CONFIG: Input = createInput("built-in", "config", {
  global: true,
  valueName: "file",
  help: "Read options from this file only",
});

/** Fills in every spelling that may be typed at a level, and notes the ones that clash. */
export function addFlags(level: Level): void {
  const { flags, definition, ownOptions, parent } = level;
  const claim = (flag: string, option: Input): void => {
    const holder = flags.get(flag);
    if (!holder) flags.set(flag, option);
    else if (option.kind === "built-in") {
      const method = option === CONFIG ? "config()" : "output()";
      if (ownOptions.includes(holder) || definition.output || definition.config) {
        level.mistakes.push(`the option '${holder.name}' clashes with the ${flag} that ${method} adds`);
      }
    } else if (holder !== option && (ownOptions.includes(option) || ownOptions.includes(holder))) {
      // A clash between two inherited options was reported where they met.
      level.mistakes.push(`the options '${holder.name}' and '${option.name}' both use ${flag}`);
    }
  };

  for (const option of level.options.values()) {
    const { short, aliases, global } = option.spec;
    if (!global && !ownOptions.includes(option)) continue;
    claim(`--${option.long}`, option);
    if (short !== undefined) claim(`-${short}`, option);
    if (aliases) for (const alias of aliases) claim(`--${kebabCase(alias)}`, option);
  }

  if (definition.output) claim("--json", JSON_OUTPUT);
  if (readsConfig(level)) claim("--config", CONFIG);
  if (definition.config && parent) level.mistakes.push("config() belongs on the root command");

  if (!flags.has("--help")) flags.set("--help", HELP);
  if (!flags.has("-h")) flags.set("-h", HELP);
  if (level.version && !flags.has("--version")) flags.set("--version", VERSION);
  if (level.version && !flags.has("-V")) flags.set("-V", VERSION);
}

/** A standalone command with no options has no use for config files, so a broken one cannot stop it. */
function readsConfig(level: Level): boolean {
  let root = level;
  while (root.parent) root = root.parent;
  if (!root.definition.config) return false;
  return level.chain[0] === root || (level.options.size > 0 && !level.flags.has("--config"));
}

/** The boolean option that a `--no-name` flag turns off. */
export function negated(level: Level, flag: string): Input | undefined {
  const option = flag.startsWith("--no-") ? level.flags.get(`--${flag.slice(5)}`) : undefined;
  return option?.type === "boolean" && option !== HELP && option !== VERSION ? option : undefined;
}
