import type { Env, OutputStream } from "../command/context.ts";
import type { Awaitable } from "../command/spec.ts";

type Paint = (text: string) => string;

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

/** `NO_COLOR`, then `FORCE_COLOR`, then `TERM=dumb`, then whether it is a terminal. */
function wantsColour(stream: Pick<OutputStream, "isTTY">, env: Env): boolean {
  if (env["NO_COLOR"]) return false;
  const force = env["FORCE_COLOR"];
  if (force) return force !== "0" && force !== "false";
  return env["TERM"] !== "dumb" && stream.isTTY;
}

export function screenFor(stream: OutputStream, env: Env): Awaitable<Screen> {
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

async function colouredScreen(width: number): Promise<Screen> {
  const { bold, green, cyan, dim, red, yellow } = (await import("picocolors")).default.createColors(true);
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

const GLUE = "\u00a0";

/** Keeps a short phrase, such as `[default: 4]`, on one line when it is wrapped. */
export function together(phrase: string, { width }: Screen): string {
  return width !== Infinity && phrase.length < width / 2 ? phrase.replaceAll(" ", GLUE) : phrase;
}

/**
 * Wraps text at spaces, by display width. The first line goes after `lead`, and the others are indented as far.
 * A word that is too long stays whole, as a path or an address must, unless it is in a script without spaces.
 */
export function wrap(lead: string, text: string, width: number): string {
  if (width === Infinity && !text.includes("\n")) return (lead + text).trimEnd();
  const indent = Bun.stringWidth(lead);
  const lines: string[] = [];
  for (const line of text.split("\n")) {
    if (indent + Bun.stringWidth(line) <= width) lines.push(line);
    else lines.push(...breakLine(line, width - indent));
  }
  let wrapped = `${lead}${lines.shift()}`.trimEnd();
  for (const line of lines) wrapped += line ? `\n${" ".repeat(indent)}${line}` : "\n";
  return width === Infinity ? wrapped : wrapped.replaceAll(GLUE, " ");
}

/** Each part keeps the indent that the author gave the line. */
function breakLine(line: string, width: number): string[] {
  const words = line.trimStart();
  const inset = line.slice(0, line.length - words.length);
  const hard = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(words);
  const parts = Bun.wrapAnsi(words, Math.max(width - inset.length, 10), { hard }).split("\n");
  return parts.map((part) => inset + part);
}
