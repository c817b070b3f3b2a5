import { type Split, splitWords } from "../../text/words.ts";

/** Bash's own value of `COMP_WORDBREAKS`. */
export const DEFAULT_BREAKS = " \t\n\"'@><=;|&(:";

/** A backslash and what it escapes, or quoted text. */
const QUOTED = /\\.|'[^']*'?|"(?:\\.|[^"\\])*"?/g;

/** A line up to the cursor, as the program would get it. */
export interface BashLine {
  /** The words after the program's name. In a redirection, only its file name. */
  readonly words: string[];
  readonly redirected: boolean;
  /** The quote that is open at the cursor, or `""`. */
  readonly quote: string;
}

export function readLine(line: string): BashLine {
  const split = splitWords(line);
  if (split.lastStart === line.length) {
    split.words.push("");
    split.starts.push(line.length);
  }
  const isPlain = !line.includes(">") && !line.includes("<") && !line.includes("(") && !line.includes("`");
  const { words, redirected } = isPlain ? { words: split.words, redirected: false } : withoutSyntax(line, split);
  return { words: words.slice(1), redirected, quote: split.unclosed === "\\" ? "" : (split.unclosed ?? "") };
}

/** Drops redirections, and keeps a command substitution as one word, unevaluated. */
function withoutSyntax(line: string, split: Split): { words: string[]; redirected: boolean } {
  const words: string[] = [];
  let depth = 0;
  let inBackticks = false;
  let isTarget = false;
  for (const [index, word] of split.words.entries()) {
    const typed = line.slice(split.starts[index], split.starts[index + 1]);
    const operator = depth || inBackticks ? undefined : /^(\d*|&)(<+|>+)[&|]?(?!\()/.exec(typed)?.[0];
    if (index === split.words.length - 1 && (operator || isTarget)) {
      return { words: ["", word.slice(operator?.length)], redirected: true };
    }
    if (depth || inBackticks) words.push(`${words.pop()} ${word}`);
    else if (!operator && !isTarget) words.push(word);
    isTarget = word === operator;
    for (const character of typed.replace(QUOTED, "")) {
      if (character === "`") inBackticks = !inBackticks;
      else if (character === "(") depth++;
      else if (character === ")" && depth) depth--;
    }
  }
  return { words, redirected: false };
}

/** Puts a space before a redirection that touches the word before it, as in `build>log`. */
export function spaceRedirections(line: string): string {
  if (!line.includes(">") && !line.includes("<")) return line;
  const pattern = new RegExp(`${QUOTED.source}|\\s(?:\\d+|&)?[<>]+|(&?[<>]+)`, "g");
  return line.replace(pattern, (text, touching) => (touching ? ` ${text}` : text));
}

/** The end of the line that readline replaces: what follows an open quote, or else the last word break. */
export function replacedText(line: string, breaks: string): string {
  let start = 0;
  let quote = "";
  let quoteStart = 0;
  for (let at = 0; at < line.length; at++) {
    const character = line[at] as string;
    if (character === "\\" && quote !== "'") at++;
    else if (quote) quote = character === quote ? "" : quote;
    else if (character === "'" || character === '"') [quote, quoteStart] = [character, at + 1];
    // Readline keeps these two in the word, for host names and variables.
    else if (breaks.includes(character)) start = character === "@" || character === "$" ? at : at + 1;
  }
  return line.slice(quote ? quoteStart : start);
}
