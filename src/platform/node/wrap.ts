// The libraries for this make an `Intl.Segmenter` as they load, which would add a fifth to every start on Node.

type Measure = (text: string) => number;

// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with one
const COLOUR_CODE = /(\x1b\[[\d;]*m)/;
const SLICE_LENGTH = 256;

/** Breaks one line at spaces, and with `hard` also inside a word that is too long. */
export function breakLines(text: string, width: number, hard: boolean, widthOf: Measure): string[] {
  const lines: string[] = [];
  let line = "";
  let used = 0;
  const endLine = (): void => {
    lines.push(line.trimEnd());
    line = "";
    used = 0;
  };
  for (const word of text.split(" ")) {
    const size = widthOf(word);
    if (used > 0) {
      line += " ";
      used++;
    }
    const isCut = hard && size > width;
    // A word that is cut starts on a new line only if it then takes fewer lines.
    const fits = isCut ? Math.ceil((used + size) / width) <= Math.ceil(size / width) : used + size <= width;
    if (used > 0 && size > 0 && !fits) endLine();
    for (const piece of isCut ? piecesOf(word) : [word]) {
      const columns = isCut ? widthOf(piece) : size;
      if (isCut && used > 0 && used + columns > width) endLine();
      line += piece;
      used += columns;
    }
  }
  endLine();
  return text.includes("\x1b") ? withOwnStyles(lines) : lines;
}

/** A word's characters as a reader counts them, with each colour code kept whole. */
function piecesOf(word: string): string[] {
  return word.split(COLOUR_CODE).flatMap((part, index) => (index % 2 ? part : graphemesOf(part)));
}

let segmenter: Intl.Segmenter | undefined;

/** On Node 20 each step of the segmenter copies its whole text, so it gets a slice at a time. */
function graphemesOf(text: string): string[] {
  segmenter ??= new Intl.Segmenter();
  const graphemes: string[] = [];
  for (let start = 0; start < text.length; ) {
    // A slice does not end inside a surrogate pair.
    const end = start + SLICE_LENGTH + ((text.codePointAt(start + SLICE_LENGTH - 1) ?? 0) > 0xffff ? 1 : 0);
    const found = Array.from(segmenter.segment(text.slice(start, end)), (it) => it.segment);
    // The last one may go on in the next slice.
    if (end < text.length && found.length > 1) found.pop();
    graphemes.push(...found);
    start += found.join("").length;
  }
  return graphemes;
}

/** Ends the open styles with each line and opens them on the next, as Bun does, so that no indent is underlined. */
function withOwnStyles(lines: string[]): string[] {
  // The parameter that opened each style, and the one that ends it.
  const open = new Map<string, number>();
  return lines.map((line, index) => {
    const start = codesOf(open.keys());
    for (const code of line.split(COLOUR_CODE).filter((_, place) => place % 2)) {
      for (const parameter of code.match(/[34]8;(?:5|2;\d+;\d+);\d+|\d+/g) ?? ["0"]) {
        const number = Number.parseInt(parameter, 10);
        const end = endOf(number);
        // A colour replaces the one before it, but text can be both bold and dim.
        const ended = end === 39 || end === 49 ? end : number;
        for (const [opener, itsEnd] of open) if (number === 0 || itsEnd === ended) open.delete(opener);
        if (end) open.set(parameter, end);
      }
    }
    return start + line + (index < lines.length - 1 ? codesOf(new Set(open.values())) : "");
  });
}

function codesOf(parameters: Iterable<string | number>): string {
  return Array.from(parameters, (parameter) => `\x1b[${parameter}m`).join("");
}

/** The parameter that ends a style, if `number` opens one. */
function endOf(number: number): number | undefined {
  if (number >= 1 && number <= 9) return number === 1 ? 22 : number === 6 ? 25 : number + 20;
  if ((number >= 30 && number <= 38) || (number >= 90 && number <= 97)) return 39;
  return (number >= 40 && number <= 48) || (number >= 100 && number <= 107) ? 49 : undefined;
}
