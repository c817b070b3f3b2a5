import { displayWidth } from "#platform/text";

let graphemes: Intl.Segmenter | undefined;

/** As many whole characters from one end of plain text as fit a width. */
function take(text: string, width: number, side: "start" | "end"): string {
  const slice = (length: number): string => (side === "start" ? text.slice(0, length) : text.slice(-length));
  // The character after the cut is checked too, since it could be a mark that belongs to the last one.
  if (/^[ -~]*$/.test(slice(width + 1))) return slice(width);
  graphemes ??= new Intl.Segmenter();
  // Each step of the segmenter may take time in proportion to its whole text, so it gets only what could fit.
  const segments = [...graphemes.segment(slice((width + 1) * 16).toWellFormed())];
  let kept = "";
  let used = 0;
  for (const { segment } of side === "start" ? segments : segments.reverse()) {
    used += displayWidth(segment);
    if (used > width) break;
    kept = side === "start" ? kept + segment : segment + kept;
  }
  return kept;
}

/** Cuts plain text to a display width, and ends it with `mark`, which is one column wide. */
export function truncate(text: string, width: number, mark: string): string {
  return displayWidth(text) <= width ? text : take(text, width - 1, "start") + mark;
}

/** Cuts plain text to a width. A path or file name loses its middle, since its end is what identifies it. */
export function cutCell(text: string, width: number, mark: string): string {
  if (width < 5 || !/\/|\\(?![tnrxu])|\.[a-z]\w{0,4}$/i.test(text)) return truncate(text, width, mark);
  const name = displayWidth(text.slice(Math.max(text.lastIndexOf("/"), text.lastIndexOf("\\"), 0)));
  const end = take(text, Math.max(name < width ? name : 0, Math.floor((2 * width) / 3)), "end");
  return truncate(text, width - displayWidth(end), mark) + end;
}
