import type { Env, OutputStream } from "../../platform/host.ts";

/** Gives text in a colour or style. */
export type Paint = (text: string) => string;

/** `NO_COLOR`, then `FORCE_COLOR`, then `TERM=dumb`, then whether it is a terminal. */
export function wantsColour(stream: Pick<OutputStream, "isTTY">, env: Env): boolean {
  if (env["NO_COLOR"]) return false;
  const force = env["FORCE_COLOR"];
  if (force) return force !== "0" && force !== "false";
  return env["TERM"] !== "dumb" && stream.isTTY;
}

/**
 * The style with these ANSI codes. It starts again after any part of the text that ends the same style.
 * Colour libraries do this too, but importing one touches `process.stdout`, which takes longer than a whole run.
 */
export function paint(open: number, close: number): Paint {
  const start = `\x1b[${open}m`;
  const end = `\x1b[${close}m`;
  return (text) => start + text.replaceAll(end, end + start) + end;
}
