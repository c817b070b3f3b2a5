import { displayWidth } from "#platform/text";
import { clip } from "../../core/text/clip.ts";

/** Cuts plain text to a display width, and ends it with `mark`, which is one column wide. */
export function truncate(text: string, width: number, mark: string): string {
  return displayWidth(text) <= width ? text : clip(text, width - 1) + mark;
}

/** Cuts plain text to a width. A path or file name loses its middle, since its end is what identifies it. */
export function cutCell(text: string, width: number, mark: string): string {
  if (width < 5 || !/\/|\\(?![tnrxu])|\.[a-z]\w{0,4}$/i.test(text)) return truncate(text, width, mark);
  const name = displayWidth(text.slice(Math.max(text.lastIndexOf("/"), text.lastIndexOf("\\"), 0)));
  const end = clip(text, Math.max(name < width ? name : 0, Math.floor((2 * width) / 3)), "end");
  return truncate(text, width - displayWidth(end), mark) + end;
}
