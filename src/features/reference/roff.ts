import { printable, prose } from "../../core/text/escape.ts";

/** The characters that roff would act on, or set as their typographic look-alikes. */
const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  "`": "\\(ga",
  '"': "\\(dq",
  "^": "\\(ha",
  "~": "\\(ti",
};

/** The longest source line that `mandoc -T lint` takes without a remark. */
const LINE_LENGTH = 78;

/** Escapes text for use anywhere within one line, including a macro's quoted argument. */
export function inline(text: string): string {
  return printable(text.replaceAll("\t", "    ")).replace(/[\\'`"^~-]|[^ -~]/gu, (character) => {
    const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    return ESCAPES[character] ?? `\\[u${code}]`;
  });
}

/** Keeps a line that starts with a full stop from being read as a request. */
function guard(line: string): string {
  return line.startsWith(".") ? `\\&${line}` : line;
}

/** One line of text, wrapped in the roff source. The formatter joins the pieces again. */
export function filled(line: string): string[] {
  const [, indent = "", words = ""] = /^( *)(.*)$/.exec(inline(line).trimEnd()) ?? [];
  const lines: string[] = [];
  // A run of spaces lines up a column, unless it only ends a sentence.
  const aligned = words.replace(/(?<![.!? ]) {2,}| {3,}/g, (run) => `${"\\0".repeat(run.length - 1)} `);
  for (const word of aligned.split(/ +/)) {
    const last = lines.at(-1);
    if (last === undefined) lines.push("\\0".repeat(indent.length) + word);
    else if (last.length + 1 + word.length > LINE_LENGTH) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines.map(guard);
}

/** An author's text with its line breaks kept, and `macro` between its paragraphs. */
export function paragraphs(text: string, macro: ".PP" | ".IP"): string[] {
  const source = prose(text).trim();
  if (!source) return [];
  const lines = (paragraph: string): string[] => paragraph.split("\n").flatMap((line) => [".br", ...filled(line)]);
  return source
    .split(/\n\s*\n/)
    .flatMap((paragraph) => [macro, ...lines(paragraph).slice(1)])
    .slice(1);
}

/** Lines that are shown exactly as they are. */
export function verbatim(text: string): string[] {
  const lines = prose(text).split("\n");
  return [".nf", ...lines.map((line) => guard(inline(line).trimEnd()) || "\\&"), ".fi"];
}
