import type { CommandFacts, InputFacts, Interface } from "./format.ts";

const CONCEALED = ["default", "choices", "choiceAliases", "defaultMissingValue"] as const;

/**
 * Where an input has become a secret or has stopped being one, only one side has its values. This gives the new side
 * those of the old, so that the stand-ins are not taken for a change. `secret` itself is to be checked by hand.
 */
export function withSecretsAligned(old: Interface, now: Interface): Interface {
  return { ...now, root: alignCommand(old.root, now.root) };
}

function alignCommand(old: CommandFacts | undefined, now: CommandFacts): CommandFacts {
  if (!old) return now;
  const { options, arguments: own, commands } = now;
  const each = <Facts>(
    before: Record<string, Facts> = {},
    after: Record<string, Facts>,
    align: (a: Facts | undefined, b: Facts) => Facts,
  ) =>
    Object.fromEntries(
      Object.entries(after).map(([name, one]) => [
        name,
        align(Object.hasOwn(before, name) ? before[name] : undefined, one),
      ]),
    );
  return {
    ...now,
    ...(options && { options: each(old.options, options, alignInput) }),
    ...(own && { arguments: own.map((argument, at) => alignInput(old.arguments?.[at], argument)) }),
    ...(commands && { commands: each(old.commands, commands, alignCommand) }),
  };
}

function alignInput<Facts extends InputFacts>(old: Facts | undefined, now: Facts): Facts {
  if (!old || old.secret === now.secret || old.type !== now.type) return now;
  const shared = CONCEALED.filter(
    (key) => old[key] !== undefined && (now[key] !== undefined || key === "choiceAliases"),
  );
  return { ...now, ...Object.fromEntries(shared.map((key) => [key, old[key]])) };
}
