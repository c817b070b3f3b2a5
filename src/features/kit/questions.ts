import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Context } from "../../core/command/context.ts";
import type { Depth, Nested, Written } from "../../core/command/inference.ts";
import type { ArgumentSpec, ArgumentType, ItemOf, NumArgs, Scalar, ScalarOf, Spec } from "../../core/command/spec.ts";
import { runOf } from "../../core/run/context.ts";
import { hasStandardFlag } from "../../core/run/standard-flags.ts";

/** What {@link ask} takes: the keys of an option that shape its prompt. The type parameters are inferred. */
export type AskSpec<
  Type = ArgumentType,
  Choice = Scalar,
  Parsed = unknown,
  Schema = StandardSchemaV1,
  Default = Scalar | readonly Scalar[] | undefined,
  Multi = boolean,
  Delimiter = string,
> = Pick<
  ArgumentSpec<Type, Choice, Parsed, Schema, boolean, Default, Multi, NumArgs, Delimiter>,
  | "type"
  | "choices"
  | "choiceHelp"
  | "ignoreCase"
  | "min"
  | "max"
  | "multi"
  | "valueDelimiter"
  | "required"
  | "default"
  | "defaultHelp"
  | "secret"
  | "parse"
  | "schema"
  | "validate"
>;

let asking: Promise<typeof import("./display/asking.ts")> | undefined;

/** All calls share one import, so that questions are asked in the order of the calls. */
function loadAsking(): NonNullable<typeof asking> {
  asking ??= import("./display/asking.ts");
  return asking;
}

/**
 * Asks a question of yes or no. Enter alone is no, and `--yes` is yes without asking.
 * Where it cannot ask, it throws a `UsageError`.
 *
 * @example
 * if (!(await confirm(context, "Delete 3 files?"))) return;
 */
export async function confirm(context: Context, question: string): Promise<boolean> {
  return hasStandardFlag(runOf(context), "yes") || (await loadAsking()).askYesOrNo(context, question);
}

/**
 * Asks for a value, as an option with `prompt` does, until the answer passes its checks.
 * Where it cannot ask, it gives the default or throws a `UsageError`.
 *
 * @example
 * const region = await ask(context, "Which region?", { choices: ["eu", "us"], default: "eu" });
 */
export async function ask<
  Type extends ArgumentType = "string",
  const Choice extends ScalarOf<Type> = ScalarOf<Type>,
  Parsed = never,
  Schema extends StandardSchemaV1 = never,
  Multi extends boolean = false,
  Delimiter extends string = never,
  const Default extends Written<Choice, Depth<Multi, never, Delimiter>> | undefined = undefined,
>(
  context: Context,
  question: string,
  spec: AskSpec<Type, Choice, Parsed, Schema, Default, Multi, Delimiter> = {},
): Promise<NoInfer<Nested<ItemOf<Choice, Parsed, Schema>, Depth<Multi, never, Delimiter>>>> {
  return (await (await loadAsking()).askForValue(context, question, spec as unknown as Spec)) as never;
}
