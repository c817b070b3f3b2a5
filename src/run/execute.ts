import { dispatch } from "./dispatch.ts";
import type { Run } from "./state.ts";

/** How a run ended. */
export interface Ending {
  /** The handler's result, after the after-hooks. */
  readonly result?: unknown;
  /** Present if the run failed. */
  readonly failure?: { readonly error: unknown; readonly exitCode: number };
}

/** Runs a line as a program does: it prints the command's `output` or its failure, and never rejects. */
export async function execute(run: Run): Promise<Ending> {
  try {
    const { result, text } = await run.lifetime.supervise(dispatchAndRender(run));
    if (text) run.host.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
    return { result };
  } catch (error) {
    const { reportFailure } = await import("./report.ts");
    return { failure: await reportFailure(run, error) };
  }
}

/** Renders before the cleanup, which may close what the result refers to, but prints only if that passes too. */
async function dispatchAndRender(run: Run): Promise<{ result?: unknown; text?: string | undefined }> {
  const handled = await dispatch(run);
  const render = run.line?.level.definition.output;
  if (!handled || !render || run.lifetime.ended) return { result: handled?.result };
  const { result, context } = handled;
  const text = run.json ? (JSON.stringify(result, keepData) ?? "null") : await render(result, context);
  return { result, text: text === undefined || text === null ? undefined : String(text) };
}

/** Left alone, `JSON.stringify` throws on a bigint and writes `{}` for a map or a set. */
function keepData(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return (JSON as JSON & { rawJSON(text: string): unknown }).rawJSON(String(value));
  if (value instanceof Map) return Object.fromEntries(value);
  return value instanceof Set ? [...value] : value;
}
