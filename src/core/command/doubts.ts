import { allowsItem } from "./allows.ts";
import { namedInput } from "./flags.ts";
import { capacity, type Input } from "./input.ts";
import type { Level } from "./level.ts";
import type { Scalar } from "./spec.ts";

/** What is most likely a mistake in a command, but does not stop it from running. */
export function doubtsOf(level: Level): string[] {
  return [...level.ownOptions.flatMap((option) => impossibleConditions(level, option)), ...unfillableArguments(level)];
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
  const start = level.arguments.findIndex((argument) => capacity(argument) === Infinity);
  const list = level.arguments[start];
  const isUnfillable = ({ required, spec }: Input): boolean =>
    !required && !spec.last && spec.env === undefined && !spec.prompt && spec.default === undefined;
  return (list ? level.arguments.slice(start + 1) : [])
    .filter(isUnfillable)
    .map(({ name }) => `the optional argument '${name}' is never filled, as the list '${list?.name}' takes its words`);
}
