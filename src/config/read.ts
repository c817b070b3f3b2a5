import { decode } from "./decode.ts";
import { EXTENSIONS, FORMATS, type Format } from "./formats.ts";
import { invalidConfig, shown } from "./refuse.ts";

/** Keys with their values. */
export type Table = Readonly<Record<string, unknown>>;

/** A parsed config file. */
export interface ConfigFile {
  readonly path: string;
  readonly data: Table;
  /** The same tables, with each number and date as it is written. See `Format.spell`. */
  readonly spellings: unknown;
}

const MAX_BYTES = 4 * 1024 * 1024;
const MAX_DEPTH = 64;
/** The most values and characters that a file may hold once YAML's aliases are expanded. */
const MAX_EXPANDED = 2 * MAX_BYTES;
/** Finding the line of a syntax error parses the file many times over, so it is done only for a small one. */
const MAX_BYTES_TO_SEARCH = 64 * 1024;

const TOO_DEEP = `it nests more than ${MAX_DEPTH} deep`;
const TOO_WIDE = "its aliases expand to more than 8 MB";

export function isTable(value: unknown): value is Table {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export async function readConfig(path: string): Promise<ConfigFile> {
  const bytes = await readBytes(path);
  const format = FORMATS.get(path.slice(path.lastIndexOf(".") + 1).toLowerCase());
  if (!format) throw invalidConfig(path, "its format is unknown", `end its name with .${EXTENSIONS.join(", .")}`);
  const text = decode(path, bytes);
  const data = parse(path, format, text) ?? {};
  if (!isTable(data)) throw invalidConfig(path, "it must hold one table of options, not a list or a lone value");
  checkExtent(path, data);
  if (format.name === "YAML") refuseMarks(path, text);
  return { path, data, spellings: parse(path, format, format.spell(text)) };
}

async function readBytes(path: string): Promise<Uint8Array> {
  const file = Bun.file(path);
  const unreadable = ({ code, message }: NodeJS.ErrnoException): never => {
    if (code === "ENOENT" || code === "ENOTDIR") throw invalidConfig(path, "it does not exist", "check the path");
    throw invalidConfig(path, code === "EACCES" ? "permission denied" : shown(String(code ?? message)));
  };
  const stats = await file.stat().catch(unreadable);
  if (!stats.isFile()) throw invalidConfig(path, stats.isDirectory() ? "it is a folder" : "it is not a regular file");
  if (stats.size > MAX_BYTES) throw invalidConfig(path, "it is larger than the limit of 4 MB");
  return file.bytes().catch(unreadable);
}

function complaint(format: Format, text: string): string | undefined {
  try {
    format.parse(text);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

function parse(path: string, format: Format, text: string): unknown {
  try {
    return format.parse(text);
  } catch (error) {
    const { message } = error as Error;
    if (message.includes("call stack")) throw invalidConfig(path, TOO_DEEP);
    if (/Out of memory|Excessive aliasing/.test(message)) throw invalidConfig(path, TOO_WIDE);
    // The parsers repeat the text they stumbled on, and that may be a secret.
    const reason = message
      .replace(/^\w+ Parse error: /, "")
      .replace(/(: | but found )".*/s, "")
      .replace(/^Unexpected (?!end of|token).*/s, "Unexpected text");
    const line = text.length <= MAX_BYTES_TO_SEARCH ? ` near line ${lineOf(format, text, message)}` : "";
    throw invalidConfig(path, `it is not valid ${format.name}${line}: ${shown(reason)}`, syntaxHint(text));
  }
}

/** Names the marks of text that was copied from a web page or a chat, which are hard to see in an editor. */
function syntaxHint(text: string): string {
  if (/^```/m.test(text)) return "remove the lines of backticks around the text";
  const at = text.search(/[\u00a0\u201c\u201d]/);
  if (at < 0) return "correct it, or choose another file with --config";
  const what = text[at] === "\u00a0" ? "a no-break space" : "a curly quote";
  return `line ${text.slice(0, at).split("\n").length} has ${what}, as in pasted text; type a plain one`;
}

/** Bun's parsers give no position, so this looks for the fewest lines that fail in the same way. */
function lineOf(format: Format, text: string, message: string): number {
  const lines = text.trimEnd().split("\n");
  let passes = 0;
  let fails = lines.length;
  while (fails - passes > 1) {
    const middle = (passes + fails) >> 1;
    if (complaint(format, `${lines.slice(0, middle).join("\n")}\n`) === message) fails = middle;
    else passes = middle;
  }
  return fails;
}

/** YAML takes a value that starts with `!` or `&`, as a password may, for a tag or an anchor, and drops it. */
function refuseMarks(path: string, text: string): void {
  const aliases = new Set(text.match(/(?<=\*)[^\s,[\]{}]+/g));
  for (const { 1: mark, 2: name = "", index } of text.matchAll(/^ *[\w.-]+: +([!&])(\S+) *$|^ *[\w.-]+: +!(?!!)/gm)) {
    const opensBlock = mark === "&" && (aliases.has(name) || /^( *)\S.*\n\1[ -]/.test(text.slice(index, index + 1000)));
    if (opensBlock) continue;
    const line = text.slice(0, index).split("\n").length;
    throw invalidConfig(
      path,
      `the value on line ${line} would be lost as a YAML tag or anchor`,
      "put the value in quotes",
    );
  }
}

function checkExtent(path: string, data: Table): void {
  let extent = 0;
  const visit = (value: unknown, depth: number): void => {
    extent += typeof value === "string" ? value.length + 1 : 1;
    if (extent > MAX_EXPANDED) throw invalidConfig(path, TOO_WIDE);
    if (typeof value !== "object" || value === null) return;
    if (depth > MAX_DEPTH) throw invalidConfig(path, TOO_DEEP);
    for (const item of Array.isArray(value) ? value : Object.values(value)) visit(item, depth + 1);
  };
  visit(data, 1);
}
