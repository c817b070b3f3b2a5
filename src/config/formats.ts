/** A format's name and parser. A file with nothing in it parses to `undefined` or `null`. */
export interface Format {
  readonly name: string;
  parse(text: string): unknown;
  /** Rewrites a valid file so that each number and date parses as a string: `SPELT`, then the way it is written. */
  spell(text: string): string;
}

/** A private-use character, so that no real text starts with it. */
export const SPELT = "\ue000";

/** Quotes what the pattern's group matches. Its other branches pass over strings and comments. */
function quoting(pattern: RegExp): Format["spell"] {
  return (text) => text.replace(pattern, (match, literal) => (literal ? `"${SPELT}${literal}"` : match));
}

const TOML: Format = {
  name: "TOML",
  parse: (text) => Bun.TOML.parse(text),
  spell: quoting(
    /"""[^\\]*?(?:\\.[^\\]*?)*?"{3,5}|'''.*?'{3,5}|"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'|#[^\n]*|(?<![\w.-])([-+]?\d[\w.:+-]*(?: \d\d:[\w.:+-]*)?)/gs,
  ),
};

const JSONC: Format = {
  name: "JSON",
  parse(text: string): unknown {
    if (/^\s*$/.test(text.replace(/\/\/.*|\/\*[\s\S]*?(\*\/|$)/g, (comment, end) => (end === "" ? comment : "")))) {
      return undefined;
    }
    // The first alone would ignore text after the value and read 010 as 8; the second alone allows more than JSON.
    Bun.JSONC.parse(text);
    return Bun.JSON5.parse(text);
  },
  spell: quoting(/"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'|\/\/[^\n]*|\/\*.*?\*\/|(-?\.?\d[\w.+-]*)/gs),
};

const YAML: Format = {
  name: "YAML",
  parse(text: string): unknown {
    const data = Bun.YAML.parse(text);
    // Several documents come as a list, and a stray `---` at the end makes an empty one.
    const documents =
      Array.isArray(data) && data.length > 1 && /^---/m.test(text) ? data.filter((item) => item !== null) : [data];
    return documents.length > 1 ? documents : documents[0];
  },
  // A letter in front makes any YAML word a string, and does no harm inside a string or a comment.
  spell: (text) => text.replace(/(?<=[\s[{,:])(?<!%YAML )(?=[-+]?\.?\d|[-+]?\.(?:inf|nan)|true|false)/gi, SPELT),
};

/** The formats by file extension. None of them can run code. */
export const FORMATS: ReadonlyMap<string, Format> = new Map([
  ["toml", TOML],
  ["json", JSONC],
  ["jsonc", JSONC],
  ["yaml", YAML],
  ["yml", YAML],
]);

export const EXTENSIONS: readonly string[] = [...FORMATS.keys()];
