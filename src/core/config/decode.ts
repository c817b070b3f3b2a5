import { invalidConfig } from "./refuse.ts";

const SAVE_AS_UTF8 = "save it as UTF-8";

/** Goes by the byte-order mark, or else by the zero bytes that an ASCII character has in a wide encoding. */
function encodingOf([a, b, c, d]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be" {
  if (a === 0 && b === 0) return "utf-32be";
  if (c === 0 && d === 0 && (b === 0 || (a === 0xff && b === 0xfe))) return "utf-32le";
  if (a === 0 || (a === 0xfe && b === 0xff)) return "utf-16be";
  return b === 0 || (a === 0xff && b === 0xfe) ? "utf-16le" : "utf-8";
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, littleEndian));
  return text;
}

/** A file's text with LF line ends, however it was saved. An old code page is refused, since it could be any. */
export function decode(path: string, bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = encoding.startsWith("utf-32")
      ? decodeUtf32(bytes, encoding === "utf-32le")
      : new TextDecoder(encoding as "utf-8", { fatal: true }).decode(bytes);
  } catch {
    const before = new TextDecoder().decode(bytes).split("\ufffd", 1)[0] as string;
    const where = encoding === "utf-8" ? `line ${before.split("\n").length}` : "it";
    throw invalidConfig(
      path,
      `${where} is not valid ${encoding.toUpperCase()}, so its encoding is unknown`,
      SAVE_AS_UTF8,
    );
  }
  if (text.includes("\0")) throw invalidConfig(path, "it has zero bytes, so its encoding is unknown", SAVE_AS_UTF8);
  // Old Windows tools end a file with Ctrl-Z.
  return text
    .replace(/^\ufeff+/, "")
    .replace(/\r\r?\n?/g, (end) => (end === "\r\r" ? "\n\n" : "\n"))
    .replace(/\cZ$/, "");
}
