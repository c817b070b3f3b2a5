/** Whether a candidate is worth offering for what was typed. */
export type Matcher = (value: string, typed: string) => boolean;

/** Normalises text for comparison, as by folding its case. */
export type Fold = (text: string) => string;

export const keepCase: Fold = (text) => text;

export const ignoreCase: Fold = (text) => text.toLowerCase();

/** Also treats `-` and `_` as the same. */
export const ignoreCaseAndDashes: Fold = (text) => ignoreCase(text).replaceAll("_", "-");

export function byPrefix(fold: Fold): Matcher {
  return (value, typed) => fold(value).startsWith(fold(typed));
}

export function bySubstring(fold: Fold): Matcher {
  return (value, typed) => fold(value).includes(fold(typed));
}

/** Fuzzy matching: the typed characters come in order, with any others between them. */
export function bySubsequence(fold: Fold): Matcher {
  return (value, typed) => {
    const text = fold(value);
    let from = 0;
    for (const character of fold(typed)) {
      from = text.indexOf(character, from) + 1;
      if (!from) return false;
    }
    return true;
  };
}

export const matchesExactly: Matcher = byPrefix(keepCase);

/** Accepts everything that any shell's matching would, except corrections of typos. */
export const matchesLoosely: Matcher = bySubsequence(ignoreCaseAndDashes);
