// Colour codes from `style` must be kept, and codes from untrusted text escaped, but in a string they look the same. So
// `style` records each text that it returns, and codes are trusted only where one of those texts appears whole.

/** Alternating text and codes. The first and last parts are text. */
export type Parts = readonly string[];

/** The texts that `style` has returned in one run, in two generations so that old ones can be dropped. */
export interface Painted {
  recent: Map<string, Parts>;
  older?: Map<string, Parts>;
  /** The characters in `recent`. */
  size: number;
  readonly lengths: Set<number>;
}

/** At least this many characters are remembered, and at most twice as many. */
const REMEMBERED = 2_000_000;
/** The most codes in one painted text. The limit keeps the search linear. */
const MOST_CODES = 256;

/** Splits text at the codes that came from `style`. Any other codes stay in the text parts. */
export function splitPainted(painted: Painted | undefined, text: string): Parts {
  if (!painted?.size || !text.includes("\x1b")) return [text];
  // biome-ignore lint/suspicious/noControlCharactersInRegex: it starts each code
  const codes = [...text.matchAll(/\x1b\[\d+m/g)].map((code) => ({
    start: code.index,
    end: code.index + code[0].length,
  }));
  const parts = [""];
  let done = 0;
  codes.forEach(({ start }, first) => {
    for (let last = Math.min(first + MOST_CODES, codes.length) - 1; last > first && start >= done; last--) {
      const end = codes[last]?.end ?? 0;
      if (!painted.lengths.has(end - start)) continue;
      const span = text.slice(start, end);
      const known = painted.recent.get(span) ?? painted.older?.get(span);
      if (!known) continue;
      parts.push(parts.pop() + text.slice(done, start), ...known.slice(1));
      done = end;
    }
  });
  parts.push(parts.pop() + text.slice(done));
  return parts;
}

/** Records that `style` made `result` by putting `text` between the codes `open` and `close`. */
export function recordPainted(painted: Painted, result: string, text: string, open: number, close: number): void {
  if (painted.recent.has(result)) return;
  const start = `\x1b[${open}m`;
  const end = `\x1b[${close}m`;
  const inner = splitPainted(painted, text).map((part, index) => (index % 2 ? part.replace(end, end + start) : part));
  if (painted.size > REMEMBERED) {
    painted.older = painted.recent;
    painted.recent = new Map();
    painted.size = 0;
  }
  painted.recent.set(result, ["", start, ...inner, end, ""]);
  painted.lengths.add(result.length);
  painted.size += result.length;
}
