import { displayWidth } from "#platform/text";
import { ERASE_DOWN, freshLine } from "../../../core/prompt/frame.ts";
import type { OutputStream } from "../../../platform/host.ts";
import { RESIZE_SETTLE_MS } from "../../../platform/resize.ts";
import { OpenLine } from "./open-line.ts";

const up = (rows: number): string => (rows > 0 ? `\x1b[${rows}A` : "");

/** The size of the terminal on stderr now. The runtime learns of a new one only when its event loop turns. */
function measureTerminal(): { columns: number; rows: number } {
  try {
    (process.stderr as { _refreshSize?(): void })._refreshSize?.();
  } catch {}
  return { columns: process.stderr.columns, rows: process.stderr.rows };
}

/** Draws lines in place below all other output, and puts the cursor back where that output ended. */
export class Canvas {
  private readonly output: OutputStream;
  private readonly isProcess: boolean;
  private readonly line = new OpenLine();
  private shown: readonly string[] = [];
  /** Whether the drawing is below an open line (one with no newline yet), which the next output must continue. */
  private isBelowLine = false;
  /** Whether the cursor's column is known: all output has been recorded since the last newline. */
  private knowsColumn = false;
  /** The terminal's width at the last drawing, and when that last changed. */
  private columns: number | undefined;
  private resizedAt = 0;

  constructor(output: OutputStream, isProcess: boolean) {
    this.output = output;
    this.isProcess = isProcess;
  }

  /** How many rows it depends on: its own lines, and an open line above them. */
  get rows(): number {
    return this.shown.length + (this.isBelowLine ? 1 : 0);
  }

  /** Records output that other code has written. */
  record(data: string | Uint8Array): void {
    this.line.add(data);
    this.knowsColumn ||= this.line.isEmpty;
  }

  /** Forgets what was drawn and leaves it on the screen. Call it when others have written unrecorded output. */
  reset(): void {
    this.shown = [];
    this.line.clear();
    this.isBelowLine = false;
    this.knowsColumn = false;
    this.columns = undefined;
  }

  /**
   * Draws nothing if there is an open line whose last column is unknown, since the cursor could not return there.
   * `mayStillDraw` is asked as late as possible, and must reset the canvas if others have written meanwhile.
   */
  draw(linesFor: (columns: number, rows: number) => string[], mayStillDraw: () => boolean): void {
    const { columns, rows } = this.size();
    if (columns !== (this.columns ?? columns)) this.resizedAt = Date.now();
    this.columns = columns;
    if (Math.abs(Date.now() - this.resizedAt) < RESIZE_SETTLE_MS) {
      this.erase();
      return;
    }
    if (!this.shown.length && this.line.column(columns) === undefined) return;
    const lines = linesFor(columns, rows);
    if (lines.join("\n") === this.shown.join("\n")) return;
    // Clear each row before writing it. A row cleared afterwards keeps its old length in tmux, which rewraps by that.
    const frame = `\x1b[K${lines.join("\n\x1b[K")}\x1b[J`;
    const top = this.toTop();
    if (!mayStillDraw()) return;
    this.isBelowLine = !this.line.isEmpty;
    const start = this.shown.length ? top : this.toFreshLine();
    this.shown = lines;
    this.write(start + frame);
  }

  erase(): void {
    if (!this.shown.length) return;
    const codes = `${this.toTop()}${ERASE_DOWN}`;
    this.shown = [];
    this.write(codes + this.toOpenLine());
  }

  /** Moves to an empty line, for a question. With `comesBack`, `returnToOpenLine` can continue an open line later. */
  moveToNewLine(comesBack: boolean): void {
    this.write(this.toFreshLine());
    this.isBelowLine = comesBack && !this.line.isEmpty;
    if (!this.isBelowLine) this.line.clear();
  }

  returnToOpenLine(): void {
    this.write(this.toOpenLine());
  }

  private write(codes: string): void {
    if (codes) this.output.write(codes);
  }

  private size(): { columns: number; rows: number } {
    const { columns, rows } = this.isProcess ? measureTerminal() : { columns: this.output.columns, rows: 0 };
    return { columns: columns || 80, rows: rows || 24 };
  }

  private toFreshLine(): string {
    const { knowsColumn } = this;
    this.knowsColumn = true;
    if (!this.line.isEmpty) return "\n";
    return knowsColumn || !this.output.columns ? "" : freshLine(this.size().columns);
  }

  private toOpenLine(): string {
    if (!this.isBelowLine) return "";
    this.isBelowLine = false;
    const column = this.line.column(this.size().columns);
    if (column === undefined) this.line.clear();
    return column === undefined ? "" : `${up(1)}\x1b[${column + 1}G`;
  }

  /** The codes that move to the first drawn row, allowing for lines that wrapped when the terminal was narrowed. */
  private toTop(): string {
    const { columns } = this.size();
    return `\r${up(this.shown.reduce((rows, line) => rows + Math.ceil(displayWidth(line) / columns), -1))}`;
  }
}
