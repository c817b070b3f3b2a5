import { createLevel } from "./create-level.ts";
import { aliasesIn, aliasesOf, define, isCommand, type Mount } from "./definition.ts";
import { DefinitionError } from "./errors.ts";
import { checked, fullName, type Level, takesOtherWords } from "./level.ts";
import type { Awaitable } from "./spec.ts";

/** A subcommand as its parent lists it. */
export interface Listing {
  readonly mount: Mount;
  readonly name: string;
  /** The aliases that are listed. */
  readonly aliases: readonly string[];
  /** Those and the hidden and deprecated ones. */
  readonly allAliases: readonly string[];
  readonly about?: string | undefined;
  readonly hide?: boolean | undefined;
  readonly deprecated?: string | boolean | undefined;
  readonly displayOrder?: number | undefined;
  readonly helpHeading?: string | undefined;
}

/** The level of a subcommand, not yet `checked`. Only a lazy one that is not loaded yet makes it wait. */
export function childLevel(parent: Level, mount: Mount): Awaitable<Level> {
  const known = parent.entered.get(mount) ?? (mount.enter?.() as Awaitable<Level> | undefined);
  if (known || !mount.command) return known ?? load(parent, mount);
  const level = createLevel(mount.command, mount.name, parent);
  parent.entered.set(mount, level);
  return level;
}

async function load(parent: Level, mount: Mount): Promise<Level> {
  const command = ((await mount.load?.()) as { default?: unknown } | undefined)?.default;
  if (!isCommand(command)) {
    throw new DefinitionError(`${fullName(parent)} ${mount.name}: its module has no command as its default export`);
  }
  const level = createLevel(command, mount.name, parent);
  level.summary = mount.summary;
  if (mount.summary?.deprecated) level.mayWarn = true;
  checkLazy(level, parent, mount);
  parent.entered.set(mount, level);
  return level;
}

/** Like `childLevel`, but returns `undefined` if loading fails, so one broken command cannot spoil a hint or Tab. */
export async function childLevelIfSound(parent: Level, mount: Mount): Promise<Level | undefined> {
  try {
    return await childLevel(parent, mount);
  } catch {
    return undefined;
  }
}

/** Enters a subcommand, or throws its mistakes. */
export async function enter(parent: Level, mount: Mount): Promise<Level> {
  return checked(await childLevel(parent, mount));
}

/** Whether a level's command is also one of its ancestors, which makes the tree endless. */
export function isUnderItself({ command, parent }: Level): boolean {
  for (let above = parent; above; above = above.parent) if (above.command === command) return true;
  return false;
}

function checkLazy(level: Level, parent: Level, mount: Mount): void {
  const { definition, command, mistakes } = level;
  const { summary } = mount;
  const aliases = aliasesOf(command);
  if (isUnderItself(level)) mistakes.push("is mounted under itself");
  if (summary) {
    // The summary or the module may omit these keys, but where both have one, they must agree.
    for (const key of ["about", "helpHeading", "displayOrder"] as const) {
      if (summary[key] !== undefined && definition[key] !== undefined && summary[key] !== definition[key]) {
        mistakes.push(`its summary says ${key} '${summary[key]}', but its module says '${definition[key]}'`);
      }
    }
    if (definition.deprecated && summary.deprecated === false) {
      mistakes.push("its module deprecates it, but its summary says that it is not");
    }
    if (definition.hide && !summary.hide) mistakes.push("its module hides it, but its summary does not");
    for (const kind of aliases.length ? (["aliases", "hiddenAliases", "deprecatedAliases"] as const) : []) {
      const own = aliasesOf(command, kind);
      if (own.length && [...own].sort().join() !== [...(summary[kind] ?? [])].sort().join()) {
        mistakes.push(`its summary must have the ${kind} of its module: ${own.join(", ")}`);
      }
    }
    return;
  }
  if (aliases.length && takesOtherWords(parent)) {
    mistakes.push("its aliases must be in a summary, or its parent would take them for its own words");
  }
  for (const alias of aliases) {
    if (parent.children.has(alias)) mistakes.push(`its alias '${alias}' is taken by another subcommand`);
    for (const [other, sibling] of parent.entered) {
      if (other !== mount && !other.command && !other.summary && aliasesOf(sibling.command).includes(alias)) {
        mistakes.push(`its alias '${alias}' is taken by '${other.name}'`);
      }
    }
  }
}

/** A level's subcommands in the order declared, hidden ones too. Loads only the lazy ones that have no summary. */
export async function listChildren(level: Level): Promise<Listing[]> {
  const listings: Listing[] = [];
  for (const mount of level.definition.mounts) {
    const { name, summary } = mount;
    if (summary)
      listings.push({ ...summary, mount, name, aliases: summary.aliases ?? [], allAliases: aliasesIn(summary) });
    else {
      const command = mount.command ?? (await childLevel(level, mount)).command;
      const definition = define(command);
      const { hide, deprecated, displayOrder, helpHeading } = definition;
      const about = definition.about ?? firstLine(definition.longAbout);
      const allAliases = aliasesOf(command);
      const aliases = allAliases.length ? aliasesOf(command, "aliases") : allAliases;
      listings.push({ mount, name, aliases, allAliases, about, hide, deprecated, displayOrder, helpHeading });
    }
  }
  return listings;
}

/** The same, without the hidden ones. */
export async function visibleChildren(level: Level): Promise<Listing[]> {
  return (await listChildren(level)).filter(({ hide }) => !hide);
}

/** Sorts by `displayOrder`. Items without one come last, in the order they had. */
export function inDisplayOrder<Item>(items: Item[], orderOf: (item: Item) => number | undefined): Item[] {
  return items.sort((a, b) => (orderOf(a) ?? Number.MAX_VALUE) - (orderOf(b) ?? Number.MAX_VALUE));
}

/** The short description that stands in for a long one. */
export function firstLine(text: string | undefined): string | undefined {
  return text?.trim().split(/\r?\n/, 1)[0];
}
