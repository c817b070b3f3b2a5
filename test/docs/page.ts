/**
 * The fenced blocks of a page, each with the `heading` of its section.
 * One whose first line is a comment with a file's name has that as its `file`.
 */
export function blocksOf(text) {
  let heading = "";
  return [...text.matchAll(/^```(\w+)\n(.*?)^```$|^## ([^\n]*)/gms)].flatMap(([, language, code, title]) => {
    if (title) {
      heading = title;
      return [];
    }
    const file = language === "console" ? undefined : /^(?:\/\/|#) ([\w./-]+\.\w+)\n/.exec(code)?.[1];
    // JSON has no comments, so the line that names such a file is not part of it.
    return { heading, language, file, code: file?.endsWith(".json") ? code.replace(/^.*\n/, "") : code };
  });
}
