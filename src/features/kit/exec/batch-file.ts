// Windows runs a `.cmd` or `.bat` file through `cmd.exe`, which reads the command line as code.

/** `cmd.exe` takes no longer line, and the file still has to add its own words to the arguments. */
const LONGEST_LINE = 8000;

/**
 * Holds a `%`. No escape keeps `cmd.exe` from expanding `%NAME%`, but what it has expanded it does not read again.
 */
export const PERCENT_VARIABLE = "CHEER_PERCENT";

export function isBatchFile(path: string): boolean {
  // Windows ignores dots and spaces at the end of a name.
  return /\.(cmd|bat)[. ]*$/i.test(path);
}

/** Why these words cannot reach a batch file as they are, if they cannot. */
export function batchFileFault(words: readonly string[]): string | undefined {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl-Z ends a line for cmd.exe too
  if (words.some((word) => /[\r\n\x1a]/.test(word))) return "cmd.exe cannot pass on an argument with a line break";
  const isTooLong = batchFileArguments(words).join(" ").length > LONGEST_LINE;
  return isTooLong ? `cmd.exe takes at most ${LONGEST_LINE} characters of arguments` : undefined;
}

/** Inside quotes only `%` and `"` mean anything. A doubled quote keeps `cmd.exe` inside them each time it reads the line. */
function quoted(word: string): string {
  if (/^[\w+./:@\\-]+$/.test(word)) return word;
  // The program at the end of it reads backslashes before a quote as escapes.
  const escaped = word.replace(/\\+/g, (run, at) => ((word[at + run.length] ?? '"') === '"' ? run + run : run));
  return `"${escaped.replaceAll('"', '""').replaceAll("%", `%${PERCENT_VARIABLE}%`)}"`;
}

/** The arguments, to be passed verbatim, that make `cmd.exe` run a file with its words. */
export function batchFileArguments(words: readonly string[]): string[] {
  return ["/d", "/e:on", "/v:off", "/s", "/c", `"${words.map((word) => quoted(word)).join(" ")}"`];
}
