import type { Refusal } from "../parse/problem.ts";
import { isTable, LostValue, lineAt, ParseError, type Table } from "./data.ts";
import { type FormatName, loadersOf } from "./formats/load.ts";
import { checkExtent, LimitError } from "./limits.ts";
import { invalidConfig } from "./refuse.ts";

/** A file's table, and the format that it turned out to have. */
export interface Parsed {
  readonly data: Table;
  readonly format: FormatName;
}

interface Format {
  readonly name: FormatName;
  readonly extensions: readonly string[];
}

const JSONC: Format = { name: "JSON", extensions: ["json", "jsonc"] };
const TOML: Format = { name: "TOML", extensions: ["toml"] };
const YAML: Format = { name: "YAML", extensions: ["yaml", "yml"] };

/** The table in a file's text. Its extension names the format; with any other, as a pipe has, the text decides. */
export async function parseConfig(path: string, text: string): Promise<Parsed> {
  const extension = path.slice(path.lastIndexOf(".") + 1).toLowerCase();
  const format = [JSONC, TOML, YAML].find(({ extensions }) => extensions.includes(extension));
  if (!format) return parseAnyFormat(path, text);
  const result = await tryParse(format, text);
  if (result instanceof ParseError) throw refusal(path, text, format, result);
  return { data: result, format: format.name };
}

async function tryParse(format: Format, text: string): Promise<Table | ParseError> {
  const { parse } = await loadersOf(format.name).parser();
  try {
    const data = parse(text) ?? Object.create(null);
    if (!isTable(data)) return new ParseError("it must hold one table of options, not a list or a lone value");
    checkExtent(data);
    return data;
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
}

async function parseAnyFormat(path: string, text: string): Promise<Parsed> {
  const failures: { format: Format; error: ParseError }[] = [];
  for (const format of candidates(text)) {
    const result = await tryParse(format, text);
    if (result instanceof ParseError) failures.push({ format, error: result });
    // YAML would accept broken TOML such as `url = a: b`, with `url = a` as the key.
    else if (format.name !== "YAML" || !Object.keys(result).some((key) => key.includes("=")))
      return { data: result, format: format.name };
  }
  throw likeliestRefusal(path, text, failures);
}

/** Only JSON starts with a slash, and TOML never with a brace. YAML would read broken JSON as something else. */
function candidates(text: string): Format[] {
  if (/^\s*(\/|\{\s*["/])/.test(text)) return [JSONC];
  return text.trimStart()[0] === "{" ? [JSONC, YAML] : [TOML, YAML];
}

/** The format that was meant is likely the one whose parser got furthest. */
function likeliestRefusal(path: string, text: string, failures: { format: Format; error: ParseError }[]): Refusal {
  const limit = failures.find(({ error }) => error instanceof LimitError);
  const { format, error } =
    limit ?? failures.reduce((best, next) => ((next.error.offset ?? -1) > (best.error.offset ?? -1) ? next : best));
  return refusal(
    path,
    text,
    format,
    error,
    limit || (failures.length === 1 && format === JSONC) ? "" : "its format is unknown, and ",
  );
}

function refusal(path: string, text: string, format: Format, error: ParseError, preface = ""): Refusal {
  const { message, offset, hint } = error;
  if (offset === undefined) return invalidConfig(path, preface + message, hint);
  const line = lineAt(text, offset);
  if (error instanceof LostValue) return invalidConfig(path, `the value on line ${line.number} ${message}`, hint);
  const cause = `${preface}it is not valid ${format.name} near line ${line.number}: ${message}`;
  return invalidConfig(path, cause, pastedHint(text, line) ?? hint);
}

/** Names the marks of text that was copied from a web page or a chat, which are hard to see in an editor. */
function pastedHint(text: string, line: { number: number; text: string }): string | undefined {
  if (/^```/m.test(text)) return "remove the lines of backticks around the text";
  if (/^<{7} /m.test(text)) return "resolve the merge conflict in it";
  const mark = /[\u00a0\u2018\u2019\u201c\u201d]/.exec(line.text)?.[0];
  const what = mark === "\u00a0" ? "a no-break space" : "a curly quote";
  return mark && `line ${line.number} has ${what}, as in pasted text; type a plain one`;
}
