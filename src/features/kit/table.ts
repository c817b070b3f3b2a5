import { displayWidth, stripAnsi } from "#platform/text";
import type { Context } from "../../core/command/context.ts";
import { colours, hasUnicode } from "../../core/text/colour.ts";
import { printable } from "../../core/text/escape.ts";
import { cutCell, truncate } from "./cut.ts";
import { safeLine } from "./safe-line.ts";
import { hasColour } from "./surroundings.ts";

/** A column of a {@link table}: a key of the rows, alone or with how to show it. */
export type TableColumn<Row> = {
  [Key in keyof Row & string]:
    | Key
    | {
        readonly key: Key;
        /** Defaults to the key in capitals: `lastSeen` is `LAST SEEN`. */
        readonly header?: string | undefined;
        /** Gives a cell's text, on a terminal and in a pipe. */
        readonly format?: ((value: Row[Key], row: Row) => string) | undefined;
      };
}[keyof Row & string];

/** What {@link table} takes. */
export interface TableOptions<Row> {
  /** The columns, from left to right. */
  readonly columns: readonly TableColumn<Row>[];
}

interface Column {
  readonly header: string;
  readonly cells: string[];
  readonly isNumeric: boolean;
}

const GAP = "  ";
/** Columns are not cut narrower than this, since less text is unreadable. */
const NARROWEST = 5;
/** Other text is cut as far as this to keep an address whole, since a cut one cannot be opened. */
const BESIDE_ADDRESS = 12;
const ADDRESS = /^[a-z][a-z\d+.-]*:\/\/\S+$/i;

/**
 * Rows as text, with no final newline. On a terminal they are aligned under a header and cut to fit. In a pipe they are
 * whole and tab-separated, with no header. Control characters in a cell are escaped, apart from colours on a
 * terminal.
 */
export function table<Row extends object>(
  context: Context,
  rows: Iterable<Row>,
  options: TableOptions<NoInfer<Row>>,
): string {
  const { stdout, env } = context;
  const all = [...rows];
  if (!all.length) return "";
  const colour = hasColour(stdout, env);
  const escaped = stdout.isTTY ? printable : escapeReversibly;
  // A pipe gets data. But if colour is forced there, the codes are the app's own and no part of the data.
  const styles = stdout.isTTY ? (colour ? "keep" : "drop") : colour ? "drop" : "escape";
  const clean = (text: string): string =>
    text.includes("\x1b") ? safeLine(context, text, styles, escaped) : escaped(text);
  const columns = options.columns.map((column) => readColumn(all, column, clean));
  if (!stdout.isTTY) return all.map((_, row) => columns.map(({ cells }) => cells[row]).join("\t")).join("\n");

  // A terminal that does not know its size reports 0.
  const room = stdout.columns || 80;
  const widths = fitWidths(columns, room);
  const overflows = totalWidth(widths) > room;
  const mark = hasUnicode(env) ? "…" : "~";
  const cut = (text: string, width: number, how: typeof cutCell): string =>
    displayWidth(text) > width ? how(stripAnsi(text), width, mark) : text;
  const line = (textOf: (column: Column) => string): string => {
    const cells = widths.map((width, index) => {
      const column = columns[index] as Column;
      return align(cut(textOf(column), width, cutCell), width, column.isNumeric);
    });
    const text = cells.join(GAP).trimEnd();
    return overflows ? cut(text, room, truncate) : text;
  };
  const header = line((column) => column.header);
  const lines = all.map((_, row) => line(({ cells }) => cells[row] as string));
  return `${colour ? colours(true).bold(header) : header}\n${lines.join("\n")}`;
}

/** Escapes text so that a script can undo it: a backslash is doubled where it would read as the start of an escape. */
function escapeReversibly(text: string): string {
  if (!text.includes("\\")) return printable(text);
  const [first = "", ...rest] = text.split("\\").map((part) => printable(part));
  const isAmbiguous = (part: string, index: number): boolean =>
    part ? /^([\\tnr]|x[\da-f]{2}|u[\da-f]{4})/.test(part) : index < rest.length - 1;
  return first + rest.map((part, index) => (isAmbiguous(part, index) ? "\\\\" : "\\") + part).join("");
}

function readColumn<Row>(rows: readonly Row[], column: TableColumn<Row>, clean: (text: string) => string): Column {
  const { key, header, format } = (typeof column === "string" ? { key: column } : column) as {
    key: keyof Row & string;
    header?: string;
    format?: (value: unknown, row: Row) => unknown;
  };
  const values: unknown[] = rows.map((row) => row[key]);
  const given = values.filter((value) => value !== undefined && value !== null);
  return {
    header: clean(header ?? key.replace(/(?<=[a-z\d])(?=[A-Z])|_/g, " ").toUpperCase()),
    cells: values.map((value, index) => clean(cellText(format ? format(value, rows[index] as Row) : value))),
    isNumeric: given.length > 0 && given.every((value) => typeof value === "number" || typeof value === "bigint"),
  };
}

function cellText(value: unknown): string {
  if (value instanceof Date) return value.toJSON() ?? "Invalid Date";
  if (Array.isArray(value)) return value.map((item) => cellText(item)).join(", ");
  if (typeof value !== "object" || value === null) return String(value ?? "");
  // A URL or an error has a text of its own.
  if (typeof value.toString === "function" && value.toString !== Object.prototype.toString) return String(value);
  return JSON.stringify(value, (_, item) => (typeof item === "bigint" ? String(item) : item));
}

function totalWidth(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);
}

/** Narrows the widest columns until the table fits. Numbers are never cut, since they would read as other numbers. */
function fitWidths(columns: readonly Column[], room: number): number[] {
  const widest = (cells: readonly string[], least: number): number =>
    cells.reduce((most, cell) => Math.max(most, displayWidth(cell)), least);
  const widths = columns.map(({ header, cells }) => Math.min(widest(cells, displayWidth(header)), room));
  const narrowest = columns.map(({ cells, isNumeric }) => (isNumeric ? widest(cells, NARROWEST) : NARROWEST));
  if (totalWidth(widths) <= room) return widths;
  const sparing = columns.map(({ cells }, index) => {
    const addresses = cells.filter((cell) => cell.includes("://") && ADDRESS.test(stripAnsi(cell)));
    return widest(addresses, Math.min(Math.max(narrowest[index] as number, BESIDE_ADDRESS), widths[index] as number));
  });
  const least = totalWidth(sparing) <= room ? sparing : narrowest;
  for (let excess = totalWidth(widths) - room; excess > 0; excess--) {
    const cuttable = widths.map((width, index) => (width > (least[index] as number) ? width : 0));
    const most = Math.max(...cuttable);
    if (!most) break;
    widths[cuttable.lastIndexOf(most)] = most - 1;
  }
  return widths;
}

function align(text: string, width: number, toRight: boolean): string {
  const padding = " ".repeat(Math.max(width - displayWidth(text), 0));
  return toRight ? padding + text : text + padding;
}
