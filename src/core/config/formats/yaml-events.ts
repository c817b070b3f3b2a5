// The parser keeps strictly to the specification, and people write three things that most others accept: a raw escape
// code, `delimiter: ,`, and a closing bracket in the column of its key. So it is given a copy without those, and values
// are cut from the real text.
import { EVENT_SCALAR, type Event, parseEvents, YAMLException } from "js-yaml";
import { MAX_DEPTH } from "../limits.ts";
import { explain } from "./yaml-errors.ts";

const STAND_IN = "\ufffd";

/** The events of a text, with offsets into it. */
export function eventsOf(text: string): Event[] {
  const printable = text.replace(/[^\t\n -~\xa0-\ufffd]/g, STAND_IN);
  let result = parseLeniently(printable);
  if (result instanceof YAMLException && text[result.mark?.position ?? -1] === ",") {
    result = parseLeniently(printable.replace(/^( *(?:- +)*(?:-|[\w.-]+:) +),/gm, `$1${STAND_IN}`));
  }
  if (result instanceof YAMLException) throw explain(result, text);
  return result;
}

/** Spaces to put in before an offset. */
interface Indent {
  readonly offset: number;
  readonly width: number;
}

function parseLeniently(text: string): Event[] | YAMLException {
  const strict = parseIndented(text, []);
  if (!(strict instanceof YAMLException) || !strict.reason.includes("deficient")) return strict;
  const indents = closingLines(text);
  const trial = parseIndented(text, indents);
  if (trial instanceof YAMLException) return trial;
  // A bracket that turns out to be part of a text must stay where it was.
  const scalars = trial.filter((event) => event.type === EVENT_SCALAR);
  let next = 0;
  const outside = indents.filter(({ offset }) => {
    while ((scalars[next]?.valueEnd ?? Infinity) <= offset) next++;
    return (scalars[next]?.valueStart ?? Infinity) > offset;
  });
  return outside.length === indents.length ? trial : parseIndented(text, outside);
}

/** Moves each line that starts with a closing bracket past the end of the line above. */
function closingLines(text: string): Indent[] {
  const indents: Indent[] = [];
  let offset = 0;
  let above = "";
  for (const line of text.split("\n")) {
    // The first line of a block of text sets the indentation of the rest.
    if (/^ *[\]}]/.test(line) && !/ [|>][-+]?$/.test(above)) indents.push({ offset, width: above.length + 1 });
    offset += line.length + 1;
    above = line;
  }
  return indents;
}

const OFFSETS = ["valueStart", "valueEnd", "anchorStart", "anchorEnd", "tagStart", "tagEnd"] as const;

function parseIndented(text: string, indents: readonly Indent[]): Event[] | YAMLException {
  let copy = "";
  let done = 0;
  /** Where each run of spaces starts in the copy. */
  const starts = indents.map(({ offset, width }) => {
    copy += text.slice(done, offset) + " ".repeat(width);
    done = offset;
    return copy.length - width;
  });
  const inText = (position: number): number => {
    const index = countUpTo(starts, position) - 1;
    const indent = indents[index];
    return indent ? indent.offset + Math.max(0, position - (starts[index] as number) - indent.width) : position;
  };
  try {
    const events = parseEvents(copy + text.slice(done), { maxDepth: 2 * MAX_DEPTH });
    for (const event of indents.length ? (events as Partial<Record<(typeof OFFSETS)[number], number>>[]) : []) {
      for (const key of OFFSETS) if (event[key] !== undefined) event[key] = inText(event[key]);
    }
    return events;
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    if (error.mark) error.mark.position = inText(error.mark.position);
    return error;
  }
}

/** How many numbers of a sorted list are at most the limit. */
function countUpTo(sorted: readonly number[], limit: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as number) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
