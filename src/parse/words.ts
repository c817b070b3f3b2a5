/** Text split into words as a shell would. */
export interface Split {
  readonly words: string[];
  /** Where the last word starts if the text ends inside it; else the length of the text. */
  readonly lastStart: number;
  /** The quote, or the backslash, that is still open at the end. */
  readonly unclosed: "'" | '"' | "\\" | undefined;
}

/** Splits at spaces, with a POSIX shell's quotes and backslashes. Nothing is expanded. */
export function splitWords(text: string): Split {
  const words: string[] = [];
  let word: string | undefined;
  let start = 0;
  let quote: "'" | '"' | undefined;
  let dangling = false;

  for (let at = 0; at < text.length; at++) {
    const character = text[at] as string;
    if (!quote && " \t\r\n".includes(character)) {
      if (word !== undefined) words.push(word);
      word = undefined;
      continue;
    }
    if (word === undefined) start = at;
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
    lastStart: word === undefined ? text.length : start,
    unclosed: quote ?? (dangling ? "\\" : undefined),
  };
}
