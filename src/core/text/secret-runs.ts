// Finds the stretches of a text that repeat enough of a secret to give it away, in time that grows with the text alone.
import { isWordy, PUBLIC, RANDOM, WORDY } from "./secret-parts.ts";

/** A secret as it is, or in one encoding. */
export interface Form {
  readonly text: string;
  /** The kind of each character. See `partsOf`. */
  readonly kinds: Uint8Array;
  /** For an encoding of bytes, such as Base64, which has no words: how many bytes a character stands for. */
  readonly bytesPerCharacter?: number;
}

export type Span = [start: number, end: number];

/** The shortest run that is looked for. */
const GRAM = 8;
/** What a run must be worth: 8 random characters, or 16 of words. */
const ENOUGH = 16;
/** The start of a secret is what a message shows when it cuts one short. */
const ENOUGH_AT_THE_START = 12;
/** Inside another word, such as a hash, a short run may be chance. */
const ENOUGH_IN_A_WORD = 24;
/** One account's public and secret tokens start alike. */
const ENOUGH_AFTER_A_PREFIX = 40;
/** A public key repeats much of its private one, but at other line breaks. */
const ENOUGH_IN_A_KEY = 120;
/** Going back no further keeps the search linear. */
const LOOK_BACK = 256;

/** Unlike `toLowerCase`, this keeps the length. */
export function foldCase(text: string): string {
  return text.replaceAll("İ", "i").toLowerCase();
}

function hashAt(text: string, at: number): number {
  let hash = 0;
  for (let next = at; next < at + GRAM; next++) hash = Math.imul(hash ^ text.charCodeAt(next), 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

/** Whether a place lies inside a word. An escape such as `%2F` or `\n` is not part of the word after it. */
function splitsWord(text: string, at: number, isKey: boolean): boolean {
  const pair = isKey ? /^[a-z\d+/]{2}$/i : /^[a-z\d]{2}$/i;
  return (
    at > 0 &&
    pair.test(text.slice(at - 1, at + 1)) &&
    !/(%[\da-f]{2}|\\[nrt])$/i.test(text.slice(Math.max(0, at - 3), at))
  );
}

/** The part of `form` from `start` to `end` that is worth masking, if any. `text` repeats it, `shift` further on. */
function tellingPart(form: Form, [start, end]: Span, text: string, shift: number, isKey: boolean): Span | undefined {
  const { kinds, bytesPerCharacter } = form;
  const worthOf = (from: number, to: number): number => {
    let worth = 0;
    for (const kind of kinds.subarray(from, to))
      if (kind === WORDY || kind === RANDOM) worth += bytesPerCharacter ? 2 * bytesPerCharacter : kind;
    return worth;
  };
  const tidied = (from: number, to: number): Span => {
    while (from && kinds[from] === PUBLIC) from++;
    while (kinds[to - 1] === PUBLIC) to--;
    return [from, to];
  };
  const inAWord = kinds[start] === PUBLIC ? ENOUGH_AFTER_A_PREFIX : ENOUGH_IN_A_WORD;
  const enoughAnywhere = bytesPerCharacter ? ENOUGH : isKey ? ENOUGH_IN_A_KEY : inAWord;
  if (worthOf(start, end) >= enoughAnywhere) return tidied(start, end);

  const last = kinds[end - 1];
  if (!start && last !== PUBLIC && !/[a-z\d]/.test(text[end + shift] ?? "")) {
    const isCut = worthOf(0, end) >= ENOUGH_AT_THE_START || (last !== WORDY && splitsWord(form.text, end, isKey));
    if (isCut || /^(\.\.\.|…)/.test(text.slice(end + shift, end + shift + 3))) return [start, end];
  }
  // Otherwise only whole words count: those of the text, or those of the secret.
  for (const [source, offset] of [[text, shift] as const, [form.text, 0] as const]) {
    let [from, to] = [start, end];
    while (from < to && splitsWord(source, from + offset, isKey)) from++;
    while (from < to && splitsWord(source, to + offset, isKey)) to--;
    const part = form.text.slice(from, to);
    const isPlainWord = /^[A-Z]?[a-z]{1,11}$/.test(part) && isWordy(part);
    if (worthOf(from, to) >= ENOUGH && !isPlainWord) return tidied(from, to);
  }
  return undefined;
}

/** Gives a function that finds the runs in a text, which must have been through `foldCase`. */
export function runFinder(forms: readonly Form[]): (text: string) => Span[] {
  const entries = forms.map((form) => ({ form, folded: foldCase(form.text), isKey: form.text.includes("KEY-----") }));
  // A hash table of where each run of `GRAM` characters first stands. A `Map` of strings would take 50 times the memory.
  const size = 2 ** Math.ceil(Math.log2(2 * forms.reduce((sum, { text }) => sum + text.length, 1)));
  const owners = new Int32Array(size).fill(-1);
  const places = new Int32Array(size);
  const slotOf = (text: string, at: number): number => {
    for (let slot = hashAt(text, at) & (size - 1); ; slot = (slot + 1) & (size - 1)) {
      const owner = owners[slot] as number;
      if (owner < 0) return slot;
      const { folded } = entries[owner] as (typeof entries)[number];
      let same = 0;
      while (same < GRAM && folded.charCodeAt((places[slot] as number) + same) === text.charCodeAt(at + same)) same++;
      if (same === GRAM) return slot;
    }
  };
  entries.forEach(({ folded }, owner) => {
    for (let at = 0; at + GRAM <= folded.length; at++) {
      const slot = slotOf(folded, at);
      if (owners[slot] !== -1) continue;
      owners[slot] = owner;
      places[slot] = at;
    }
  });

  return (text) => {
    const spans: Span[] = [];
    for (let at = 0; at + GRAM <= text.length; at++) {
      const slot = slotOf(text, at);
      if (owners[slot] === -1) continue;
      const { form, folded, isKey } = entries[owners[slot] as number] as (typeof entries)[number];
      const place = places[slot] as number;
      const shift = at - place;
      let [start, end] = [place, place + GRAM];
      while (start > Math.max(0, place - LOOK_BACK) && folded[start - 1] === text[start - 1 + shift]) start--;
      while (end < folded.length && folded[end] === text[end + shift]) end++;
      const part = tellingPart(form, [start, end], text, shift, isKey);
      if (part) spans.push([part[0] + shift, part[1] + shift]);
      at = end + shift - GRAM;
    }
    return spans;
  };
}
