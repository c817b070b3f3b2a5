import { enter, inDisplayOrder, listChildren } from "./children.ts";
import { rootLevel } from "./create-level.ts";
import { type Input, pairsAsText } from "./input.ts";
import { checked, deprecationOf, type Level } from "./level.ts";
import type { AnyCommand } from "./mountable.ts";

function describeInput({ name, kind, long, type, required, spec }: Input): unknown {
  const { parse, schema, validate, complete, hide, action, hiddenAliases, deprecatedAliases, ...data } = spec;
  const pairs = spec.keyValue && typeof spec.default === "object" && { default: pairsAsText(spec.default) };
  const concealed = spec.secret && {
    default: undefined,
    defaultMissingValue: undefined,
    choices: undefined,
    choiceHelp: undefined,
    choiceAliases: undefined,
  };
  const flag = kind === "option" && spec.long !== false ? `--${long}` : undefined;
  const spelled = typeof spec.long === "string" && { long: true };
  return { name, flag, ...data, ...spelled, type, required, ...pairs, ...concealed };
}

async function describe(level: Level, name: string, aliases: readonly string[]): Promise<unknown> {
  const { definition } = level;
  const subcommands: unknown[] = [];
  for (const child of inDisplayOrder(await listChildren(level), (listing) => listing.displayOrder)) {
    if (child.hide) continue;
    subcommands.push(await describe(await enter(level, child.mount), child.name, child.aliases));
  }
  const isShown = (member: string): boolean => !level.options.get(member)?.spec.hide;
  return {
    name,
    aliases,
    about: definition.about ?? level.summary?.about,
    longAbout: definition.longAbout,
    version: level.version?.number,
    deprecated: deprecationOf(level),
    defaultSubcommand: definition.defaultSubcommand,
    helpIfEmpty: definition.helpIfEmpty,
    config: definition.config,
    usageExitCode: definition.usageExitCode,
    runnable: definition.handler !== undefined,
    effect: definition.effect,
    examples: definition.examples,
    arguments: level.arguments.filter((input) => !input.spec.hide).map(describeInput),
    options: level.ownOptions.filter((input) => !input.spec.hide).map(describeInput),
    groups: definition.groups.map((group) => ({ ...group, options: group.options.filter(isShown) })),
    subcommands,
  };
}

/** What `tree` gives. */
export async function describeTree(root: AnyCommand): Promise<unknown> {
  // The round trip drops functions and `undefined`, and shares no object with the author's specs.
  return JSON.parse(JSON.stringify(await describe(checked(rootLevel(root)), root.name, [])));
}
