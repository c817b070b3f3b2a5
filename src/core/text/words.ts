/** Text split into words as a shell would. */
export interface Split {
  readonly words: string[];
  /** Where each word starts in the text. */
  readonly starts: number[];
  /** Where the last word starts if the text ends inside it; else the length of the text. */
  readonly lastStart: number;
  /** The quote, or the backslash, that is still open at the end. */
  readonly unclosed: "'" | '"' | "\\" | undefined;
}

/** Splits at spaces, with a POSIX shell's quotes and backslashes. Nothing is expanded. */
export function splitWords(text: string): Split {
  const words: string[] = [];
  const starts: number[] = [];
  let word: string | undefined;
  let quote: "'" | '"' | undefined;
  let dangling = false;

  for (let at = 0; at < text.length; at++) {
    const character = text[at] as string;
    if (!quote && " \t\r\n".includes(character)) {
      if (word !== undefined) words.push(word);
      word = undefined;
      continue;
    }
    if (word === undefined) starts.push(at);
    word ??= "";
    const next = text[at + 1];
    if (character === quote) quote = undefined;
    else if (!quote && (character === "'" || character === '"')) quote = character;
    else if (character !== "\\" || quote === "'") word += character;
    else if (next === undefined) dangling = true;
    else if (quote && !'"\\$`'.includes(next)) word += character;
    else word += text[++at];
  }
  if (word !== undefined) words.push(word);
  return {
    words,
    starts,
    lastStart: word === undefined ? text.length : (starts[starts.length - 1] as number),
    unclosed: quote ?? (dangling ? "\\" : undefined),
  };
}
