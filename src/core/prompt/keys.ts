// biome-ignore-all lint/suspicious/noControlCharactersInRegex: keys are control characters
import type { Terminal } from "../../platform/terminal.ts";
import { typedAhead } from "../../platform/typed-ahead.ts";

/** A key press. A printable character has the name "text", and a key that only line editing handles has "other". */
export interface Key {
  readonly name: (typeof NAMES)[number][0] | "text" | "other";
  /** What the terminal sent. A byte that is not UTF-8 is a lone surrogate, so text that holds one is not well formed. */
  readonly text: string;
}

const NAMES = [
  // Enter is a line feed if it was pressed before the terminal was in raw mode.
  ["enter", /^[\r\n]/],
  ["tab", /^\t/],
  ["backspace", /^[\x7f\x08]/],
  ["interrupt", /^\x03/],
  ["end-of-input", /^\x04/],
  ["escape", /^\x1b+$/],
  ["up", /^\x1b[[O][\d;]*A/],
  ["down", /^\x1b[[O][\d;]*B/],
  ["right", /^\x1b[[O][\d;]*C/],
  ["left", /^\x1b[[O][\d;]*D/],
  ["home", /^\x1b[[O](H|[17]~)/],
  ["end", /^\x1b[[O](F|[48]~)/],
  ["page-up", /^\x1b\[5~/],
  ["page-down", /^\x1b\[6~/],
  ["paste", /^\x1b\[200~/],
] as const;

const KEY =
  /^(?:\r\n|\x1b{1,2}(?:\[\[?[0-?]*[ -/]*[@-~]|O[ -~])|\x1b[ -\x7f\x08]|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|.)/s;
/** The start of an escape code or of a character, with the rest still to come. */
const UNFINISHED = /^(?:\x1b{1,2}(?:\[[0-?]*|O)?|[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;
const PASTE_END = "\x1b[201~";

/** Bytes that come within this time of each other were sent together: a person types more slowly. */
export const BURST_MS = 50;

/** A person who stops for this long has finished a word or a line. */
export const PAUSE_MS = 1000;

export const INVALID_BYTES = "what you typed is not valid UTF-8; set your terminal's encoding to UTF-8";

function take(length: number): string {
  const bytes = typedAhead.bytes.slice(0, length);
  typedAhead.bytes = typedAhead.bytes.slice(length);
  const decode = (part: string): string => Buffer.from(part, "latin1").toString().replaceAll("\ufffd", "\udcff");
  // U+FFFD itself may have been typed.
  return bytes.split("\xef\xbf\xbd").map(decode).join("\ufffd");
}

/** Takes the keys that are waiting, if they match. */
export function takeWaiting(pattern: RegExp): string {
  return take(pattern.exec(typedAhead.bytes)?.[0].length ?? 0);
}

/**
 * Takes the waiting text, so that a long paste is inserted at once. It leaves the last character, which may be
 * incomplete.
 */
export function takeText(): string {
  return takeWaiting(/^[^\x00-\x1f\x7f]*(?=[^\x80-\xbf])/);
}

export function hasKeys(): boolean {
  return typedAhead.bytes !== "";
}

export function hasInterrupt(): boolean {
  return typedAhead.bytes.includes("\x03");
}

/** Drops the keys that are waiting, and any that follow at once. */
export async function dropKeys(terminal?: Terminal): Promise<void> {
  do typedAhead.bytes = "";
  while (await terminal?.more(4 * BURST_MS));
}

/** Drops each Enter that was pressed on an empty line while progress showed. Other keys are kept. */
export async function dropIdleEnters(terminal: Terminal): Promise<void> {
  if (!typedAhead.followsProgress) return;
  typedAhead.followsProgress = false;
  // What an earlier question has read was typed before the progress.
  const earlier = typedAhead.bytes;
  await terminal.more(BURST_MS);
  const waiting = typedAhead.bytes.slice(earlier.length);
  const start = /[^\r\n]$/.test(earlier) ? "\n" : "";
  // An Enter pressed before raw mode arrives as a line feed, and one pressed since as a carriage return.
  typedAhead.bytes = earlier + waiting.replace(/^\n+/, start).replace(/\n+/g, "\n");
}

/** What may still come of a line whose first letter has answered: the rest of "yes" or "no", and then Enter. */
let rest: { letters: string; until: number } | undefined;

export function expectRest(letters: string): void {
  rest = { letters, until: Date.now() + PAUSE_MS };
}

/**
 * Drops the expected rest as it comes, waiting up to `patience` for each key. Any other key ends it, and is kept with
 * the letters before it: they begin the next answer. After a wait in vain, the next reader goes on.
 */
export async function dropRest(terminal: Terminal, patience: number): Promise<void> {
  while (rest) {
    const { letters } = rest;
    const waiting = typedAhead.bytes.slice(0, letters.length + 1).toLowerCase();
    if (!letters.startsWith(waiting)) {
      takeWaiting(new RegExp(`^(${letters})?(\\r\\n?|\\n)`, "i"));
      rest = undefined;
    } else if (await terminal.more(Math.min(patience, Math.max(rest.until - Date.now(), BURST_MS))))
      expectRest(letters);
    else {
      const isWhole = waiting === letters;
      if (isWhole) take(letters.length);
      rest = patience < PAUSE_MS ? { ...rest, letters: isWhole ? "" : letters } : undefined;
      return;
    }
  }
}

/** Waits for the next key. Ctrl-Z is dealt with here. */
export async function nextKey(terminal: Terminal): Promise<Key> {
  if (rest) await dropRest(terminal, PAUSE_MS);
  for (;;) {
    while (!hasKeys()) await terminal.more();
    while (UNFINISHED.test(typedAhead.bytes)) {
      // Escape and the start of an arrow key are the same byte, so wait briefly to see whether more follows.
      if (!(await terminal.more(typedAhead.bytes === "\x1b" ? BURST_MS : 10 * BURST_MS))) break;
    }
    const text = takeWaiting(KEY);
    if (text === "\x1a") terminal.suspend();
    else if (text === "\x1c") terminal.quit();
    else if (!/^[\x00-\x1f\x7f]/.test(text)) return { name: "text", text };
    else return { name: NAMES.find(([, pattern]) => pattern.test(text))?.[0] ?? "other", text };
  }
}

/** Reads the rest of a bracketed paste, after the key "paste". Line ends become line feeds. */
export async function takePaste(terminal: Terminal): Promise<string> {
  // Ctrl-C still works if the end never comes.
  const endOf = (): number => typedAhead.bytes.search(/\x1b\[201~|\x03/);
  while (endOf() < 0) await terminal.more();
  const text = take(endOf());
  if (typedAhead.bytes.startsWith(PASTE_END)) take(PASTE_END.length);
  return text.replace(/\r\n?/g, "\n");
}
