import { displayWidth } from "#platform/text";
import { truncate } from "../text/truncate.ts";

let graphemes: Intl.Segmenter | undefined;

/** As many whole characters from the end of plain text as fit a width. */
function ending(text: string, width: number): string {
  if (/^[ -~]*$/.test(text.slice(-width - 1))) return text.slice(-width);
  graphemes ??= new Intl.Segmenter();
  const segments = [...graphemes.segment(text.slice(-width * 16).toWellFormed())];
  let kept = "";
  let used = 0;
  for (const { segment } of segments.reverse()) {
    used += displayWidth(segment);
    if (used > width) break;
    kept = segment + kept;
  }
  return kept;
}

/** Cuts plain text to a width. A path or file name loses its middle, since its end is what identifies it. */
export function cutCell(text: string, width: number, mark: string): string {
  if (width < 5 || !/\/|\\(?![tnrxu])|\.[a-z]\w{0,4}$/i.test(text)) return truncate(text, width, mark);
  const name = displayWidth(text.slice(Math.max(text.lastIndexOf("/"), text.lastIndexOf("\\"), 0)));
  const end = ending(text, Math.max(name < width ? name : 0, Math.floor((2 * width) / 3)));
  return truncate(text, width - displayWidth(end), mark) + end;
}
