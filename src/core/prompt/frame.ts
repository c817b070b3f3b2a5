import { displayWidth } from "#platform/text";
import type { Env, OutputStream } from "../../platform/host.ts";
import { terminalSize, type View } from "../../platform/terminal.ts";
import { clip } from "../text/clip.ts";
import { printable } from "../text/escape.ts";

/** What is drawn while keys are read. No line may be as wide as the terminal. */
export interface Picture {
  readonly above?: readonly string[];
  /** The line that the cursor is on. */
  readonly line: string;
  /** The cursor's column in that line. */
  readonly caret?: number;
  readonly below?: readonly string[];
}

/**
 * Erases from the start of a row down. It steps right first, because erasing from the top left corner makes tmux copy
 * the screen to its scrollback.
 */
export const ERASE_DOWN = "\x1b[C\x1b[J\r\x1b[K";

/** The modes of a view that has no use for the cursor. */
export const HIDDEN_CURSOR = ["\x1b[?25l", "\x1b[?25h"] as const;

/**
 * Moves to the start of an empty row, so that output with no final newline is not drawn over. A full row of spaces
 * wraps only if the cursor was not at the start of one.
 */
export function freshLine(columns: number | undefined): string {
  return columns ? `${" ".repeat(columns)}\r\x1b[K` : "";
}

/** Whether the terminal knows no escape codes. */
export function isDumb(env: Env): boolean {
  return env["TERM"] === "dumb";
}

/** Plain text cut to a width, with dots where it was cut. */
export function fit(text: string, width: number): string {
  if (displayWidth(text) <= width) return text;
  return width < 8 ? clip(text, width) : `${clip(text, width - 3)}...`;
}

/** A text field after the prefix `lead`, scrolled so that the cursor is visible. */
export function fieldPicture(lead: string, text: string, cursor: number, width: number): Picture {
  if (width === Infinity) return { line: lead + printable(text) };
  const start = displayWidth(lead);
  const before = clip(printable(text.slice(0, cursor)), width - start, "end");
  const caret = start + displayWidth(before);
  return { line: lead + before + clip(printable(text.slice(cursor)), width - caret), caret };
}

/**
 * Draws a picture in place. A dumb terminal gets only the cursor's line, changed with backspaces.
 */
export class Frame implements View {
  modes: View["modes"];
  /** Gives the picture for the available width and height. */
  picture: (width: number, height: number) => Picture = () => ({ line: "" });
  /** Gives what `leave` puts in place of the picture. By default the cursor's line stays. */
  remains: ((columns: number) => string) | undefined;
  /** Whether the output that is being written is the frame's own. */
  isWriting = false;
  private readonly output: OutputStream;
  private readonly dumb: boolean;
  private shown: Picture | undefined;

  constructor(output: OutputStream, dumb: boolean) {
    this.output = output;
    this.dumb = dumb;
  }

  write(text: string): void {
    this.isWriting = true;
    try {
      this.output.write(text);
    } finally {
      this.isWriting = false;
    }
  }

  draw(): void {
    const { columns, rows } = terminalSize(2);
    this.show(this.picture(this.dumb ? Infinity : columns - 1, rows));
  }

  /** Leaves text on the screen in place of the picture. It may be of any length. */
  finish(line: string): void {
    this.show({ line }, "\n");
    this.shown = undefined;
  }

  /** Erases the picture. Returns whether it was on the screen. */
  erase(): boolean {
    if (!this.shown) return false;
    this.show({ line: "" });
    this.shown = undefined;
    return true;
  }

  leave(): void {
    if (this.shown) this.finish(this.remains?.(terminalSize(2).columns) ?? this.shown.line);
  }

  private show(picture: Picture, end = ""): void {
    const codes = this.dumb ? retype(this.shown?.line ?? "", picture.line) : repaint(this.shown, picture);
    this.shown = picture;
    if (codes + end) this.write(codes + end);
  }
}

const move = (count: number, direction: "A" | "C"): string => (count > 0 ? `\x1b[${count}${direction}` : "");

function repaint(old: Picture | undefined, { above = [], line, caret, below = [] }: Picture): string {
  // A terminal that has been narrowed has wrapped the lines down to the cursor.
  const { columns } = terminalSize(2);
  const height = (old?.above ?? []).reduce((sum, row) => sum + Math.max(Math.ceil(displayWidth(row) / columns), 1), 0);
  const up = move(height + Math.floor((old?.caret ?? 0) / columns), "A");
  // Clear each row before writing it. A row cleared afterwards keeps its old length in tmux, which rewraps by that.
  const rows =
    line || below.length ? `\x1b[K${[...above, ...line.split("\n"), ...below].join("\r\n\x1b[K")}\x1b[J` : ERASE_DOWN;
  const drawn = `${up}\r${rows}`;
  return caret === undefined ? drawn : `${drawn}${move(below.length, "A")}\r${move(caret, "C")}`;
}

function retype(old: string, line: string): string {
  let same = 0;
  for (const character of old) {
    if (!line.startsWith(character, same)) break;
    same += character.length;
  }
  return "\b \b".repeat(displayWidth(old.slice(same))) + line.slice(same);
}
