import { byPrefix, ignoreCase, ignoreCaseAndDashes, keepCase } from "../matching.ts";
import { pathsRecord, type Request } from "../request.ts";
import { DEFAULT_BREAKS, readLine, replacedText, spaceRedirections } from "./bash-line.ts";
import { type Action, type Readline, replies, unquoted } from "./bash-replies.ts";

/** By `COMP_TYPE`: a first Tab, and a second. */
const ACTIONS_1: Readonly<Record<string, Action>> = { 9: "insert", 63: "list" };

/** Adds `show-all-if-ambiguous`, `menu-complete` and `show-all-if-unmodified`. */
const ACTIONS_2: Readonly<Record<string, Action>> = {
  ...ACTIONS_1,
  33: "insert and list",
  37: "cycle",
  64: "insert and list",
};

/** The fields are the line up to the cursor, the end of it that readline will replace, and `COMP_TYPE`. */
export function readBash1([line = "", given = "", type = ""]: readonly string[]): Request {
  const { words, redirected, quote } = readLine(line);
  // After `sudo` and the like, bash-completion gives the last of `COMP_WORDS` in place of what readline will replace.
  const isWrong = quote || !line.endsWith(given) || (/^[=:]+$/.test(given) && !line.endsWith(` ${given}`));
  const replaced = isWrong ? replacedText(line, DEFAULT_BREAKS) : given;
  const action = ACTIONS_1[type] ?? "unknown";
  const readline: Readline = { action, replaced, quote, fold: keepCase, marksFolders: true };
  return { words, redirected, answer: (offer, candidates) => replies(offer, candidates, readline) };
}

/** The fields are the line up to the cursor, `COMP_TYPE`, `COMP_WORDBREAKS`, `FIGNORE` and what `bind -v` prints. */
export function readBash2([line = "", type = "", breaks, fignore = "", settings = ""]: readonly string[]): Request {
  const { words, redirected, quote } = readLine(spaceRedirections(line));
  const isOn = (name: string): boolean => settings.includes(`set ${name} on`);
  const caseless = isOn("completion-map-case") ? ignoreCaseAndDashes : ignoreCase;
  const readline: Readline = {
    action: ACTIONS_2[type] ?? "unknown",
    replaced: replacedText(line, breaks || DEFAULT_BREAKS),
    quote,
    fold: isOn("completion-ignore-case") ? caseless : keepCase,
    marksFolders: !settings.includes("set mark-directories off"),
  };
  return {
    words,
    redirected,
    matches: byPrefix(readline.fold),
    showsHidden: isOn("match-hidden-files"),
    ignoredEndings: fignore.split(":").filter(Boolean),
    // Bash lists paths only if there are no replies, and treats all of the replaced text as the path.
    listsPaths: ({ candidates, prefix, paths }) =>
      !candidates.length && unquoted(readline.replaced, quote) === prefix && (paths === "file" || isOn("compopt")),
    answer: (offer, candidates) => replies(offer, candidates, readline) || pathsRecord(offer),
  };
}
