// The keys by which a call names a tool's inputs.
import { type Input, label } from "../../core/command/input.ts";
import { argumentTerm, valueTerm } from "../../core/help/terms.ts";
import { escapeRegExp, quote } from "../../core/text/escape.ts";

const MAX_KEY = 64;

/** Model APIs refuse every request while one tool has any other key. */
const VALID_KEY = /^[\w.-]{1,64}$/;

function cleaned(name: string): string {
  const unaccented = name.normalize("NFKD").replace(/[\u0300-\u036f]/g, "");
  const key = unaccented.replaceAll("ß", "ss").replace(/[^\w.-]+/g, "_");
  return /[^_]/.test(key) ? key : "input";
}

/** The key of each input. A name that is a valid key is kept, and a cleaned one that is taken gets a number. */
export function keysOf(inputs: readonly Input[]): Map<Input, string> {
  const taken = new Set(inputs.map(({ name }) => name));
  const freeKey = (stem: string): string => {
    let key = stem.slice(0, MAX_KEY);
    for (let number = 2; taken.has(key); number++) key = `${stem.slice(0, MAX_KEY - `_${number}`.length)}_${number}`;
    taken.add(key);
    return key;
  };
  return new Map(
    inputs.map((input) => [input, VALID_KEY.test(input.name) ? input.name : freeKey(cleaned(input.name))]),
  );
}

/** Replaces the flags and arguments in a message with their JSON keys. Quoted values are left alone. */
export function flagsToKeys(message: string, byKey: ReadonlyMap<string, Input>): string {
  const keys = new Map<string, string>();
  for (const [name, input] of byKey) {
    keys.set(label(input), name);
    keys.set(input.kind === "argument" ? argumentTerm(input) : label(input) + valueTerm(input), name);
  }
  if (!keys.size) return message;
  const terms = [...keys.keys()].sort((a, b) => b.length - a.length).map((term) => escapeRegExp(term));
  // A placeholder after a flag belongs to that flag, even if an argument has the same name.
  const pattern = new RegExp(`(?<![\\w-])(?:'.*?'(?!\\w)|(?:${terms.join("|")})(?![\\w-])|--[\\w-]+ <.*?>)`, "g");
  return message.replace(pattern, (found) => (keys.has(found) ? quote(keys.get(found)) : found));
}
