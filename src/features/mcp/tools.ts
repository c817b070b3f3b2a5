// Which commands are tools, and which of their inputs a call can set.
import { childLevel, isUnderItself } from "../../core/command/children.ts";
import { CONFIG } from "../../core/command/flags.ts";
import type { Input } from "../../core/command/input.ts";
import { checked, fullName, type Level } from "../../core/command/level.ts";
import type { Surroundings } from "../../core/command/spec.ts";
import { isTool, toolName, toolNameMistakes } from "../../core/command/tool-names.ts";
import { messageOf } from "../../core/errors/thrown.ts";
import type { Line, Use } from "../../core/parse/line.ts";
import type { Origin } from "../../core/parse/problem.ts";
import { fromEnv } from "../../core/parse/sources.ts";
import { keysOf } from "./keys.ts";
import type { ConfigOf } from "./settings.ts";

/** A command as one server offers it. */
export interface Tool {
  readonly name: string;
  readonly level: Level;
  /** What a call can set, by name. */
  readonly inputs: ReadonlyMap<string, Input>;
  /** The same inputs, by the keys that the schema lists. */
  readonly byKey: ReadonlyMap<string, Input>;
  /** The key of each of those inputs, by name. */
  readonly keys: ReadonlyMap<string, string>;
  /** The origin of a call's values. */
  readonly origin: Origin;
  /** The options on the server's command line, which apply to every call. */
  readonly uses: ReadonlyMap<string, Use[]>;
  /** The inputs that are set for the whole server, and that no call may change or override. */
  readonly fixed: readonly Input[];
}

interface Commands {
  readonly all: Level[];
  readonly visible: Level[];
}

/** Whether an option typed for the server is the same option in a tool, and not just one with the same name. */
function appliesTo(level: Level, option: Input, server: Level): boolean {
  if (option.kind === "built-in") return option === CONFIG && level.flags.get(option.name) === CONFIG;
  if (level.chain.some((above) => server.chain.includes(above) && above.options.has(option.name))) return true;
  // A standalone command may include the same part as the root, such as the standard flags.
  return option.spec.global === true && level.options.get(option.name)?.spec === option.spec;
}

export async function toolOf(
  level: Level,
  server: Line,
  surroundings: Surroundings,
  configOf: ConfigOf,
): Promise<Tool> {
  const uses = new Map([...server.uses].filter(([, [use]]) => use && appliesTo(level, use.option, server.level)));
  const fixed = [...uses].flatMap(([name, all]) => {
    const implies = all.at(-1)?.values[0] === false ? undefined : level.options.get(name)?.spec.implies;
    return [name, ...Object.keys(implies ?? {})].flatMap((one) => level.options.get(one) ?? []);
  });
  fixed.push(...(await configuredInputs(level, server, surroundings, configOf)));
  const inherited = level.chain.at(-2)?.options;
  const isSettable = (input: Input): boolean => {
    const { hide, secret, global, action } = input.spec;
    return !(hide || secret || global || action || inherited?.has(input.name) || fixed.includes(input));
  };
  // Keys are given out among all inputs, so that they do not depend on how the server was started.
  const settable = [...keysOf([...level.arguments, ...level.ownOptions])].filter(([input]) => isSettable(input));
  const inputs = new Map(settable.map(([input]) => [input.name, input]));
  const byKey = new Map(settable.map(([input, key]) => [key, input]));
  const keys = new Map(settable.map(([input, key]) => [input.name, key]));
  return { name: toolName(level), level, inputs, byKey, keys, origin: { source: "argv", reach: inputs }, uses, fixed };
}

/** For an ancestor of `mcp`, the inputs that the environment or a config file sets. They count as the server's. */
async function configuredInputs(
  level: Level,
  server: Line,
  surroundings: Surroundings,
  configOf: ConfigOf,
): Promise<Input[]> {
  if (!level.path.every((name, at) => server.level.path[at] === name)) return [];
  const config = await configOf(level);
  return [...level.arguments, ...level.ownOptions].filter(
    (input) => fromEnv(input, surroundings) || config.has(input.name),
  );
}

/** Every command of the app. One that fails to load is left out, with a warning unless it is hidden. */
export async function findCommands(server: Line, warn: (message: string) => void): Promise<Commands> {
  const commands: Commands = { all: [], visible: [] };

  async function visit(level: Level, isVisible: boolean): Promise<void> {
    commands.all.push(level);
    if (isVisible) commands.visible.push(level);
    for (const mount of level.definition.mounts) {
      let isShown = isVisible && !mount.summary?.hide;
      try {
        const child = await childLevel(level, mount);
        isShown &&= !child.definition.hide;
        if (!isUnderItself(child)) await visit(isShown ? checked(child) : child, isShown);
      } catch (error) {
        if (isShown) warn(`'${fullName(level)} ${mount.name}' is not served: ${messageOf(error)}`);
      }
    }
  }

  let root = server.level;
  while (root.parent) root = root.parent;
  await visit(root, true);
  return commands;
}

/** The commands to serve. One whose tool name is invalid or taken is left out, with a warning. */
export function servedCommands({ visible }: Commands, readOnly: boolean, warn: (message: string) => void): Level[] {
  const levels = visible.filter((level) => isTool(level));
  const mistakes = toolNameMistakes(levels);
  for (const mistake of mistakes.values()) warn(`not served: ${mistake}`);
  return levels.filter((level) => !mistakes.has(level) && (!readOnly || level.definition.effect === "read"));
}
