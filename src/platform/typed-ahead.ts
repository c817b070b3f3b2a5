/** What was read from the terminal and not used yet. It has one character for each byte, so that none is changed. */
export const typedAhead: {
  bytes: string;
  /** Whether progress has been drawn since the last question. People press Enter at it to see if it is alive. */
  followsProgress?: boolean;
} = { bytes: "" };

/** Yields `typedAhead` a line at a time, as the terminal would have. Returns whether Ctrl-D ended it. */
export function* typedLines(): Generator<Uint8Array, boolean> {
  while (typedAhead.bytes) {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl-D, and the NUL that Linux turns an early one into
    const [all = "", text = "", end = ""] = /^([^\r\n\x04\0]*)(\r\n|.|$)/s.exec(typedAhead.bytes) ?? [];
    typedAhead.bytes = typedAhead.bytes.slice(all.length);
    const isLine = /[\r\n]/.test(end);
    if (!text && !isLine) return true;
    yield Buffer.from(isLine ? `${text}\n` : text, "latin1");
  }
  return false;
}
