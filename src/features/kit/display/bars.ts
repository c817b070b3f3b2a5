import { displayWidth } from "#platform/text";
import { clip } from "../../../core/text/clip.ts";
import { colours } from "../../../core/text/colour.ts";
import { amountText, durationText, rateText } from "./amounts.ts";

/** The time between two frames. */
export const FRAME_MS = 80;

/** One task, as it is drawn. */
export interface Bar {
  /** Plain text on one line. */
  readonly title: string;
  readonly done: number;
  readonly total: number | undefined;
  readonly unit: string | undefined;
  readonly startedAt: number;
  readonly colour: boolean;
  readonly unicode: boolean;
  /** The amount done per second, or `undefined` until there is enough to measure. */
  rate(now: number): number | undefined;
  /** Whether its run has been stopped or has ended. */
  isOver(): boolean;
}

/** A figure beside a bar. `room` is the width reserved for it, so that the columns do not shift as it changes. */
interface Figure {
  readonly text: string;
  readonly room: number;
}

type Figures = Record<"amount" | "percent" | "rate" | "left", Figure>;

/** The figures to show, from a wide terminal to a narrow one. */
const LAYOUTS: readonly (readonly (keyof Figures)[])[] = [
  ["amount", "rate", "left"],
  ["amount", "left"],
  ["percent", "left"],
  ["percent"],
];
/** The columns before a title. */
const LEAD = 3;
const BAR = { least: 7, usual: 16, most: 30 };
/** Figures are dropped before a title is cut shorter than this. */
const TITLE_ROOM = 12;

const painted = (bar: Bar, style: "magenta" | "dim", text: string): string =>
  bar.colour && text ? colours(true)[style](text) : text;

function fractionOf({ done, total }: Bar): number {
  return total ? Math.min(done / total, 1) : 1;
}

function figuresOf(bar: Bar, now: number): Figures {
  const { done, total = 0, unit } = bar;
  const rate = bar.rate(now);
  const amount = amountText(done, total, unit);
  return {
    amount: { text: amount, room: displayWidth(amountText(Math.max(done, total), total, unit)) },
    percent: { text: `${Math.floor(100 * fractionOf(bar))}%`, room: 4 },
    rate: { text: rate === undefined ? "" : rateText(rate, unit), room: unit === "bytes" ? 10 : 8 },
    left: { text: rate && done < total ? `${durationText(Math.ceil((total - done) / rate))} left` : "", room: 8 },
  };
}

/** A title cut to a width. It loses its middle, since it may be a path, whose start and end both matter. */
function cutTitle({ title, unicode }: Bar, width: number): string {
  if (displayWidth(title) <= width) return title;
  const dots = unicode ? "…" : "...";
  if (width < 8) return clip(title, width);
  const end = clip(title, Math.floor((width - dots.length) / 2), "end");
  return clip(title, width - dots.length - displayWidth(end)) + dots + end;
}

/** Clack's spinner, with the gap of its rail. */
function spinner(bar: Bar, now: number): string {
  const frames = bar.unicode ? "◒◐◓◑" : "|/-\\";
  return `${painted(bar, "magenta", frames.charAt(Math.floor(now / FRAME_MS) % frames.length))}  `;
}

function spinnerLine(bar: Bar, width: number, now: number): string {
  const seconds = Math.floor((now - bar.startedAt) / 1000);
  const notes = [bar.done ? amountText(bar.done, undefined, bar.unit) : "", seconds > 1 ? durationText(seconds) : ""];
  const wanted = notes.map((note) => note && `  ${note}`).join("");
  const note = LEAD + Math.min(displayWidth(bar.title), TITLE_ROOM) + displayWidth(wanted) <= width ? wanted : "";
  return `${spinner(bar, now)}${cutTitle(bar, width - LEAD - displayWidth(note))}${painted(bar, "dim", note)}`.trimEnd();
}

function meter(bar: Bar, width: number): string {
  const full = Math.floor(width * fractionOf(bar));
  const [filled, empty] = bar.unicode ? ["━", "─"] : ["=", "-"];
  return painted(bar, "magenta", filled.repeat(full)) + painted(bar, "dim", empty.repeat(width - full));
}

const gap = (text: string, room: number): string => " ".repeat(Math.max(room - displayWidth(text), 0));

/** Lays out the tasks that have a total in shared columns. Gives nothing if there is no room for a bar. */
function barsWithTotals(bars: readonly Bar[], width: number, now: number): Map<Bar, string> | undefined {
  const figures = bars.map((bar) => figuresOf(bar, now));
  const roomOf = (name: keyof Figures): number =>
    Math.max(...figures.map(({ [name]: { text, room } }) => Math.max(displayWidth(text), room)));
  const rest = (names: readonly (keyof Figures)[], space: number): number =>
    names.reduce((left, name) => left - roomOf(name) - space, width - LEAD - space);
  const longest = Math.max(...bars.map(({ title }) => displayWidth(title)));
  const space = width < 60 ? 1 : 2;
  const names = LAYOUTS.find((one) => rest(one, space) >= Math.min(longest, TITLE_ROOM) + BAR.least);
  if (!names) return undefined;

  const room = rest(names, space);
  const titleWidth = Math.min(longest, Math.max(room - BAR.usual, TITLE_ROOM));
  const trackWidth = Math.min(room - titleWidth, BAR.most);
  const lineOf = (bar: Bar, own: Figures): string => {
    const title = cutTitle(bar, titleWidth);
    const [first = "", ...others] = names.map((name) =>
      name === "left" ? own[name].text : gap(own[name].text, roomOf(name)) + own[name].text,
    );
    const lead = `${spinner(bar, now)}${title}${gap(title, titleWidth)}`;
    const notes = painted(bar, "dim", ["", ...others].join(" ".repeat(space)).trimEnd());
    return [lead, meter(bar, trackWidth), first].join(" ".repeat(space)) + notes;
  };
  return new Map(bars.map((bar, index) => [bar, lineOf(bar, figures[index] as Figures)]));
}

/** The lines for some tasks, oldest first, within a width and a height. */
export function barLines(all: ReadonlySet<Bar>, columns: number, height: number, now: number): string[] {
  const width = Math.max(columns, 1);
  const count = all.size > height ? Math.max(height - 1, 1) : all.size;
  const bars: Bar[] = [];
  for (const bar of all) if (bars.push(bar) === count) break;
  const measured = bars.filter(({ total }) => total !== undefined);
  const drawn = measured.length ? barsWithTotals(measured, width, now) : undefined;
  const lines = bars.map((bar) => drawn?.get(bar) ?? spinnerLine(bar, width, now));
  if (count < all.size && height > 1)
    lines.push(painted(bars[0] as Bar, "dim", clip(`  and ${all.size - count} more`, width)));
  return lines;
}
