// Reads the environment and config files that the server's commands will see.

import { statSync } from "node:fs";
import { UsageError } from "../../core/command/errors.ts";
import { CONFIG } from "../../core/command/flags.ts";
import type { Level } from "../../core/command/level.ts";
import { loadConfig } from "../../core/config/load.ts";
import { unresolvedSecrets } from "../../core/errors/secrets.ts";
import type { Line } from "../../core/parse/line.ts";
import type { RawValue } from "../../core/parse/value.ts";
import { attempt } from "../../platform/attempt.ts";
import type { Env, Host } from "../../platform/host.ts";
import { OS } from "../../platform/process.ts";

/** What the config files give a command's options, by name. */
export type ConfigOf = (level: Level) => Promise<ReadonlyMap<string, RawValue>>;

function chosenConfig({ uses }: Line): string | undefined {
  return uses.get(CONFIG.name)?.at(-1)?.values[0] as string | undefined;
}

export function stdinRefusal(flag: string): UsageError {
  const hint = "name a file, or use the environment";
  return new UsageError(`${flag} cannot read stdin, which carries the protocol`, { hint });
}

/** The text of a `--config` that is a pipe, which can be read only once and so must be kept for every call. */
export async function readPipedConfig(line: Line, host: Host): Promise<string | undefined> {
  const chosen = chosenConfig(line);
  if (!chosen) return undefined;
  const { chosenFile } = await import("../../core/config/find.ts");
  const { isStdin, readConfig } = await import("../../core/config/read.ts");
  const { path } = chosenFile(chosen, host);
  if (isStdin(path)) throw stdinRefusal("--config");
  // Each call reports a file that is missing.
  if (attempt(() => statSync(path).isFile()) !== false) return undefined;
  return (await readConfig(path, host)).text;
}

export function configReader(line: Line, host: Host, pipedConfig: string | undefined): ConfigOf {
  const streams = pipedConfig === undefined ? undefined : { stdin: host.stdin, ownsStdin: false, pipedConfig };
  return async (level) => {
    if (level.flags.get(CONFIG.name) !== CONFIG) return new Map();
    try {
      return (await loadConfig(level, chosenConfig(line), host, [], streams)) ?? new Map();
    } catch {
      // Each call reports a broken file.
      return new Map();
    }
  };
}

/** The secrets of all these commands. Each call masks them all, since any handler could print the environment. */
export async function secretsOfAll(
  levels: readonly Level[],
  line: Line,
  env: Env,
  configOf: ConfigOf,
): Promise<string[]> {
  const secrets: unknown[] = unresolvedSecrets(line, env);
  for (const level of levels) {
    const inputs = level.inputs.filter(({ spec }) => spec.secret);
    if (!inputs.length) continue;
    const config = await configOf(level);
    secrets.push(unresolvedSecrets({ ...line, level, uses: new Map() }, env));
    for (const { name } of inputs) secrets.push(config.get(name)?.groups);
  }
  const values = secrets.flat(3).filter((value) => typeof value === "string" || typeof value === "number");
  return [...new Set(values.map((value) => `${value}`))];
}

/** A copy that one call may change. On Windows its names are case-insensitive, like those of `process.env`. */
export function copyOfEnv(env: Env): Env {
  if (OS !== "win32") return { ...env };
  const find = (copy: Env, name: string): string =>
    Object.keys(copy).find((key) => key.toUpperCase() === name.toUpperCase()) ?? name;
  return new Proxy(
    { ...env },
    { get: (copy, name) => (typeof name === "string" ? copy[find(copy, name)] : undefined) },
  );
}
