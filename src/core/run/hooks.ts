import type { Context } from "../command/context.ts";
import type { Args, Step } from "../command/definition.ts";
import { DefinitionError } from "../command/errors.ts";
import { fullName, type Level } from "../command/level.ts";
import type { Lifetime } from "./lifetime.ts";

type HookKind = "persistentBeforeRun" | "beforeRun";

/** A handler's result, with the args and context that it was called with. */
export interface Handled {
  readonly result: unknown;
  readonly args: unknown;
  readonly context: Context;
}

/** Runs the persistent hooks from the root down, the before-hooks, the handler and the after-hooks. */
export async function runSteps(level: Level, parsed: Args, context: Context, lifetime: Lifetime): Promise<Handled> {
  const { beforeRun, handler, afterRun } = level.definition;
  const hasHooks = beforeRun.length > 0 || level.hasPersistentHooks;
  const args = hasHooks ? await runBeforeHooks(level, parsed, context, lifetime) : parsed;

  if (lifetime.stopped) throw lifetime.stopped.reason;
  let result = await handler?.(args, context);
  if (afterRun.length) result = await runAfterHooks(afterRun, result, context, lifetime);
  return { result, args, context };
}

async function runBeforeHooks(level: Level, parsed: Args, context: Context, lifetime: Lifetime): Promise<unknown> {
  let args: unknown = parsed;
  const stages: [Level, HookKind][] = [];
  for (const owner of level.chain) stages.push([owner, "persistentBeforeRun"]);
  stages.push([level, "beforeRun"]);
  for (const [owner, kind] of stages) {
    for (const hook of owner.definition[kind]) {
      if (lifetime.stopped) throw lifetime.stopped.reason;
      args = await hook(args, context);
      if (typeof args !== "object" || args === null) throw noArgsReturned(owner, kind, hook, args);
    }
  }
  return args;
}

function noArgsReturned(owner: Level, kind: HookKind, hook: Step, value: unknown): DefinitionError {
  const which = `${kind} hook ${hook.name ? `'${hook.name}'` : `number ${owner.definition[kind].indexOf(hook) + 1}`}`;
  const returned = value === undefined || value === null ? "nothing" : `a ${typeof value}`;
  return new DefinitionError(`${fullName(owner)}: its ${which} must return the args, but returned ${returned}`);
}

async function runAfterHooks(hooks: Step[], first: unknown, context: Context, lifetime: Lifetime): Promise<unknown> {
  let result = first;
  for (const hook of hooks) if (!lifetime.abandoned) result = await hook(result, context);
  return result;
}
