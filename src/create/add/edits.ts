/** Replaces the text from `start` up to `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

const contextLines = 2;

export const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });

/** Edits at one place apply in the order given. */
const inOrder = (edits: Edit[]): Edit[] => edits.toSorted((a, b) => a.start - b.start);

export function applyEdits(text: string, edits: Edit[]): string {
  let result = "";
  let done = 0;
  for (const edit of inOrder(edits)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

const linesOf = (text: string): string[] => text.match(/[^\r\n]*(\r\n?|\n)|[^\r\n]+/g) ?? [];

/** The edits as the hunks of a unified diff, a line at a time. */
export function diffLines(text: string, edits: Edit[]): string[] {
  const lines = linesOf(text);
  const lineAt = (offset: number): number => text.slice(0, offset).match(/\r\n?|\n/g)?.length ?? 0;
  const hunks: { first: number; end: number; edits: Edit[] }[] = [];
  for (const edit of inOrder(edits)) {
    const first = Math.max(0, lineAt(edit.start) - contextLines);
    const end = lineAt(edit.end) + contextLines + 1;
    const last = hunks.at(-1);
    if (last && first <= last.end) Object.assign(last, { end, edits: [...last.edits, edit] });
    else hunks.push({ first, end, edits: [edit] });
  }

  let shift = 0;
  return hunks.flatMap(({ first, end, edits }) => {
    const offset = lines.slice(0, first).join("").length;
    const before = lines.slice(first, end);
    const moved = edits.map((edit) => ({ ...edit, start: edit.start - offset, end: edit.end - offset }));
    const after = linesOf(applyEdits(before.join(""), moved));
    const header = `@@ -${before.length && first + 1},${before.length} +${first + shift + 1},${after.length} @@`;
    shift += after.length - before.length;
    return [header, ...markLines(before, after).flatMap(withoutLineEnd)];
  });
}

function withoutLineEnd(line: string): string[] {
  return /[\r\n]$/.test(line) ? [line.replace(/[\r\n]+$/, "")] : [line, "\\ No newline at end of file"];
}

/** An edit adds or rewrites lines but moves none, so a line that comes again later was kept. */
function markLines(before: string[], after: string[]): string[] {
  const marked: string[] = [];
  let next = 0;
  for (const line of before) {
    const kept = after.indexOf(line, next);
    if (kept < 0) marked.push(`-${line}`);
    else {
      marked.push(...after.slice(next, kept).map((added) => `+${added}`), ` ${line}`);
      next = kept + 1;
    }
  }
  return [...marked, ...after.slice(next).map((added) => `+${added}`)];
}
