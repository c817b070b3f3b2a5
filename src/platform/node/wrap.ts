// The libraries for this make an `Intl.Segmenter` as they load, which would add a fifth to every start on Node.

type Measure = (text: string) => number;

/** Breaks one line at spaces, and with `hard` also inside a word that is too long. A colour runs on past a break. */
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
  return lines;
}

/** A word's characters as a reader counts them, with each colour code kept whole. */
function piecesOf(word: string): string[] {
  const segmenter = new Intl.Segmenter();
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with one
  const parts = word.split(/(\x1b\[[\d;]*m)/);
  return parts.flatMap((part, index) => (index % 2 ? part : Array.from(segmenter.segment(part), (it) => it.segment)));
}
