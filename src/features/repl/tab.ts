import { complete } from "../../core/completion/index.ts";
import { isUnfinished } from "../../core/completion/offer.ts";
import { printable } from "../../core/text/escape.ts";
import { type Split, splitWords } from "../../core/text/words.ts";
import { builtInsOf, withoutProg } from "./built-ins.ts";
import type { Session } from "./state.ts";

/** Escapes text so that it continues a word, inside whichever quote is open. */
function escapeWithin(quote: Split["unclosed"], text: string): string {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  return text.replace(quote === '"' ? /["\\]/g : /[ "'\\]/g, "\\$&");
}

/** The result that `node:readline` wants from a completer: the completions of the last word, and that word as typed. */
export async function completionsFor(session: Session, text: string): Promise<[string[], string]> {
  const { root, level, host } = session;
  const { words, lastStart, unclosed } = splitWords(text);
  const typed = text.slice(lastStart);
  const prefix = typed ? (words.pop() as string) : "";
  const before = withoutProg(words, session);
  const builtIns = await builtInsOf(level);
  if (before[0] === "?" && builtIns.has("?")) before[0] = "help";

  const candidates = await complete(root, [...before, prefix], { env: host.env, cwd: host.cwd });
  const values = new Set([...candidates.map(({ value }) => value), ...(before.length ? [] : builtIns.keys())]);
  const matches = [...values].filter(
    (value) =>
      (value.startsWith(prefix) || (before.length && value.toLowerCase().startsWith(prefix.toLowerCase()))) &&
      value === printable(value),
  );

  const stem = unclosed === "\\" ? typed.slice(0, -1) : typed;
  const finished = matches.map((value) => stem + escapeWithin(unclosed, value.slice(prefix.length)));
  const isWhole = matches.length === 1 && !isUnfinished(matches[0] as string);
  const close = unclosed === "'" || unclosed === '"' ? unclosed : "";
  return [isWhole ? [`${finished[0]}${close} `] : finished, typed];
}
