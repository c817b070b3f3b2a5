import { escapeRegExp } from "./escape.ts";
import { partsOf } from "./secret-parts.ts";
import { type Form, foldCase, runFinder, type Span } from "./secret-runs.ts";

/** What stands in the place of a secret. */
export const MASK = "***";

/** How much of a long secret is looked for in its encodings. All of it is looked for as it is. */
const ENCODED_LENGTH = 16 * 1024;
/** A value that may be part of an ordinary word or number, and so is masked only where it stands alone. */
const SHORT = /^(.{1,3}|[A-Z]?[a-z]{1,7}|[A-Z]{1,7}|\d{1,7})$/s;
/** The start of a word, which may follow an escape such as `%3D` or `\n`, or a flag such as `-p`. */
const WORD_START = "(?<=^|[^A-Za-z\\d]|%[\\dA-F]{2}|\\\\[nrt]|\\s-[a-z])";

const inJson = (text: string): string => JSON.stringify(text).slice(1, -1);

/** How libraries write text into addresses and JSON. Each changes one character at a time. */
const ESCAPES: readonly ((text: string) => string)[] = [
  (text) => encodeURI(text),
  (text) => encodeURIComponent(text),
  (text) => encodeURIComponent(encodeURIComponent(text)),
  (text) => new URLSearchParams({ "": text }).toString().slice(1),
  inJson,
  (text) => inJson(text).replaceAll("/", "\\/"),
  (text) => inJson(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
];

/** How they write bytes into headers and dumps. */
function byteEncodingsOf(text: string): string[] {
  const bytes = Buffer.from(text);
  if (bytes.length < 6) return [];
  const hex = bytes.toString("hex");
  // Base64 depends on where in a group of three bytes the secret starts, as after `user:`.
  const shifted = [0, 1, 2].map((start) => bytes.subarray(start));
  const base64 = shifted.flatMap((part) => [part.toString("base64"), part.toString("base64url")]);
  // Its last character also depends on what follows.
  const open = base64.map((one) => one.replace(/.=*$/, "")).filter((one) => one.length >= 8);
  return [hex, hex.replace(/..(?!$)/g, "$& "), bytes.join(", "), ...base64, ...open];
}

/** A secret in each encoding, with the kinds of its characters carried over. */
function encodedForms({ text, kinds }: Form): Form[] {
  const stretches: { text: string; kind: number }[] = [];
  for (let start = 0, end = 1; start < text.length; end++) {
    if (end < text.length && kinds[end] === kinds[start]) continue;
    stretches.push({ text: text.slice(start, end).toWellFormed(), kind: kinds[start] as number });
    start = end;
  }
  const escaped = ESCAPES.map((encode): Form => {
    const parts = stretches.map((stretch) => encode(stretch.text));
    const form = { text: parts.join(""), kinds: new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0)) };
    let at = 0;
    for (const [index, { length }] of parts.entries()) {
      form.kinds.fill(stretches[index]?.kind as number, at, at + length);
      at += length;
    }
    return form;
  });
  const ofBytes = byteEncodingsOf(text).map((encoded): Form => {
    const bytesPerCharacter = text.length / encoded.length;
    const spread = new Uint8Array(encoded.length).map((_, at) => kinds[Math.floor(at * bytesPerCharacter)] as number);
    return { text: encoded, kinds: spread, bytesPerCharacter };
  });
  return [...escaped, ...ofBytes];
}

/** Gives a function that finds where a text gives any of the secrets away. */
function finderOf(secrets: readonly string[]): (text: string) => Span[] {
  const values = new Set(secrets.map((secret) => secret.trim()).filter((secret) => secret));
  const given = new Set(values);
  const forms = new Map<string, Form>();
  const wholes = new Set<string>();
  const patterns = new Set<string>();
  for (const text of values) {
    const { kinds, inner, stock } = partsOf(text);
    if (given.has(text)) for (const part of inner) values.add(part);
    for (const word of stock.map((one) => escapeRegExp(one)))
      patterns.add(`(?<=:)${word}(?=@)|(?<=(?:[Pp]assword|[Pp]wd)=)${word}\\b`);
    for (const form of [{ text, kinds }, ...encodedForms({ text: text.slice(0, ENCODED_LENGTH), kinds })])
      if (!forms.has(form.text)) forms.set(form.text, form);
  }
  for (const text of forms.keys()) {
    if (SHORT.test(text)) patterns.add(`${WORD_START}${escapeRegExp(text)}(?![A-Za-z\\d])`);
    else wholes.add(foldCase(text));
  }
  const pattern = patterns.size ? new RegExp([...patterns].join("|"), "g") : undefined;
  const findRuns = runFinder([...forms.values()]);
  const long = [...values].filter(({ length }) => length > ENCODED_LENGTH);

  return (text) => {
    // The encodings of a long secret take long to make, and only a long text can hold them.
    for (const secret of long.filter(({ length }) => length <= text.length)) {
      long.splice(long.indexOf(secret), 1);
      for (const encoded of [...ESCAPES.map((encode) => encode(secret.toWellFormed())), ...byteEncodingsOf(secret)])
        wholes.add(foldCase(encoded));
    }
    const folded = foldCase(text);
    const spans = findRuns(folded);
    for (const whole of wholes) {
      for (let at = folded.indexOf(whole); at >= 0; at = folded.indexOf(whole, at + whole.length))
        spans.push([at, at + whole.length]);
    }
    for (const { 0: word, index } of pattern ? text.matchAll(pattern) : []) spans.push([index, index + word.length]);
    return spans;
  };
}

/** The last finder that was made, since making one takes far longer than using it. */
let latest: { readonly secrets: readonly string[]; readonly find: (text: string) => Span[] } | undefined;

/** Gives a function that masks secrets, for use on many texts. docs/secrets.md has the rule. */
export function redactor(secrets: readonly string[]): (text: string) => string {
  if (!secrets.length) return (text) => text;
  if (latest?.secrets.length !== secrets.length || latest.secrets.some((secret, index) => secret !== secrets[index]))
    latest = { secrets: [...secrets], find: finderOf(secrets) };
  const { find } = latest;
  return (text) => {
    let masked = "";
    let done = 0;
    for (const [start, end] of find(text).sort(([a], [b]) => a - b)) {
      if (start > done || !done) masked += text.slice(done, start) + MASK;
      done = Math.max(done, end);
    }
    return masked + text.slice(done);
  };
}

/** Masks secrets in text that the framework did not write, such as an author's message or a parser's. */
export function redact(text: string, secrets: readonly string[]): string {
  return redactor(secrets)(text);
}
