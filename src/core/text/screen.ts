import type { Env, OutputStream } from "../../platform/host.ts";
import { colours, type Paint, wantsColour } from "./colour.ts";

/** How text should look on one stream. */
export interface Screen {
  /** The width to wrap at: infinite in a pipe, so that output there never varies. */
  readonly width: number;
  readonly colour: boolean;
  readonly heading: Paint;
  /** For what is typed as it stands. */
  readonly literal: Paint;
  /** For what stands for a value. */
  readonly placeholder: Paint;
  readonly note: Paint;
  readonly error: Paint;
  readonly warning: Paint;
}

/** Longer lines are hard to read, however wide the terminal is. */
const WIDEST = 120;

export function screenFor(stream: OutputStream, env: Env): Screen {
  // A terminal that does not know its size reports 0.
  const width = stream.isTTY ? Math.min(stream.columns || 80, WIDEST) : Infinity;
  if (wantsColour(stream, env)) return colouredScreen(width);
  const plain: Paint = (text) => text;
  return {
    width,
    colour: false,
    heading: plain,
    literal: plain,
    placeholder: plain,
    note: plain,
    error: plain,
    warning: plain,
  };
}

function colouredScreen(width: number): Screen {
  const { bold, dim, red, green, yellow, cyan } = colours(true);
  return {
    width,
    colour: true,
    heading: (text) => bold(green(text)),
    literal: (text) => bold(cyan(text)),
    placeholder: cyan,
    note: dim,
    error: (text) => bold(red(text)),
    warning: (text) => bold(yellow(text)),
  };
}
