import type { Env, OutputStream } from "../../platform/host.ts";
import { createColors } from "../../platform/picocolors.ts";

/** Gives text in a colour or style. */
export type Paint = (text: string) => string;

/** `NO_COLOR`, then `FORCE_COLOR`, then `TERM=dumb`, then whether it is a terminal. */
export function wantsColour(stream: Pick<OutputStream, "isTTY">, env: Env): boolean {
  if (env["NO_COLOR"]) return false;
  const force = env["FORCE_COLOR"];
  if (force) return force !== "0" && force !== "false";
  return env["TERM"] !== "dumb" && stream.isTTY;
}

/** The functions of picocolors. */
export type Colours = ReturnType<typeof createColors>;

let coloured: Colours | undefined;
let plain: Colours | undefined;

/** The colours for a stream. Cheer decides for each one whether they are on, where picocolors would look at stdout. */
export function colours(areOn: boolean): Colours {
  if (areOn) coloured ??= createColors(true);
  else plain ??= createColors(false);
  return (areOn ? coloured : plain) as Colours;
}

/** Whether the terminal can be trusted with more than ASCII. */
export function hasUnicode(env: Env): boolean {
  const locale = env["LC_ALL"] || env["LC_CTYPE"] || env["LANG"];
  return env["TERM"] !== "linux" && (!locale || /utf-?8/i.test(locale));
}
