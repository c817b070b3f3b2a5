// Which option or subcommand a key of a table names. Reading and the JSON Schema both go by this.
import { listChildren } from "../command/children.ts";
import { aliasesOf, type Mount } from "../command/definition.ts";
import { type Input, kebabCase } from "../command/input.ts";
import type { Level } from "../command/level.ts";

/** Keys match in camel, kebab or snake case. */
export function normalizeKey(key: string): string {
  return kebabCase(key).replaceAll("_", "-");
}

/** The options that a level's table may set. */
export interface OptionKeys {
  /** By the keys that count only as they are written. These win. */
  readonly exact: ReadonlyMap<string, Input>;
  /** By normalized key. */
  readonly loose: ReadonlyMap<string, Input>;
}

export function optionKeys(level: Level): OptionKeys {
  const exact = new Map<string, Input>();
  const loose = new Map<string, Input>();
  // Those of the commands above come first, so that the nearer one wins.
  for (const option of level.options.values()) {
    const { aliases = [], hiddenAliases = [], deprecatedAliases = [], long } = option.spec;
    for (const name of [option.name, ...aliases]) loose.set(normalizeKey(name), option);
    const spelled = typeof long === "string" ? [long] : [];
    for (const key of [option.name, ...spelled, ...hiddenAliases, ...deprecatedAliases]) exact.set(key, option);
  }
  // A key that can be typed here as a flag means what the flag means.
  for (const [flag, option] of level.flags) {
    if (flag[1] === "-" && level.options.get(option.name) === option) exact.set(flag.slice(2), option);
  }
  return { exact, loose };
}

export function optionAt({ exact, loose }: OptionKeys, key: string): Input | undefined {
  return exact.get(key) ?? loose.get(normalizeKey(key));
}

/** A level's subcommands by normalized key, as far as is known without loading any. */
export function commandKeys(level: Level): Map<string, Mount> {
  return new Map([...level.children].map(([word, mount]) => [normalizeKey(word), mount]));
}

/** The same, with the aliases that only a lazy command's module has. */
export async function allCommandKeys(level: Level): Promise<Map<string, Mount>> {
  const aliases = (await listChildren(level)).flatMap(({ allAliases, mount }) =>
    allAliases.map((alias) => [normalizeKey(alias), mount] as const),
  );
  return new Map([...aliases, ...commandKeys(level)]);
}

/** Whether a key names a subcommand by one of its `deprecatedAliases` alone. */
export function isOldName(key: string, { command, summary, path }: Level): boolean {
  const oldNames = summary?.deprecatedAliases ?? aliasesOf(command, "deprecatedAliases");
  const names = (word: string): boolean => normalizeKey(word) === normalizeKey(key);
  return oldNames.includes(key) || (oldNames.some(names) && !names(path.at(-1) as string));
}
