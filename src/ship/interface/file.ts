// Reading and writing `interface.json`.
import { readFileSync, realpathSync, statSync } from "node:fs";
import { CliError } from "../../core/command/errors.ts";
import { printable } from "../../core/text/escape.ts";
import { writeAtomically } from "../../platform/write-atomically.ts";
import { ruleOf } from "./describe.ts";
import { FORMAT, type Interface } from "./format.ts";
import { COMMAND_RULES, INPUT_RULES } from "./rules.ts";

export const INTERFACE_FILE = "interface.json";

/** An interface, with the version of the package that had it. */
export interface Recorded extends Interface {
  readonly version: string | null;
}

/** What is at a path. A `foreign` file is someone else's. */
export type Stored = "missing" | "foreign" | (Recorded & { readonly hasCrlf: boolean });

export function damaged(path: string, cause: string): CliError {
  return new CliError(`cannot use ${printable(path)}: ${printable(cause)}`, {
    hint: "Restore it from git. To start afresh, delete it and run: create-cheer diff --update",
  });
}

export function readStored(path: string): Stored {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return "missing";
  if (!stats.isFile()) return "foreign";
  const bytes = readFileSync(path);
  // The decoder drops a byte-order mark. Windows PowerShell saves UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
  if (!text.includes('"cheerInterface"')) return "foreign";
  let data: Record<string, unknown>;
  try {
    data = JSON.parse(text);
  } catch (error) {
    const hasConflict = /^<{7} /m.test(text);
    throw damaged(path, hasConflict ? "it has a merge conflict" : `it is not JSON: ${(error as Error).message}`);
  }
  if (!isTable(data) || !("cheerInterface" in data)) return "foreign";
  const { cheerInterface: format, name, version, root } = data;
  if (typeof format === "number" && format > FORMAT) {
    throw new CliError(`${printable(path)} has format ${format}, and this create-cheer knows only ${FORMAT}`, {
      hint: "A newer create-cheer wrote it. Run that one.",
    });
  }
  const hasHead = format === FORMAT && typeof name === "string" && (version === null || typeof version === "string");
  if (!hasHead || !isCommand(root)) throw damaged(path, "it is not as diff --update wrote it");
  return { name, version: version as string | null, root, hasCrlf: text.includes("\r\n") };
}

function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isCommand(value: unknown): value is Interface["root"] {
  if (!isTable(value)) return false;
  const { commands = {}, options = {}, arguments: own = [], commander, ...methods } = value;
  for (const key in methods) ruleOf(COMMAND_RULES, key);
  return (
    isTable(commands) &&
    isTable(options) &&
    Array.isArray(own) &&
    [...Object.values(options), ...own].every(isInput) &&
    Object.values(commands).every(isCommand)
  );
}

function isInput(value: unknown): boolean {
  return isTable(value) && Object.keys(value).every((key) => key === "name" || ruleOf(INPUT_RULES, key));
}

/** A line for each input, so that the file's own diff is short. */
function layOut(value: unknown, indent: string): string {
  const isFlat = (item: unknown): boolean => !isTable(item) && (!Array.isArray(item) || !item.some(isTable));
  if (!isTable(value) && !Array.isArray(value)) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const inner = `${indent}  `;
  const items = Object.entries(value).map(
    ([key, item]) => (isList ? "" : `${JSON.stringify(key)}: `) + layOut(item, inner),
  );
  const [open, close] = isList ? "[]" : "{}";
  const line = isList || !items.length ? `${open}${items.join(", ")}${close}` : `{ ${items.join(", ")} }`;
  if (Object.values(value).every(isFlat) && line.length < 100) return line;
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}

export function writeRecorded(path: string, { name, version, root }: Recorded, hasCrlf: boolean): void {
  const text = `${layOut({ cheerInterface: FORMAT, name, version, root }, "")}\n`;
  const old = statSync(path, { throwIfNoEntry: false });
  const target = old ? realpathSync(path) : path;
  try {
    writeAtomically(target, hasCrlf ? text.replaceAll("\n", "\r\n") : text, `${target}.${process.pid}.partial`, old);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const reason = code === "ENOENT" ? "its folder does not exist" : code;
    throw new CliError(`cannot write ${printable(path)}: ${reason}`, { cause });
  }
}
