/** A format's name and parser. A file with nothing in it parses to `undefined` or `null`. */
export interface Format {
  readonly name: string;
  parse(text: string): unknown;
}

const TOML: Format = { name: "TOML", parse: (text) => Bun.TOML.parse(text) };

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
};

const YAML: Format = {
  name: "YAML",
  parse(text: string): unknown {
    const data = Bun.YAML.parse(text);
    // Several documents come as a list, and a stray `---` at the end makes an empty one.
    const documents = Array.isArray(data) && /^---/m.test(text) ? data.filter((item) => item !== null) : [data];
    return documents.length > 1 ? documents : documents[0];
  },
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
