// Project files as editors save them. Windows PowerShell's `>` writes UTF-16.

/** The name of a file's encoding if that is a wide one, by its byte-order mark or the zero bytes of ASCII in it. */
function wideEncodingOf([a, b, c, d]: Uint8Array): "UTF-16" | "UTF-32" | undefined {
  const hasMark = (a === 0xff && b === 0xfe) || (a === 0xfe && b === 0xff);
  if (!hasMark && a !== 0 && b !== 0) return undefined;
  return (a === 0 && b === 0) || (c === 0 && d === 0) ? "UTF-32" : "UTF-16";
}

/** A file's text, to be read and not written back. It has no byte-order mark. */
export function savedText(bytes: Uint8Array): string {
  const encoding = wideEncodingOf(bytes);
  const isBigEndian = bytes[0] === 0 || bytes[0] === 0xfe;
  if (encoding !== "UTF-32")
    return new TextDecoder((encoding ? `utf-16${isBigEndian ? "be" : "le"}` : "utf-8") as "utf-8").decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4)
    text += String.fromCodePoint(Math.min(view.getUint32(at, !isBigEndian), 0x10ffff));
  return text.replace(/^\uFEFF/, "");
}

/** Why a file cannot be edited as text, as in "is UTF-16, not UTF-8". Writing it back would change other bytes. */
export function encodingFault(bytes: Buffer): string | undefined {
  const encoding = wideEncodingOf(bytes);
  if (encoding) return `is ${encoding}, not UTF-8`;
  return bytes.equals(Buffer.from(bytes.toString())) ? undefined : "is not UTF-8";
}
