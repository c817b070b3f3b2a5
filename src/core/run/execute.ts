import type { Step } from "../command/definition.ts";
import { asLine } from "./context.ts";
import { dispatch } from "./dispatch.ts";
import type { Handled } from "./hooks.ts";
import { supervise } from "./lifetime.ts";
import type { Run } from "./state.ts";

/** How a run ended. */
export interface Ending {
  /** The handler's result, after the after-hooks. */
  readonly result?: unknown;
  /** Present if the run failed. */
  readonly failure?: { readonly error: unknown; readonly exitCode: number };
}

/** Runs a line as a program does: it prints the command's `output` or its failure, and never rejects. */
export async function execute(run: Run, start: typeof dispatch = dispatch): Promise<Ending> {
  let text = "";
  // The result is rendered before the cleanup, which may close what it refers to, but printed only if that passes.
  const work = start(run).then((handled) => {
    const definition = run.line?.level.definition;
    if (!handled || run.lifetime.abandoned) return handled;
    if (definition?.outputEach) return printEach(run, handled, definition.outputEach);
    if (!definition?.output) return handled;
    return outputOf(handled, definition.output).then((output) => {
      text = output;
      return handled;
    });
  });
  try {
    const handled = await supervise(run.lifetime, work);
    if (text) run.host.stdout.write(text);
    return { result: handled?.result };
  } catch (error) {
    return failed(run, error);
  }
}

async function failed(run: Run, error: unknown): Promise<Ending> {
  const { reportFailure } = await import("./report.ts");
  return { failure: await reportFailure(run, error) };
}

async function printEach(run: Run, handled: Handled, render: Step): Promise<Handled> {
  return (await import("./each.ts")).consumeItems(run, handled, render);
}

async function outputOf({ result, args, context }: Handled, render: Step): Promise<string> {
  if (context.json) return asLine(await (await import("./json.ts")).resultAsJson(result));
  return asLine(await render(result, Object.assign(context, { args })));
}
