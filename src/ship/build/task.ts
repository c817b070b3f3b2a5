// Work that needs Bun is done by a module under `in-bun/`, in a child process. Such a module is imported as text, so
// that a packed or compiled copy has its source too. It can therefore import only types and built-in modules.
import { randomUUID } from "node:crypto";
import { devNull } from "node:os";
import { runBun } from "./bun.ts";
import type { ChildOptions } from "./child.ts";
import * as runner from "./in-bun/runner.ts" with { type: "text" };
import type { Request } from "./in-bun/runner.ts";

/** The text of a module imported `with { type: "text" }`. Git may have checked it out with CRLF. */
export function sourceOf(module: unknown): string {
  return (module as { default: string }).default.replaceAll("\r\n", "\n");
}

/** Calls the default export of the module `source` with `input`, in a fresh Bun, and gives back what it returns. */
export async function runTask<Answer>(
  source: string,
  input: unknown,
  options: ChildOptions,
): Promise<{ answer: Answer | undefined; stderr: string }> {
  const request: Request = { source, input, mark: randomUUID() };
  const flags = ["--no-env-file", "--no-install", `--config=${devNull}`];
  const { stdout, stderr } = await runBun([...flags, "--eval", sourceOf(runner)], {
    ...options,
    // Unset, so that the result does not depend on the caller: `bun test` sets NODE_ENV.
    env: { ...(options.env ?? process.env), NODE_ENV: undefined, BUN_OPTIONS: undefined },
    input: JSON.stringify(request),
  });
  const line = stdout.split("\n").find((line) => line.startsWith(request.mark));
  return { answer: line === undefined ? undefined : JSON.parse(line.slice(request.mark.length)), stderr };
}
