import type { Env } from "../../platform/host.ts";
import type { Args } from "../command/definition.ts";
import { type Input, label } from "../command/input.ts";
import { unresolvedSecrets } from "../errors/secrets.ts";
import { isDebugging } from "../errors/thrown.ts";
import type { Line } from "../parse/line.ts";
import { prose } from "../text/escape.ts";
import { redact } from "../text/mask.ts";

/** What a completer threw, with its stack and with secrets masked. Without `CHEER_DEBUG` it gives nothing. */
export function completerFailure(error: unknown, input: Input, line: Line, args: Args, env: Env): string | undefined {
  if (!isDebugging(env)) return undefined;
  const secrets = unresolvedSecrets(line, env);
  for (const { name, spec } of line.level.inputs) {
    const value = args[name];
    if (!spec.secret || value === undefined) continue;
    for (const item of typeof value === "object" && value ? Object.values(value).flat() : [value])
      secrets.push(`${item}`);
  }
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const message = error instanceof Error ? error.message : String(error);
  const text = stack.includes(message) ? stack : `${message}\n${stack}`;
  return prose(`error: the completer of ${label(input)} failed: ${redact(text.trimEnd(), secrets)}\n`);
}
