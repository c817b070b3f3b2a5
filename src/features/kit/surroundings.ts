import type { Context } from "../../core/command/context.ts";
import { lastingSecrets, secretsOf } from "../../core/errors/secret-values.ts";
import { runOf } from "../../core/run/context.ts";
import { stopSignalOf } from "../../core/run/lifetime.ts";
import { wantsColour } from "../../core/text/colour.ts";
import { redact } from "../../core/text/mask.ts";
import type { Env, OutputStream } from "../../platform/host.ts";

/** Whether this is a CI job. Some CI services give jobs a terminal, but nobody is there to watch or type. */
export function isCi(env: Env): boolean {
  return !["", "0", "false", undefined].includes(env["CI"]);
}

/** Whether a stream can be drawn on with escape codes. */
export function isInteractive(stream: OutputStream, env: Env): boolean {
  return stream.isTTY && env["TERM"] !== "dumb" && !isCi(env);
}

export function hasColour(stream: OutputStream, env: Env): boolean {
  return wantsColour({ isTTY: isInteractive(stream, env) }, env);
}

/** Text with the run's secrets masked. */
export function maskSecrets(context: Context, text: string): string {
  const run = runOf(context);
  const secrets = secretsOf(run?.values);
  for (const earlier of lastingSecrets) for (const secret of earlier) secrets.push(secret);
  return redact(text, secrets);
}

/** The context's signal, read without its getter's effect on Ctrl-C. See `createContext`. */
export function stopSignal(context: Context): AbortSignal {
  const run = runOf(context);
  return run && Object.getOwnPropertyDescriptor(context, "signal")?.get ? stopSignalOf(run.lifetime) : context.signal;
}
