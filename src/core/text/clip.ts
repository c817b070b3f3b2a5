import { displayWidth } from "#platform/text";

let graphemes: Intl.Segmenter | undefined;

/** As many whole characters from one end of plain text as fit a width. */
export function clip(text: string, width: number, side: "start" | "end" = "start"): string {
  if (width < 1) return "";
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
