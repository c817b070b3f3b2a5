/** An SPDX licence expression. */
export type License = { name: string; exception?: string } | { operator: "OR" | "AND"; parts: License[] };

/** What npm and its users write for a program that has no public licence. */
export function isProprietary(text: string): boolean {
  return /^(unlicensed|proprietary|private|commercial)$/i.test(text);
}

export function isPublicDomain(text: string): boolean {
  return /^public[ -]domain$/i.test(text);
}

/** Reads an expression. Gives `undefined` for other text, and for a licence that is not on SPDX's list by its form. */
export function parseLicense(text: string): License | undefined {
  if (text.length > 1000 || isProprietary(text) || /LicenseRef-/i.test(text)) return undefined;
  const words = text.match(/[()]|[^\s()]+/g) ?? [];
  const take = (word: string): boolean => words[0]?.toUpperCase() === word && !!words.shift();
  const takeName = (): string | undefined => (/^[\w.-]+\+?$/.test(words[0] ?? "") ? words.shift() : undefined);

  function list(operator: "OR" | "AND"): License | undefined {
    const parts: License[] = [];
    do {
      const part = operator === "OR" ? list("AND") : single();
      if (!part) return undefined;
      parts.push(part);
    } while (take(operator));
    return parts.length > 1 ? { operator, parts } : parts[0];
  }

  function single(): License | undefined {
    if (take("(")) {
      const inner = list("OR");
      return take(")") ? inner : undefined;
    }
    const name = takeName();
    if (!name || !take("WITH")) return name ? { name: currentName(name) } : undefined;
    const exception = takeName();
    return exception ? { name: currentName(name), exception } : undefined;
  }

  const license = list("OR");
  return words.length === 0 ? license : undefined;
}

/** SPDX has replaced names such as `GPL-3.0`, which many packages still have. */
function currentName(name: string): string {
  return name.replace(/^((?:[AL]?GPL|GFDL)-\d\.\d)(\+?)$/, (_, stem, plus) => `${stem}-${plus ? "or-later" : "only"}`);
}
