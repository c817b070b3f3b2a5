import { series } from "../text/escape.ts";
import { allowsItem } from "./allows.ts";
import type { Declared } from "./definition.ts";
import { namedInput } from "./flags.ts";
import { capacity, type Input } from "./input.ts";
import type { Level } from "./level.ts";
import type { Scalar, Spec } from "./spec.ts";

/** What is most likely a mistake in a command, but does not stop it from running. */
export function doubtsOf(level: Level): string[] {
  if (level.described) return [];
  return [
    ...level.ownOptions.flatMap((option) => [...impossibleConditions(level, option), ...idleShort(option)]),
    ...level.definition.options.flatMap((declared) => unmeantSharing(level, declared)),
    ...unfillableArguments(level),
  ];
}

function idleShort({ name, type, spec }: Input): string[] {
  const { short, negativeShort } = spec;
  if (type !== "boolean" || spec.default !== true || short === undefined || negativeShort !== undefined) return [];
  return [`-${short} changes nothing, as '${name}' is true by default; to turn it off, use negativeShort: "${short}"`];
}

/** The keys that change an option's meaning, and that one declared again takes on. */
const TAKEN_ON: readonly (keyof Spec)[] = [
  "hide",
  "env",
  "default",
  "short",
  "required",
  "conflictsWith",
  "requires",
  "requiredUnless",
  "requiredUnlessAll",
  "requiredIf",
  "requiredIfAll",
  "implies",
  "overrides",
];

/** In other parsers a subcommand's option is its own, whatever a parent calls one that is not global. */
function unmeantSharing({ chain, path }: Level, { name, spec }: Declared): string[] {
  const above = chain.at(-2)?.options.get(name);
  if (!above || above.spec.global) return [];
  const isSet = (key: keyof Spec): boolean => above.spec[key] !== undefined && above.spec[key] !== false;
  const taken = TAKEN_ON.filter((key) => isSet(key) && spec[key] === undefined);
  if (!taken.length) return [];
  const other = `${name}-${path.at(-1)}`.replace(/[^\p{L}\p{N}]+(.)/gu, (_, next) => next.toUpperCase());
  return [
    `the option '${name}' is shared with a command above, and takes on its ${series(taken, "and")}; repeat ` +
      `${taken.length > 1 ? "them" : "that"}, or give it an option of its own: option("${other}", { long: "${above.long}" })`,
  ];
}

function canBe(input: Input, value: Scalar): boolean {
  const { spec } = input;
  // What `parse` gives is compared too, and could be anything.
  if (spec.parse || spec.schema || (spec.negatable && value === false)) return true;
  return !spec.keyValue && allowsItem(input, value);
}

function impossibleConditions(level: Level, { name, spec }: Input): string[] {
  return (["requiredIf", "requiredIfAll"] as const).flatMap((key) =>
    Object.entries(spec[key] ?? {}).flatMap(([otherName, wanted]) => {
      const other = namedInput(level, otherName);
      const impossible = [wanted].flat().filter((value) => other && !canBe(other, value));
      return impossible.map((value) => {
        const shown = other?.spec.secret ? "a value" : JSON.stringify(value);
        return `${key} of '${name}' waits for ${shown}, which the type, choices or range of '${otherName}' rule out`;
      });
    }),
  );
}

/** An unbounded list leaves words only for the required arguments after it. */
function unfillableArguments(level: Level): string[] {
  const { defaultSubcommand } = level.definition;
  if (defaultSubcommand !== undefined) {
    return level.arguments.map(
      ({ name }) =>
        `the argument '${name}' is never filled, as words go to the default subcommand '${defaultSubcommand}'`,
    );
  }
  const start = level.arguments.findIndex((argument) => capacity(argument) === Infinity);
  const list = level.arguments[start];
  const isUnfillable = ({ required, spec }: Input): boolean =>
    !required && !spec.last && spec.env === undefined && !spec.prompt && spec.default === undefined;
  return (list ? level.arguments.slice(start + 1) : [])
    .filter(isUnfillable)
    .map(({ name }) => `the optional argument '${name}' is never filled, as the list '${list?.name}' takes its words`);
}
