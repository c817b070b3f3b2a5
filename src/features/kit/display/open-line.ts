// biome-ignore-all lint/suspicious/noControlCharactersInRegex: they are what moves a cursor
import { displayWidth } from "#platform/text";

/** A longer line is not kept, so that following it costs constant time and memory. */
const LONGEST = 2048;
const TAB_STOP = 8;
const NEWLINE = 10;

/** What has been written to a terminal since the last newline. */
export class OpenLine {
  /** Bytes, since a character may be split between two writes. Absent if there are too many. */
  private bytes: Uint8Array | undefined = new Uint8Array();

  get isEmpty(): boolean {
    return this.bytes?.length === 0;
  }

  clear(): void {
    if (!this.isEmpty) this.bytes = new Uint8Array();
  }

  add(data: string | Uint8Array): void {
    const start = (typeof data === "string" ? data.lastIndexOf("\n") : data.lastIndexOf(NEWLINE)) + 1;
    if (start) this.clear();
    if (start === data.length || !this.bytes) return;
    const isTooLong = this.bytes.length + data.length - start > LONGEST;
    this.bytes = isTooLong ? undefined : Buffer.concat([this.bytes, Buffer.from(data.slice(start))]);
  }

  /** The cursor's column, from 0, or `undefined` if the text does not determine it. */
  column(columns: number): number | undefined {
    if (!this.bytes) return undefined;
    const text = Buffer.from(this.bytes)
      .toString()
      .replace(/\x1b\[[\d;]*[mK]/g, "");
    if (/[\x00-\x08\x0b\x0c\x0e-\x1f]|\ufffd$/.test(text)) return undefined;
    const last = text.slice(text.lastIndexOf("\r") + 1);
    const width = last
      .split("\t")
      .reduce((sum, part, index) => (index ? sum + TAB_STOP - (sum % TAB_STOP) : 0) + displayWidth(part), 0);
    if (width < columns) return width;
    // Tabs and wide characters wrap unevenly, and at the very edge the cursor is in no column.
    return /^[ -~]*$/.test(last) && width % columns ? width % columns : undefined;
  }
}
