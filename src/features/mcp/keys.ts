import { label } from "../../core/command/input.ts";
import { argumentTerm, valueTerm } from "../../core/help/terms.ts";
import { escapeRegExp, quote } from "../../core/text/escape.ts";
import type { Tool } from "./tools.ts";

/** Replaces the flags and arguments in a message with their JSON keys. Quoted values are left alone. */
export function flagsToKeys(message: string, { inputs }: Tool): string {
  const keys = new Map<string, string>();
  for (const [name, input] of inputs) {
    keys.set(label(input), name);
    keys.set(input.kind === "argument" ? argumentTerm(input) : label(input) + valueTerm(input), name);
  }
  if (!keys.size) return message;
  const terms = [...keys.keys()].sort((a, b) => b.length - a.length).map((term) => escapeRegExp(term));
  // A placeholder after a flag belongs to that flag, even if an argument has the same name.
  const pattern = new RegExp(`(?<![\\w-])(?:'.*?'(?!\\w)|(?:${terms.join("|")})(?![\\w-])|--[\\w-]+ <.*?>)`, "g");
  return message.replace(pattern, (found) => (keys.has(found) ? quote(keys.get(found)) : found));
}
